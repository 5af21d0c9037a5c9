using System.Collections.Concurrent;
using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Streets;

/// <summary>
/// Every known way, made ready for laying hose and driving trucks. It may span any number of towns, and is safe to
/// share between threads.
/// </summary>
public sealed class StreetNetwork
{
    /// <summary>The side of the squares by which it is known where there are streets at all: about 3 km.</summary>
    private const double RegionDegrees = 0.03;

    /// <summary>A truck can stand this far from the line of a road.</summary>
    private const double RoadsideM = 10;

    private readonly HashSet<(int Row, int Column)> _regions;

    /// <summary>Sources stay where they are, and each serves many fires.</summary>
    private readonly ConcurrentDictionary<(GeoPoint, bool), SourceAccess> _accessOfSource = [];

    public StreetNetwork(IReadOnlyList<Way> ways)
    {
        static bool IsTravelled(Way way) => way.Kind is WayKind.Road or WayKind.Path or WayKind.Motorway;
        static bool IsBarrier(Way way) => way is { Kind: not (WayKind.Road or WayKind.Path), OffGround: false };

        Graph = new StreetGraph([.. ways.Where(IsTravelled)]);
        Ground = new OpenGround(Graph, ways.Where(IsBarrier));
        _regions = [.. ways.SelectMany(way => way.Points).Select(RegionOf)];
    }

    internal StreetGraph Graph { get; }

    internal OpenGround Ground { get; }

    /// <summary>
    /// Whether any way is known within a few kilometres. If not, the place is in a town with no streets.
    /// </summary>
    public bool Covers(GeoPoint place)
    {
        var (row, column) = RegionOf(place);
        int[] steps = [0, -1, 1];
        return steps.Any(north => steps.Any(east => _regions.Contains((row + north, column + east))));
    }

    internal bool IsBesideRoad(GeoPoint place) =>
        Ground.LegsWithin(place, RoadsideM, stretch => stretch.Way.Kind == WayKind.Road).Any();

    internal Leg[] HoseLegsFrom(GeoPoint place, double slackM, bool wades = false) =>
        Ground.LegsFrom(place, slackM, stretch => stretch is { BearsHose: true, Way.OffGround: false }, wades);

    /// <summary>A pond may be listed at its middle, from where every way is beyond its shore.</summary>
    internal SourceAccess AccessOf(GeoPoint source, bool isOpenWater)
    {
        if (_accessOfSource.TryGetValue((source, isOpenWater), out var known))
        {
            return known;
        }

        var dry = HoseLegsFrom(source, OpenGround.KerbSlackM);
        var wading = isOpenWater && dry.Length == 0 ? HoseLegsFrom(source, OpenGround.KerbSlackM, wades: true) : [];
        var access = wading.Length > 0 ? new SourceAccess(wading, Wades: true) : new SourceAccess(dry, Wades: false);
        return _accessOfSource.GetOrAdd((source, isOpenWater), access);
    }

    private static (int Row, int Column) RegionOf(GeoPoint place) =>
        ((int)Math.Floor(place.Lat / RegionDegrees), (int)Math.Floor(place.Lon / RegionDegrees));
}

/// <summary>How hose gets from a source to the ways around it.</summary>
/// <param name="Wades">It is in the water.</param>
internal sealed record SourceAccess(Leg[] Legs, bool Wades);
