using System.Globalization;
using HydrantDispatch.Samples.Geography;
using HydrantDispatch.Samples.Streets;

namespace HydrantDispatch.Samples.Files;

/// <summary>Writes the streets, the river and the railway beside it as GeoJSON, with OpenStreetMap's tags.</summary>
internal static class StreetText
{
    private const double StepM = 30;

    /// <summary>The railway runs between the river and the road on its south bank.</summary>
    private const double RailwayOffsetM = -42;

    public static string GeoJson(Land land, IEnumerable<NamedStreet> streets)
    {
        var steps = (int)(land.ReachM / StepM);
        Spot[] Beside(double offsetM) =>
            [.. Enumerable.Range(-steps, (2 * steps) + 1).Select(step => land.BesideRiver(step * StepM, offsetM))];

        Spot[] banks = [.. Beside(-Land.RiverHalfWidthM), .. Beside(Land.RiverHalfWidthM).Reverse()];
        string[] features =
        [
            Feature([("natural", "water")], "Polygon", $"[{Coordinates([.. banks, banks[0]])}]"),
            Line([("waterway", "river"), ("name", "瀬音川")], Beside(0)),
            Line([("railway", "rail"), ("name", "瀬音線")], Beside(RailwayOffsetM)),
            .. streets.Select(street => Line(TagsOf(street), street.Points)),
        ];
        return $"{{\"type\":\"FeatureCollection\",\"features\":[\n{string.Join(",\n", features)}\n]}}\n";
    }

    private static (string, string?)[] TagsOf(NamedStreet street)
    {
        var highway = street.Kind switch
        {
            StreetKind.Arterial => "secondary",
            StreetKind.Collector or StreetKind.HillRoad => "tertiary",
            _ => "residential",
        };
        return [("highway", highway), ("name", street.Name), ("bridge", street.IsBridge ? "yes" : null)];
    }

    private static string Line((string, string?)[] tags, IEnumerable<Spot> points) =>
        Feature(tags, "LineString", Coordinates(points));

    private static string Feature((string Key, string? Value)[] tags, string type, string coordinates)
    {
        var members = tags.Where(tag => tag.Value is not null).Select(tag => $"\"{tag.Key}\":\"{tag.Value}\"");
        var geometry = $$"""{"type":"{{type}}","coordinates":{{coordinates}}}""";
        return $$"""{"type":"Feature","properties":{{{string.Join(',', members)}}},"geometry":{{geometry}}}""";
    }

    private static string Coordinates(IEnumerable<Spot> points)
    {
        var pairs = points
            .Select(PlaneZone.ToDegrees)
            .Select(at => string.Create(CultureInfo.InvariantCulture, $"[{at.Lon},{at.Lat}]"));
        return $"[{string.Join(',', pairs)}]";
    }
}
