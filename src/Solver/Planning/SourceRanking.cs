using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Streets;

namespace HydrantDispatch.Solver.Planning;

/// <summary>
/// The sources around one fire, in the order of the hose that they take. Where no streets are known, that is the order
/// in which they were found. Live plans and the nightly pre-plans share it. Lays are measured as they are asked for.
/// </summary>
public sealed class SourceRanking(GeoPoint fire, Surroundings around, StreetNetwork? streets)
{
    /// <summary>No crossing is looked for beyond this, unless the policy lays more hose.</summary>
    private const double LongestLayM = 3000;

    private readonly Policy _policy = around.Policy;
    private readonly Dictionary<(string Id, GeoPoint Location), Candidate> _measured = [];

    /// <summary>Null where the fire is in no town whose streets are known.</summary>
    public StreetNetwork? Streets { get; } = streets?.Covers(fire) == true ? streets : null;

    /// <summary>Those in the search radius that are no long lay.</summary>
    public IReadOnlyList<Candidate> Near =>
        field ??= InOrder(around.Candidates!.Select(one => Within(_policy.SearchRadiusM, one)).OfType<Candidate>());

    /// <summary>The others in the search radius.</summary>
    internal IReadOnlyList<Candidate> Detoured =>
        field ??= InOrder(around.Candidates!.ExceptBy(Near.Select(one => one.Id), one => one.Id).Select(Measure));

    /// <summary>All but the near ones. Null where those beyond the search radius have not been found.</summary>
    internal IReadOnlyList<Candidate>? Far =>
        field ??= around.FarCandidates is { } beyond ? InOrder(Detoured.Concat(beyond.Select(Measure))) : null;

    private LaySearch Search => field ??= new LaySearch(Streets!, fire);

    private double MostLayM => Math.Max(LongestLayM, _policy.ReachM() * _policy.HoseDetour);

    /// <summary>
    /// It takes more hose than the longest lay that the policy looks for, or cannot be reached at all.
    /// </summary>
    internal bool IsLastResort(Candidate measured) => measured.RankM > _policy.ReachM();

    /// <summary>The streets make it a long lay, however near it is.</summary>
    internal bool IsDetoured(Candidate candidate) =>
        Streets is not null && Within(_policy.SearchRadiusM, candidate) is null;

    internal bool RanksBefore(double rankM, Candidate candidate) => Within(rankM, candidate)?.RankM < rankM;

    /// <summary>The same, with its lay and its rank.</summary>
    internal Candidate Measure(Candidate candidate) =>
        Known(candidate)
        ?? Remember(candidate, Search.Measure(MostLayM, candidate.Source.Location, IsOpenWater(candidate)));

    internal Candidate WithLay(Candidate candidate, Lay lay)
    {
        var rankM = lay.Kind switch
        {
            LayKind.Mapped => lay.LengthM!.Value / _policy.HoseDetour,
            LayKind.Straight => candidate.DistanceM,
            LayKind.Indirect => _policy.SearchRadiusM + candidate.DistanceM,
            _ => MostLayM + candidate.DistanceM,
        };
        return candidate with { Lay = lay, RankM = rankM };
    }

    /// <summary>Of a mapped lay, as a plan gives it.</summary>
    internal GeoPoint[] RouteFrom(Candidate candidate) =>
        Routes.Simplified(Search.RouteFrom(candidate.Source.Location, IsOpenWater(candidate)));

    private static List<Candidate> InOrder(IEnumerable<Candidate> measured) => [.. measured.OrderBy(one => one.RankM)];

    private static bool IsOpenWater(Candidate candidate) => candidate.Source.Kind == SourceKind.OpenWater;

    /// <summary>Null where it ranks behind that, which takes only a short search to find out.</summary>
    private Candidate? Within(double rankM, Candidate candidate)
    {
        var measured = Known(candidate);
        if (measured is null)
        {
            var mostM = Math.Min(rankM * _policy.HoseDetour, MostLayM);
            var lay = Search.Within(mostM, candidate.Source.Location, IsOpenWater(candidate));
            measured = lay is null ? null : Remember(candidate, lay);
        }

        return measured?.RankM <= rankM ? measured : null;
    }

    private Candidate? Known(Candidate candidate) =>
        Streets is null ? candidate : _measured.GetValueOrDefault((candidate.Id, candidate.Source.Location));

    private Candidate Remember(Candidate candidate, Lay lay)
    {
        var measured = WithLay(candidate, lay);
        _measured[(candidate.Id, candidate.Source.Location)] = measured;
        return measured;
    }
}
