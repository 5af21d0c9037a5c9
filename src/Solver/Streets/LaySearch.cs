using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;

namespace HydrantDispatch.Solver.Streets;

/// <summary>
/// The lays to one fire: along roads and paths in either direction, with a leg over open ground at each end. One
/// search from the fire serves every source. For one thread.
/// </summary>
public sealed class LaySearch
{
    private readonly StreetNetwork _map;
    private readonly GeoPoint _fire;
    private readonly Leg[] _legs;
    private readonly HashSet<int> _parts;
    private readonly PathSearch _search;

    /// <summary>A source that is as near as the fire's streets are needs none of them.</summary>
    private readonly double _besideM;

    public LaySearch(StreetNetwork map, GeoPoint fire)
    {
        (_map, _fire) = (map, fire);
        _legs = map.HoseLegsFrom(fire, OpenGround.PlotSlackM);
        _parts = [.. _legs.Select(leg => map.Graph.PartOf(leg.Stretch))];
        _search = new PathSearch(map.Graph, _legs, heading => heading.Stretch.BearsHose);
        _besideM = (_legs.FirstOrDefault()?.LengthM ?? 0) + OpenGround.PlotSlackM;
    }

    /// <returns>Null where the streets join the two, but not within that length.</returns>
    public Lay? Within(double mostM, GeoPoint source, bool isOpenWater = false)
    {
        var access = _map.AccessOf(source, isOpenWater);
        var directM = DirectM(source, access);
        var lengthM = PathTo(access, mostM, directM)?.LengthM ?? directM;
        if (lengthM is not null)
        {
            return lengthM <= mostM ? new Lay(LayKind.Mapped, lengthM) : null;
        }

        return IsJoinedTo(access) ? null : Unmapped(source, access);
    }

    /// <summary>A way that is longer than the limit counts as none.</summary>
    public Lay Measure(double mostM, GeoPoint source, bool isOpenWater = false) =>
        Within(mostM, source, isOpenWater) ?? Unmapped(source, _map.AccessOf(source, isOpenWater));

    /// <summary>Of a mapped lay, every point from the source to the fire.</summary>
    public IReadOnlyList<GeoPoint> RouteFrom(GeoPoint source, bool isOpenWater = false)
    {
        var access = _map.AccessOf(source, isOpenWater);
        var path = PathTo(access, double.MaxValue, DirectM(source, access));
        return [source, .. path is null ? [] : _search.PointsBack(path), _fire];
    }

    private double? DirectM(GeoPoint source, SourceAccess access)
    {
        var straightM = _fire.MetresTo(source);
        var isBeside = straightM <= _besideM && _map.Ground.BarrierBetween(source, _fire, access.Wades) is null;
        return isBeside ? straightM : null;
    }

    /// <returns>Null too where going directly is better.</returns>
    private StreetPath? PathTo(SourceAccess access, double mostM, double? directM)
    {
        if (!IsJoinedTo(access))
        {
            return null;
        }

        var mostForLegs = (Leg.Weight - 1) * (_legs[^1].LengthM + access.Legs[^1].LengthM);
        return _search.To(access.Legs, (Leg.Weight * directM) ?? (mostM + mostForLegs));
    }

    private bool IsJoinedTo(SourceAccess access) =>
        Array.Exists(access.Legs, leg => _parts.Contains(_map.Graph.PartOf(leg.Stretch)));

    private Lay Unmapped(GeoPoint source, SourceAccess access)
    {
        if (_map.Ground.BarrierBetween(source, _fire, access.Wades) is not { } barrier)
        {
            return new Lay(IsJoinedTo(access) ? LayKind.Indirect : LayKind.Straight);
        }

        var areBothOnStreets = _legs.Length > 0 && access.Legs.Length > 0;
        return new Lay(areBothOnStreets ? LayKind.Barred : LayKind.Indirect, Barrier: barrier);
    }
}
