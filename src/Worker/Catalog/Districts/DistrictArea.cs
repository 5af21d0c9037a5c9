using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace HydrantDispatch.Worker.Catalog.Districts;

/// <summary>A district with a valid outline in WGS 84 degrees.</summary>
internal sealed record DistrictArea(ListedDistrict District, MultiPolygon Shape)
{
    public MapPoint Inside => new(Shape.InteriorPoint.X, Shape.InteriorPoint.Y);

    /// <summary>Puts a map on the earth. Outlines that cross themselves are repaired.</summary>
    public static async Task<List<DistrictArea>> LocateAsync(
        string path,
        DistrictMap map,
        Projection projection,
        List<Problem> problems,
        CancellationToken cancellation
    )
    {
        var moved = await ToDegreesAsync(map.Corners, projection, problems, cancellation);
        var degrees = new Dictionary<MapPoint, Coordinate>();
        foreach (var (corner, position) in map.Corners.Zip(moved))
        {
            if (position is not { } located)
            {
                throw new UserException(
                    $"{path}: a corner at {corner.X}, {corner.Y} lies outside the area of {projection.Crs}. "
                        + "Name the file's coordinate system with --crs EPSG:CODE"
                );
            }

            degrees[corner] = new Coordinate(located.X, located.Y);
        }

        List<DistrictArea> areas = [];
        foreach (var district in map.Districts)
        {
            Polygon[] parts = [.. district.Parts.Select(part => Moved(part, degrees))];
            var whole = Repaired(new MultiPolygon(parts));
            if (!whole.IsEmpty)
            {
                areas.Add(new DistrictArea(district, whole));
            }

            if (parts.Any(part => !part.IsValid))
            {
                var outcome = whole.IsEmpty
                    ? "is not loaded: it has no area"
                    : "has an outline that crosses itself, which was repaired";
                problems.Add(new Problem(district.Line, $"{Words.Quote(district.Name)} {outcome}"));
            }
        }

        return areas.Count > 0 ? areas : throw new UserException($"{path}: no district has an area");
    }

    /// <summary>The axes are swapped where only that puts every corner in range.</summary>
    private static async Task<MapPoint?[]> ToDegreesAsync(
        MapPoint[] corners,
        Projection projection,
        List<Problem> problems,
        CancellationToken cancellation
    )
    {
        var written = await projection.ToDegreesAsync(corners, cancellation);
        if (!written.Contains(null))
        {
            return written;
        }

        var swapped = await projection.ToDegreesAsync([.. corners.Select(corner => corner.Swapped())], cancellation);
        if (swapped.Contains(null))
        {
            return written;
        }

        var message = "the axes are swapped throughout, and were corrected: as written they are out of range";
        problems.Add(new Problem(0, message));
        return swapped;
    }

    private static Polygon Moved(Polygon part, Dictionary<MapPoint, Coordinate> degrees)
    {
        LinearRing Ring(LineString ring) =>
            new([.. ring.Coordinates.Select(point => degrees[new MapPoint(point.X, point.Y)])]);

        return new Polygon(Ring(part.Shell), [.. part.Holes.Select(Ring)]);
    }

    private static MultiPolygon Repaired(MultiPolygon outline)
    {
        var valid = outline.IsValid ? outline : GeometryFixer.Fix(outline);
        return new MultiPolygon([.. PolygonExtracter.GetPolygons(valid).Cast<Polygon>()]) { SRID = 4326 };
    }
}
