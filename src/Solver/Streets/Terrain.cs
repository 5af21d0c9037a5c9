using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Streets;

/// <summary>
/// The height of the ground, as far as a water model shows it: that of its junctions, and evenly along the pipes
/// between them. A reservoir's is that of its water, and a tank may stand on a tower, so neither counts. Immutable.
/// </summary>
public sealed class Terrain
{
    /// <summary>Farther than this from the mains, the height is not known.</summary>
    private const double ReachM = 200;

    /// <summary>Most streets have a main this close, so it is looked for first.</summary>
    private const double UsualM = 30;

    private readonly SegmentGrid<(Spot From, Spot To)> _slopes = new();

    /// <param name="locate">Where a junction is, if that is known.</param>
    public Terrain(Network network, Func<Junction, GeoPoint?> locate)
    {
        Spot? SpotOf(Node node) =>
            node is Junction junction && locate(junction) is { } place ? new Spot(place, node.ElevationM) : null;

        Spot?[] spots = [.. network.Nodes.Select(SpotOf)];
        foreach (var link in network.Links)
        {
            var from = spots[link.From] ?? spots[link.To];
            var to = spots[link.To] ?? from;
            if (from is not null && to is not null)
            {
                _slopes.Add(from.Place, to.Place, (from, to));
            }
        }
    }

    /// <summary>That of the nearest point of a main; null where none is near.</summary>
    public double? HeightM(GeoPoint place) => NearestWithin(UsualM, place) ?? NearestWithin(ReachM, place);

    private double? NearestWithin(double radiusM, GeoPoint place)
    {
        var plane = new LocalPlane(place);
        var (heightM, nearestM) = (default(double?), radiusM);
        foreach (var (from, to) in _slopes.Around(place, radiusM))
        {
            var (share, distanceM) = plane.Nearest(from.Place, to.Place);
            if (distanceM < nearestM)
            {
                (heightM, nearestM) = (double.Lerp(from.HeightM, to.HeightM, share), distanceM);
            }
        }

        return heightM;
    }

    private sealed record Spot(GeoPoint Place, double HeightM);
}
