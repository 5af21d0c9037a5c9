using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Networks;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Linemerge;
using NetTopologySuite.Operation.OverlayNG;

namespace HydrantDispatch.Worker.Catalog.Streets.Reading;

/// <summary>Makes an area of water, and the shore that stops hose, from the lines that bound it.</summary>
internal static class WaterAreas
{
    /// <summary>Hose is simply carried round a pond or a fountain that is no longer than this.</summary>
    private const double LargestPondM = 40;

    /// <returns>The area is null where the lines do not close, as at the edge of an extract.</returns>
    public static (Geometry? Area, WayTraits Shore) Assemble(WayTraits traits, IReadOnlyList<MapPoint[]> parts)
    {
        var merger = new LineMerger();
        var closed = parts.Select(Shapes.LineOf).ToLookup(line => line.IsClosed);
        merger.Add(closed[false]);
        List<LineString> rings = [.. closed[true], .. merger.GetMergedLineStrings().Cast<LineString>()];
        if (rings.Count == 0 || !rings.TrueForAll(ring => ring.IsClosed))
        {
            return (null, traits with { Class = WayClass.Shore });
        }

        var area = EnclosedBy(rings);
        var box = area.EnvelopeInternal;
        var (eastM, northM) = Geodesy.DegreeAt(parts[0][0].Y);
        var isPond = double.Hypot(box.Width * eastM, box.Height * northM) <= LargestPondM;
        return (area.IsEmpty ? null : area, isPond ? traits with { Kind = null } : traits);
    }

    /// <summary>
    /// What lies within an odd number of rings, which takes islands out whatever roles the file gave them.
    /// </summary>
    private static Geometry EnclosedBy(List<LineString> rings)
    {
        var areas = rings
            .Where(ring => ring.NumPoints >= 4)
            .Select(ring => GeometryFixer.Fix(new Polygon(new LinearRing(ring.Coordinates))))
            .ToList();

        // In pairs, so that a lake is not overlaid once for each of a thousand islands.
        while (areas.Count > 1)
        {
            areas = [.. areas.Chunk(2).Select(pair => pair is [var one, var other] ? Either(one, other) : pair[0])];
        }

        return areas.SingleOrDefault() ?? Polygon.Empty;
    }

    private static MultiPolygon Either(Geometry one, Geometry other)
    {
        var either = OverlayNGRobust.Overlay(one, other, OverlayNG.SYMDIFFERENCE);
        return new MultiPolygon([.. PolygonExtracter.GetPolygons(either).Cast<Polygon>()]);
    }
}
