using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using HydrantDispatch.Samples.Geography;
using HydrantDispatch.Samples.Water;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO.Converters;

namespace HydrantDispatch.Samples.Files;

/// <summary>Writes the fire department's side of the town, in degrees.</summary>
internal static class MapText
{
    private const double LitresPerPersonPerDay = 330;

    private static readonly JsonSerializerOptions GeoJson = new()
    {
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        Converters = { new GeoJsonConverterFactory() },
    };

    public static string HydrantCsv(IEnumerable<FireSource> sources, Districts districts)
    {
        string Row(FireSource source)
        {
            var (lat, lon) = PlaneZone.ToDegrees(source.At);
            var address = Address(source.At, districts.Of(source.At));
            return string.Create(
                CultureInfo.InvariantCulture,
                $"{source.Id},{source.Kind},{lat:F6},{lon:F6},{source.DiameterMm},{source.VolumeM3},{address}\n"
            );
        }

        return string.Concat(sources.Select(Row).Prepend("id,kind,lat,lon,diameter,volume_m3,address\n"));
    }

    public static string DistrictGeoJson(Districts districts, IEnumerable<Junction> junctions)
    {
        var served = junctions.ToLookup(junction => districts.Of(junction.Corner.At).Name);
        string FeatureJson(District district)
        {
            var demandLps = served[district.Name].Sum(junction => junction.DemandLps);
            var population = (int)(demandLps * 86_400 / LitresPerPersonPerDay);
            var properties = new AttributesTable { { "name", district.Name }, { "population", population } };
            return JsonSerializer.Serialize(new Feature(ToDegrees(district.Shape), properties), GeoJson);
        }

        var features = string.Join(",\n", districts.All.Select(FeatureJson));
        return $"{{\"type\":\"FeatureCollection\",\"features\":[\n{features}\n]}}\n";
    }

    /// <summary>A quarter (chōme) by direction from the district's middle, and a block by distance.</summary>
    private static string Address(Spot at, District district)
    {
        var outward = at - district.Middle;
        var fifth = (int)((outward.Angle + Math.PI) / Math.Tau * 5) % 5;
        var quarter = "一二三四五"[fifth];
        var block = 1 + (int)(outward.Length / 40);
        return $"{district.Name}{quarter}丁目{block}番";
    }

    private static Geometry ToDegrees(Geometry shape)
    {
        var parts = PolygonExtracter.GetPolygons(shape).Cast<Polygon>();
        var moved = parts.Select(part => new Polygon(ToDegrees(part.Shell), [.. part.Holes.Select(ToDegrees)]));
        return shape.Factory.BuildGeometry(moved);
    }

    private static LinearRing ToDegrees(LinearRing ring)
    {
        var corners = ring.Coordinates.Select(corner => PlaneZone.ToDegrees(new Spot(corner.X, corner.Y)));
        return new([.. corners.Select(at => new Coordinate(at.Lon, at.Lat))]);
    }
}
