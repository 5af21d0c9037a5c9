using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.Networks.Import;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Outages;

/// <summary>
/// Follows the links of one network into its next version. A link is succeeded by those that run where it ran, whatever
/// they are called. Its id counts only between links drawn on top of each other, and where the map cannot tell.
/// </summary>
internal sealed class LinkSuccession(string network, LinkMap before, LinkMap after) : ISuccession
{
    /// <summary>How far a link may have been redrawn and still be known by its place.</summary>
    private const double ReachM = 10;

    /// <summary>How far its ends may have moved where it keeps its id.</summary>
    private const double ResurveyedM = 30;

    /// <summary>Links that are this much farther than the nearest are drawn on top of it.</summary>
    private const double TieM = 0.1;

    private const double LeastParallelCosine = 0.8;
    private const double SampleSpacingM = 2;
    private const int FewestSamples = 4;
    private const int MostSamples = 200;

    private readonly Dictionary<string, DrawnLink> _before = ById(before, network);
    private readonly Dictionary<string, DrawnLink> _after = ById(after, network);

    public string? Network => network;

    public IReadOnlyList<string> SuccessorsOf(string id)
    {
        if (!_before.TryGetValue(id, out var old))
        {
            return [id];
        }

        var namesake = _after.GetValueOrDefault(id);
        if (old.Path is null || namesake is { Path: null })
        {
            return namesake is null ? [] : [id];
        }

        if (namesake is not null && IsUnchanged(old, namesake))
        {
            return [id];
        }

        var successors = CounterpartsOf(old, before, after);
        if (successors.Count > 0)
        {
            return [.. successors.Select(link => link.Id)];
        }

        return namesake is not null && IsRedrawn(old, namesake) ? [id] : [];
    }

    public MapPoint? FormerPlaceOf(string id) => _before.GetValueOrDefault(id)?.Path?.At(0.5);

    public bool Exists(string id) => _after.ContainsKey(id);

    public bool LiesAt(string id, MapPoint place) =>
        _after[id].Path is null || after.Measure(_after[id], place).DistanceM <= ReachM;

    private static Dictionary<string, DrawnLink> ById(LinkMap map, string network) =>
        map.Links.Where(link => link.Network == network).ToDictionary(link => link.Id);

    private static double LengthM(DrawnLink link) => link.Path!.Zip(link.Path!.Skip(1), Degrees.MetresTo).Sum();

    private static bool IsUnchanged(DrawnLink old, DrawnLink namesake) =>
        old.DiameterMm == namesake.DiameterMm && old.Path.SequenceEqual(namesake.Path);

    /// <summary>
    /// The link of the same kind that runs nearest to a point on this one, and the same way. Of several on top of each
    /// other it is the one of the same diameter, then of the same id. Null where there is none, or no telling.
    /// </summary>
    private static NearLink? Alongside(DrawnLink link, MapPoint point, LinkMap other)
    {
        var heading = other.Measure(link, point).Heading;

        // A pipe that only ends near the point lies before or behind this one, not beside it.
        bool RunsBeside(NearLink near) =>
            link.Kind != LinkKind.Pipe
            || (heading, near.Heading) switch
            {
                ({ } own, { } its) => near.Fraction is > 0 and < 1
                    && Math.Abs(Math.Cos(own - its)) >= LeastParallelCosine,
                _ => heading == near.Heading,
            };

        var candidates = other
            .Around(point, ReachM)
            .FindAll(near => near.Link.Network == link.Network && near.Link.Kind == link.Kind && RunsBeside(near));
        if (candidates.Count == 0)
        {
            return null;
        }

        var nearestM = candidates.Min(near => near.DistanceM);
        var best = candidates
            .Where(near => near.DistanceM <= nearestM + TieM)
            .GroupBy(near => (near.Link.DiameterMm == link.DiameterMm, near.Link.Id == link.Id))
            .MaxBy(equals => equals.Key)!;
        return best.Count() == 1 ? best.Single() : null;
    }

    /// <summary>The links of the other map that together run along at least half of this one.</summary>
    private static List<DrawnLink> CounterpartsOf(DrawnLink link, LinkMap own, LinkMap other)
    {
        var lengthM = LengthM(link);
        var samples = Math.Clamp((int)(lengthM / SampleSpacingM), FewestSamples, MostSamples);
        List<DrawnLink> beside = [];
        for (var sample = 0; sample < samples; sample++)
        {
            var near = Alongside(link, link.Path!.At((sample + 0.5) / samples), other);

            // It must be mutual, or a main that was taken out would be mistaken for the one next to it.
            var mutual = near is null ? null : Alongside(near.Link, near.Link.Path!.At(near.Fraction), own);
            if (mutual?.Link.Id == link.Id)
            {
                beside.Add(near!.Link);
            }
        }

        // A neighbour may overlap the end a little.
        var counterparts = beside
            .CountBy(counterpart => counterpart)
            .Where(one => 2 * one.Value * lengthM / samples >= Math.Min(lengthM, LengthM(one.Key)))
            .ToList();
        return 2 * counterparts.Sum(one => one.Value) >= samples ? counterparts.ConvertAll(one => one.Key) : [];
    }

    /// <summary>It joins about the same two places by another way, and is not some other link under a new id.</summary>
    private bool IsRedrawn(DrawnLink old, DrawnLink namesake)
    {
        bool Joins(MapPoint start, MapPoint end) =>
            old.Path![0].MetresTo(start) <= ResurveyedM && old.Path[^1].MetresTo(end) <= ResurveyedM;

        var (first, last) = (namesake.Path![0], namesake.Path[^1]);
        var predecessors = CounterpartsOf(namesake, after, before);
        return (Joins(first, last) || Joins(last, first)) && predecessors.TrueForAll(link => link.Id == old.Id);
    }
}
