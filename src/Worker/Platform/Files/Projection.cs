using System.Globalization;
using System.Text.RegularExpressions;
using Dapper;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using NetTopologySuite.Geometries;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Turns a file's coordinates into WGS 84 degrees, through PostGIS.</summary>
internal sealed partial class Projection(NpgsqlDataSource database, Crs crs, string definition)
{
    /// <summary>
    /// A grid is true to a thousandth where it is meant to be used. This allows for a zone stretched over a whole
    /// country.
    /// </summary>
    private const double MostDistortion = 0.05;

    /// <summary>
    /// In map units. A point this far from the rest is a slip of the pen, and may be one that PostGIS refuses.
    /// </summary>
    private const double FarthestFromMiddle = 3e6;

    private const int BatchSize = 100_000;

    public Crs Crs => crs;

    public bool IsDegrees => definition.StartsWith("GEO", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Japan's plane zones, whose origin lies inside the zone, so that swapped axes still land nearby.
    /// </summary>
    public bool IsJapanesePlane => JapanesePlane().IsMatch(definition);

    public static async Task<Projection> OpenAsync(NpgsqlDataSource database, Crs crs, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        var definition = crs.Wkt
            ?? await connection.ExecuteScalarAsync<string>(
                "SELECT srtext FROM spatial_ref_sys WHERE srid = @Srid",
                new { crs.Srid }
            );
        if (definition is null)
        {
            throw new UserException(
                $"{crs} is not a coordinate system that PostGIS knows; name the right one with --crs EPSG:CODE"
            );
        }

        return new Projection(database, crs, definition);
    }

    /// <summary>
    /// Null for each point that is nowhere on earth, and for all where most lie far outside the system's own area.
    /// </summary>
    public async Task<MapPoint?[]> ToDegreesAsync(IReadOnlyList<MapPoint> points, CancellationToken cancellation)
    {
        var degrees = new MapPoint?[points.Count];
        if (points.Count == 0)
        {
            return degrees;
        }

        var middle = points.Middle();
        if (!await CoversAsync(middle, cancellation))
        {
            return degrees;
        }

        bool IsUsable(MapPoint point) => IsDegrees ? point.AreDegrees() : point.DistanceTo(middle) < FarthestFromMiddle;

        var usable = Enumerable.Range(0, points.Count).Where(index => IsUsable(points[index]));
        foreach (var batch in usable.Chunk(BatchSize))
        {
            var moved = await TransformAsync(Array.ConvertAll(batch, index => points[index]), cancellation) ?? [];
            foreach (var (index, position) in batch.Zip(moved))
            {
                degrees[index] = position.AreDegrees() ? position : null;
            }
        }

        return degrees;
    }

    /// <summary>
    /// Far outside its area a projection still gives an answer, but a step on the map is no longer that step on the
    /// ground.
    /// </summary>
    private async Task<bool> CoversAsync(MapPoint point, CancellationToken cancellation)
    {
        const double Step = 100;
        if (IsDegrees)
        {
            return point.AreDegrees();
        }

        var moved = await TransformAsync([point, point with { X = point.X + Step }], cancellation);
        if (moved is not [var here, var east] || !here.AreDegrees() || Math.Abs(here.Y) > 85)
        {
            return false;
        }

        var unitM = LengthUnit().Matches(definition) is [.., var last]
            ? double.Parse(last.Groups[1].Value, CultureInfo.InvariantCulture)
            : 1;
        var scale = here.MetresTo(east) / (Step * unitM);
        return WorldMercator().IsMatch(definition) || Math.Abs(scale - 1) < MostDistortion;
    }

    /// <summary>As one geometry, because PostGIS reads a .prj text anew for each.</summary>
    private async Task<MapPoint[]?> TransformAsync(MapPoint[] points, CancellationToken cancellation)
    {
        if (crs.IsWgs84)
        {
            return points;
        }

        await using var command = database.CreateCommand(
            crs.Srid is null ? "SELECT ST_Transform($1, $2, 4326)" : "SELECT ST_Transform(ST_SetSRID($1, $2), 4326)"
        );
        command.Parameters.AddWithValue(new MultiPoint([.. points.Select(point => new Point(point.X, point.Y))]));
        command.Parameters.AddWithValue(crs.Srid ?? (object)definition);
        try
        {
            var moved = (Geometry)(await command.ExecuteScalarAsync(cancellation))!;
            return [.. moved.Coordinates.Select(point => new MapPoint(point.X, point.Y))];
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.InternalError)
        {
            var isOutOfArea = error.MessageText.StartsWith("transform:", StringComparison.Ordinal);
            if (isOutOfArea)
            {
                return null;
            }

            throw new UserException($"PostGIS cannot transform from {crs}; give another system with --crs", error);
        }
    }

    [GeneratedRegex("""UNIT\s*\[\s*"[^"]*(?:met|foot|feet)[^"]*"\s*,\s*([0-9]+\.?[0-9]*)""", RegexOptions.IgnoreCase)]
    private static partial Regex LengthUnit();

    [GeneratedRegex("""PROJECTION\s*\[\s*"Mercator|Pseudo.Mercator""", RegexOptions.IgnoreCase)]
    private static partial Regex WorldMercator();

    [GeneratedRegex("Japan.(Plane|Zone)", RegexOptions.IgnoreCase)]
    private static partial Regex JapanesePlane();
}
