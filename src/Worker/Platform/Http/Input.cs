using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Messaging;

namespace HydrantDispatch.Worker.Platform.Http;

/// <summary>A request's body, which is read by the same rules as a message.</summary>
internal sealed class JsonBody(byte[] bytes)
{
    public byte[] Bytes => bytes;

    public static async ValueTask<JsonBody?> BindAsync(HttpContext context)
    {
        using var buffer = new MemoryStream();
        await context.Request.Body.CopyToAsync(buffer, context.RequestAborted);
        return new JsonBody(buffer.ToArray());
    }

    public T Read<T>(Func<Fields, T> read) => Fields.Read(bytes, read);
}

/// <summary>Query parameters and command-line options, which are read by those rules too.</summary>
internal static class Parameters
{
    /// <param name="given">An object with a property for each parameter.</param>
    public static T Read<T>(object given, Func<Fields, T> read) =>
        Fields.Read(JsonSerializer.SerializeToUtf8Bytes(given, MessageJson.Options), read);

    public static GeoPoint ReadPlace(string? lat, string? lon) => Read(new { lat, lon }, fields =>
        {
            fields.Require("lat", "lon");
            return new GeoPoint(fields.Number("lat", -90, 90) ?? 0, fields.Number("lon", -180, 180) ?? 0);
        });

    /// <summary>A misspelt filter would otherwise pass for a search that matched everything.</summary>
    public static RouteHandlerBuilder TakingOnly<TParameters>(this RouteHandlerBuilder route)
    {
        var properties = typeof(TParameters).GetProperties();
        var known = Array.ConvertAll(properties, property => JsonNamingPolicy.CamelCase.ConvertName(property.Name));
        return route.AddEndpointFilter(
            (call, next) =>
            {
                FieldError[] errors = [.. ErrorsIn(call.HttpContext.Request.Query, known)];
                return errors.Length == 0 ? next(call) : throw new InvalidMessageException(errors);
            }
        );
    }

    private static IEnumerable<FieldError> ErrorsIn(IQueryCollection query, string[] known)
    {
        foreach (var (name, values) in query)
        {
            if (!known.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                yield return new FieldError(name, $"is not one of {string.Join(", ", known)}");
            }
            else if (values.Count > 1)
            {
                yield return new FieldError(name, "is given more than once");
            }
        }
    }
}
