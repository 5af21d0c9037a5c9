using System.Text.Json;
using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>One feature's geometry.</summary>
internal static class GeoJsonShape
{
    private static readonly JsonSerializerOptions Options = new()
    {
        Converters = { new GeoJsonConverterFactory(GeometryFactory.Floating) },
    };

    /// <summary>Null where there is none that can be read.</summary>
    public static Geometry? Read(JsonElement geometry)
    {
        if (
            Number(geometry.Member("x") ?? geometry.Member("lon")) is { } x
            && Number(geometry.Member("y") ?? geometry.Member("lat")) is { } y
        )
        {
            return new Point(x, y);
        }

        try
        {
            return Standard(geometry)?.Deserialize<Geometry>(Options) is { IsEmpty: false } shape ? shape : null;
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or ArgumentException
                        or InvalidOperationException
                        or InvalidCastException
                        or OverflowException
                        or NotSupportedException
            )
        {
            return null;
        }
    }

    /// <summary>An object's member in any letter case, unless it is null.</summary>
    public static JsonElement? Member(this JsonElement holder, string name) =>
        holder.ValueKind != JsonValueKind.Object
            ? null
            : holder
                .EnumerateObject()
                .Where(member =>
                    member.Value.ValueKind != JsonValueKind.Null
                    && member.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
                )
                .Select(member => (JsonElement?)member.Value)
                .FirstOrDefault();

    /// <summary>Written again as the standard has it, since the library takes no numbers in quotation marks and no other letter case.</summary>
    private static JsonObject? Standard(JsonElement geometry) =>
        geometry.Member("coordinates") is { } coordinates
            ? new() { ["type"] = TypeName(geometry), ["coordinates"] = Coordinates(coordinates) }
        : geometry.Member("geometries") is { } parts
            ? new()
            {
                ["type"] = "GeometryCollection",
                ["geometries"] = new JsonArray([.. parts.EnumerateArray().Select(Standard).OfType<JsonNode>()]),
            }
        : null;

    private static string TypeName(JsonElement geometry) =>
        Enum.Parse<OgcGeometryType>(geometry.Member("type")?.ToString() ?? "", ignoreCase: true).ToString();

    private static JsonNode Coordinates(JsonElement value) =>
        value.ValueKind != JsonValueKind.Array
            ? Number(value) ?? throw new JsonException()
            : new JsonArray([
                .. value
                    .EnumerateArray()
                    .Where((item, index) => index < 2 || item.ValueKind == JsonValueKind.Array)
                    .Select(Coordinates),
            ]);

    private static double? Number(JsonElement? value) => value is { } known ? Numbers.Parse(known.ToString()) : null;
}
