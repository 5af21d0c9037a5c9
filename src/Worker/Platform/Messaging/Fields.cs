using System.Globalization;
using System.Text.Json;
using System.Text.Unicode;
using HydrantDispatch.Contracts;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>A message that is wrong in itself, and that no retry can help.</summary>
internal sealed class InvalidMessageException(IReadOnlyList<FieldError> errors, string? incidentId = null)
    : Exception(
        string.Join(
            "; ",
            errors.Select(error => error.Field is null ? error.Message : $"{error.Field} {error.Message}")
        )
    )
{
    public IReadOnlyList<FieldError> Errors => errors;

    public string? IncidentId => incidentId;
}

/// <summary>
/// Reads a JSON object's fields, noting every one that is wrong rather than stopping at the first. A fire
/// is not refused over form: names match in any case, and a number or an id may come with or without quotes.
/// </summary>
internal readonly struct Fields(JsonElement element, string path, List<FieldError> errors)
{
    public const int MostBytes = 64 * 1024;
    public const int LongestId = 200;

    /// <exception cref="InvalidMessageException">The body or any of its fields is wrong.</exception>
    public static T Read<T>(ReadOnlyMemory<byte> body, Func<Fields, T> read)
    {
        using var document = Parse(body.Span.StartsWith("\uFEFF"u8) ? body[3..] : body);
        List<FieldError> errors = [];
        var message = read(new Fields(document.RootElement, "", errors));
        return errors.Count == 0
            ? message
            : throw new InvalidMessageException(
                errors,
                new Fields(document.RootElement, "", []).Text("incidentId", LongestId)
            );
    }

    /// <summary>The same object, with what is wrong in it noted apart, so that it does not spoil the message.</summary>
    public Fields NotingErrorsIn(List<FieldError> apart) => new(element, path, apart);

    public void Fail(string name, string cause) => errors.Add(new FieldError(path + name, cause));

    /// <summary>Notes an error for each of these that is absent or null.</summary>
    public void Require(params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if (Find(name) is null)
            {
                Fail(name, "is required");
            }
        }
    }

    public string Id(string name)
    {
        Require(name);
        var text = Text(name, LongestId);
        return (
            text is null || (!string.IsNullOrWhiteSpace(text) && !text.Any(char.IsControl))
                ? text
                : Wrong<string>(name, "must not be blank or hold control characters")
        ) ?? "";
    }

    public string? Text(string name, int longest) =>
        Find(name) is not { } value
            ? null
            : Scalar(value) switch
            {
                null => Wrong<string>(name, "must be text"),
                var text when text.Length > longest => Wrong<string>(name, $"must be at most {longest} characters"),
                var text when text.Contains('\0', StringComparison.Ordinal) => Wrong<string>(
                    name,
                    "must not hold a NUL character"
                ),
                var text => text,
            };

    public double? Number(string name, double least, double most) =>
        Find(name) is not { } value ? null
        : !double.TryParse(Scalar(value), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? Wrong<double?>(name, "must be a number")
        : number >= least && number <= most ? number
        : Wrong<double?>(name, FormattableString.Invariant($"must be from {least} to {most}, not {number}"));

    public int? WholeNumber(string name, int least, int most) =>
        Number(name, least, most) is not { } number ? null
        : double.IsInteger(number) ? (int)number
        : Wrong<int?>(name, "must be a whole number");

    public bool Flag(string name)
    {
        Require(name);
        return Find(name) is { } value
            && (
                value.ValueKind is JsonValueKind.True or JsonValueKind.False
                    ? value.GetBoolean()
                    : Wrong<bool>(name, "must be true or false")
            );
    }

    /// <param name="zone">For a time that names no offset.</param>
    public DateTimeOffset? Instant(string name, TimeZoneInfo zone) =>
        Find(name) is not { } value ? null
        : value.ValueKind != JsonValueKind.String
        || Scalar(value) is null
        || !value.TryGetDateTime(out var time)
        || time.Year is < 1900 or > 9000
            ? Wrong<DateTimeOffset?>(name, "must be an ISO 8601 time, such as 2026-12-20T09:14:03Z")
        : time.Kind == DateTimeKind.Unspecified ? new DateTimeOffset(time, zone.GetUtcOffset(time))
        : value.GetDateTimeOffset();

    public Fields? Object(string name) => Find(name) is { } value ? AsObject(value, name) : null;

    public IReadOnlyList<Fields> Objects(string name, int most)
    {
        var self = this;
        return Find(name) is not { } value ? []
            : value.ValueKind != JsonValueKind.Array || value.GetArrayLength() > most
                ? Wrong<Fields[]>(name, $"must be a list of at most {most}") ?? []
            :
            [
                .. value
                    .EnumerateArray()
                    .Select((item, index) => self.AsObject(item, $"{name}[{index}]"))
                    .OfType<Fields>(),
            ];
    }

    private static JsonDocument Parse(ReadOnlyMemory<byte> body)
    {
        static InvalidMessageException Invalid(string cause) => new([new FieldError(null, cause)]);

        if (body.Length > MostBytes || !Utf8.IsValid(body.Span))
        {
            throw Invalid(
                body.Length > MostBytes
                    ? $"the message has {body.Length} bytes, and the limit is {MostBytes}"
                    : "the message is not UTF-8"
            );
        }

        try
        {
            var document = JsonDocument.Parse(body, new JsonDocumentOptions { AllowDuplicateProperties = false });
            return document.RootElement.ValueKind == JsonValueKind.Object
                ? document
                : throw Invalid("the message is not a JSON object");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw Invalid($"the message is not valid JSON: {error.Message}");
        }
    }

    /// <summary>Null for anything but a string or a number, and for a string with half of a surrogate pair.</summary>
    private static string? Scalar(JsonElement value)
    {
        try
        {
            return value.ValueKind switch
            {
                JsonValueKind.String => value.GetString(),
                JsonValueKind.Number => value.GetRawText(),
                _ => null,
            };
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    private Fields? AsObject(JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Object
            ? new Fields(value, $"{path}{name}.", errors)
            : Wrong<Fields?>(name, "must be an object");

    private JsonElement? Find(string name)
    {
        var value = element.TryGetProperty(name, out var exact)
            ? exact
            : element
                .EnumerateObject()
                .FirstOrDefault(property => name.Equals(property.Name, StringComparison.OrdinalIgnoreCase))
                .Value;
        return value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null ? null : value;
    }

    private T? Wrong<T>(string name, string cause)
    {
        Fail(name, cause);
        return default;
    }
}
