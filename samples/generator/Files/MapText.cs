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
            return string.Create(
                CultureInfo.InvariantCulture,
                $"{source.Id},{source.Kind},{lat:F6},{lon:F6},{source.DiameterMm},{source.VolumeM3},{Address(source.At, districts.Of(source.At))}\n"
            );
        }

        return string.Concat(sources.Select(Row).Prepend("id,kind,lat,lon,diameter,volume_m3,address\n"));
    }

    public static string DistrictGeoJson(Districts districts, IEnumerable<Junction> junctions)
    {
        var served = junctions.ToLookup(junction => districts.Of(junction.Corner.At).Name);
        var features = districts.All.Select(district => new Feature(
            ToDegrees(district.Shape),
            new AttributesTable
            {
                { "name", district.Name },
                {
                    "population",
                    (int)(served[district.Name].Sum(junction => junction.DemandLps) * 86_400 / LitresPerPersonPerDay)
                },
            }
        ));
        return $"{{\"type\":\"FeatureCollection\",\"features\":[\n{string.Join(",\n", features.Select(feature => JsonSerializer.Serialize(feature, GeoJson)))}\n]}}\n";
    }

    /// <summary>A quarter (chōme) by direction from the district's middle, and a block by distance.</summary>
    private static string Address(Spot at, District district)
    {
        var outward = at - district.Middle;
        return $"{district.Name}{"一二三四五"[(int)((outward.Angle + Math.PI) / Math.Tau * 5) % 5]}丁目{1 + (int)(outward.Length / 40)}番";
    }

    private static Geometry ToDegrees(Geometry shape) =>
        shape.Factory.BuildGeometry(
            PolygonExtracter
                .GetPolygons(shape)
                .Cast<Polygon>()
                .Select(polygon => new Polygon(ToDegrees(polygon.Shell), [.. polygon.Holes.Select(ToDegrees)]))
        );

    private static LinearRing ToDegrees(LinearRing ring) =>
        new([
            .. ring
                .Coordinates.Select(corner => PlaneZone.ToDegrees(new Spot(corner.X, corner.Y)))
                .Select(at => new Coordinate(at.Lon, at.Lat)),
        ]);
}
