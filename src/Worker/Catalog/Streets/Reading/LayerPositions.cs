using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Streets.Reading;

/// <summary>A layer's features in WGS 84 degrees, without those that are nowhere on earth.</summary>
internal sealed record LayerPositions(List<StreetFeature> Features, List<Problem> Problems)
{
    /// <summary>No street runs this far without a bend, so one of the two points is a slip, such as 0, 0.</summary>
    private const double LongestSegmentM = 100_000;

    public static LayerPositions AsWritten(StreetLayer layer, string path)
    {
        var points = PointsOf(layer);
        if (points.Length > 0 && !layer.Crs.IsWgs84 && !points.CanOnlyBeDegrees())
        {
            throw new UserException(
                $"{path}: it is in {layer.Crs}, which takes the database to transform. "
                    + "Save it in WGS 84 degrees, or import it"
            );
        }

        var isSwapped = points.Count(point => point.Swapped().AreDegrees()) > 2 * points.Count(Degrees.AreDegrees);
        var degrees = isSwapped ? Array.ConvertAll(points, Degrees.Swapped) : points;
        var located = Of(layer, path, [.. degrees.Select(point => point.AreDegrees() ? point : (MapPoint?)null)]);
        if (isSwapped)
        {
            var message = "the axes are swapped throughout, and were corrected: as written they are out of range";
            located.Problems.Add(new Problem(0, message));
        }

        if (points.Length > 0 && !layer.Crs.IsWgs84)
        {
            var message = $"the points are degrees, so they were read as WGS 84 and not as {layer.Crs}";
            located.Problems.Add(new Problem(0, message));
        }

        return located;
    }

    public static bool AreDegrees(StreetLayer layer) => layer.Features.Count > 0 && PointsOf(layer).CanOnlyBeDegrees();

    public static LayerPositions Placed(StreetLayer layer, string path, Func<MapPoint, GeoPoint> place)
    {
        var degrees = PointsOf(layer).Select(place).Select(point => new MapPoint(point.Lon, point.Lat));
        return Of(layer, path, [.. degrees.Select(point => point.AreDegrees() ? point : (MapPoint?)null)]);
    }

    public static async Task<LayerPositions> ProjectAsync(
        StreetLayer layer,
        string path,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        if (layer.Crs.IsWgs84 || layer.Features.Count == 0)
        {
            return AsWritten(layer, path);
        }

        var points = PointsOf(layer);
        var projection = await Projection.OpenAsync(database, layer.Crs, cancellation);
        return !projection.IsDegrees && points.CanOnlyBeDegrees()
            ? AsWritten(layer, path)
            : Of(layer, path, await projection.ToDegreesAsync(points, cancellation));
    }

    private static MapPoint[] PointsOf(StreetLayer layer) =>
        [.. layer.Features.SelectMany(feature => feature.Parts).SelectMany(part => part)];

    /// <param name="degrees">For each of the layer's points in turn, null where it is out of range.</param>
    private static LayerPositions Of(StreetLayer layer, string path, MapPoint?[] degrees)
    {
        var located = new LayerPositions([], []);
        var next = 0;
        foreach (var feature in layer.Features)
        {
            var parts = new List<MapPoint?[]>(feature.Parts.Length);
            foreach (var part in feature.Parts)
            {
                parts.Add(degrees[next..(next + part.Length)]);
                next += part.Length;
            }

            located.Add(feature, parts, layer.Crs);
        }

        if (located.Features.Count * 2 < layer.Features.Count)
        {
            var point = PointsOf(layer)[0];
            throw new UserException(
                $"{path}: points such as {point.X}, {point.Y} make no streets in {layer.Crs}. "
                    + "Name the file's coordinate system with --crs EPSG:CODE"
            );
        }

        return located;
    }

    private static bool HasLeap(MapPoint[] part) =>
        part.Skip(1).Where((point, before) => part[before].MetresTo(point) > LongestSegmentM).Any();

    private void Add(StreetFeature feature, List<MapPoint?[]> parts, Crs crs)
    {
        if (parts.Exists(part => part.Contains(null)))
        {
            var message = $"not loaded: a point lies outside the area of {crs}";
            Problems.Add(new Problem(feature.Line, message) { Cause = "outside" });
            return;
        }

        MapPoint[][] rounded = [.. parts.Select(part => Array.ConvertAll(part, point => point!.Value.Rounded()))];
        if (Array.Exists(rounded, HasLeap))
        {
            var message = $"not loaded: two points in a row lie over {LongestSegmentM / 1000} km apart";
            Problems.Add(new Problem(feature.Line, message) { Cause = "leap" });
            return;
        }

        Features.Add(feature with { Parts = rounded });
    }
}
