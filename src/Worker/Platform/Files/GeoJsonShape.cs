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
        var x = Number(geometry.Member("x") ?? geometry.Member("lon"));
        var y = Number(geometry.Member("y") ?? geometry.Member("lat"));
        if (x is not null && y is not null)
        {
            return new Point(x.Value, y.Value);
        }

        try
        {
            var shape = Standard(geometry)?.Deserialize<Geometry>(Options);
            return shape is { IsEmpty: false } ? shape : null;
        }
        catch (Exception error) when (MeansMalformed(error))
        {
            return null;
        }
    }

    /// <summary>An object's member in any letter case, unless it is null.</summary>
    public static JsonElement? Member(this JsonElement holder, string name)
    {
        if (holder.ValueKind != JsonValueKind.Object)
        {
            return null;
        }

        foreach (var member in holder.EnumerateObject())
        {
            var hasValue = member.Value.ValueKind != JsonValueKind.Null;
            if (hasValue && member.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return member.Value;
            }
        }

        return null;
    }

    private static bool MeansMalformed(Exception error) =>
        error is JsonException or ArgumentException or InvalidOperationException
        || error is InvalidCastException or OverflowException or NotSupportedException;

    /// <summary>
    /// Written again as the standard has it, since the library takes no numbers in quotation marks and no other letter
    /// case.
    /// </summary>
    private static JsonObject? Standard(JsonElement geometry)
    {
        if (geometry.Member("coordinates") is { } coordinates)
        {
            return new() { ["type"] = TypeName(geometry), ["coordinates"] = Coordinates(coordinates) };
        }

        // ArcGIS's name for lines.
        if (geometry.Member("paths") is { } paths)
        {
            return new() { ["type"] = "MultiLineString", ["coordinates"] = Coordinates(paths) };
        }

        if (geometry.Member("geometries") is { } members)
        {
            var parts = members.EnumerateArray().Select(Standard).OfType<JsonNode>();
            return new() { ["type"] = "GeometryCollection", ["geometries"] = new JsonArray([.. parts]) };
        }

        return null;
    }

    private static string TypeName(JsonElement geometry) =>
        Enum.Parse<OgcGeometryType>(geometry.Member("type")?.ToString() ?? "", ignoreCase: true).ToString();

    private static JsonNode Coordinates(JsonElement value)
    {
        if (value.ValueKind != JsonValueKind.Array)
        {
            return Number(value) ?? throw new JsonException();
        }

        // Whatever follows X and Y in a position is dropped.
        var kept = value.EnumerateArray().Where((item, index) => index < 2 || item.ValueKind == JsonValueKind.Array);
        return new JsonArray([.. kept.Select(Coordinates)]);
    }

    private static double? Number(JsonElement? value) => value is { } known ? Numbers.Parse(known.ToString()) : null;
}
