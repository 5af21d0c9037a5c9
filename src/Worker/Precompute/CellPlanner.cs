using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Catalog.PrePlans;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>
/// Pre-plans a piece's cells with the planner's own choice of sources, on a check that remembers its verdicts.
/// </summary>
internal sealed class CellPlanner(
    IEnumerable<Square> cells,
    SourceFinder sources,
    StreetNetwork? streets,
    int? population,
    Policy policy,
    RememberingCheck check
)
{
    /// <summary>
    /// The fire flow for the population, which can take ten hydrants, is tried in every fourth cell each way.
    /// </summary>
    private const int FireFlowSampling = 4;

    private List<Cell> Cells => field ??= [.. cells.Select(Describe)];

    /// <summary>Every draw that a fire in some cell could try.</summary>
    public IEnumerable<FireDraw> OfferedDraws => Cells.SelectMany(cell => cell.Offers).Select(offer => offer.Draw);

    /// <summary>The sets that the greedy passes will build if nothing is refused.</summary>
    public IEnumerable<FireDraw[]> LikelySets =>
        Cells.SelectMany(cell => new[] { cell.Nearest(policy.HydrantCount), cell.Nearest(cell.FireFlowSources ?? 0) });

    public List<PlannedCell> PlanAll()
    {
        if (policy.PreferSureSources)
        {
            check.Anticipate(Cells.Select(cell => cell.Nearest(policy.HydrantCount)), atLowPressures: true);
        }

        return Cells.ConvertAll(Plan);
    }

    private Cell Describe(Square square)
    {
        var near = sources.Around(square.Centre, Math.Max(policy.SearchRadiusM, policy.SitingDistanceM));
        var offers = SourceFinder.Offers(square.Centre, near, streets, policy);
        var sited = near.TakeWhile(one => one.DistanceM <= policy.SitingDistanceM).Select(one => one.Source.Draw);

        var isSampled = square.Row % FireFlowSampling == 0 && square.Column % FireFlowSampling == 0;
        int? fireFlowSources =
            isSampled && population is { } people
                ? (int)Math.Ceiling(Standards.FireFlowLpm(people) / policy.FlowLpm)
                : null;
        return new Cell(square, Offer.Shortlist(offers, policy.MostCandidates), [.. sited], fireFlowSources);
    }

    private PlannedCell Plan(Cell cell)
    {
        var wanted = policy.HydrantCount;
        var plain = SourceChooser.Choose(check, [], cell.Offers, wanted, policy.SearchBudget);
        var chosen = plain.Chosen;
        var advised = policy.PreferSureSources ? Surest(cell, plain).Chosen : chosen;
        var nearestFirst = cell.Offers.Where(offer => advised.Contains(offer.Draw)).Select(offer => offer.Id);
        var nearestFail = !cell.Nearest(wanted).SequenceEqual(chosen);
        var isCovered = check.TryEach([], cell.WithinSitingDistance).Any(trial => trial.Refusal is null);

        bool? getsFireFlow = null;
        if (cell.FireFlowSources is { } needed)
        {
            getsFireFlow =
                SourceChooser.Choose(check, chosen, cell.Offers, needed, searchBudget: 0).Chosen.Count >= needed;
        }

        return new PlannedCell(cell.Square, [.. nearestFirst], wanted, nearestFail, !isCovered, getsFireFlow);
    }

    /// <summary>As in a live plan, the low pressures change which sources are taken, and never how many.</summary>
    private Choice Surest(Cell cell, Choice plain)
    {
        var sure = SourceChooser.ChooseSureFirst(
            check.AtLowPressures,
            check,
            cell.Offers,
            policy.HydrantCount,
            policy.SearchBudget
        );
        var isWorse =
            SourceChooser.GivesLess(sure, plain, cell.Offers)
            || SourceChooser.TakesMoreRelays(sure, () => plain, cell.Offers, policy);
        return isWorse ? plain : sure;
    }

    /// <param name="FireFlowSources">
    /// What the population's fire flow takes, where this cell is one of the sample.
    /// </param>
    private sealed record Cell(Square Square, Offer[] Offers, FireDraw[] WithinSitingDistance, int? FireFlowSources)
    {
        /// <summary>What would be taken if every check passed.</summary>
        public FireDraw[] Nearest(int count) =>
            [.. Offers.OrderBy(offer => offer.Preference).Take(count).Select(offer => offer.Draw)];
    }
}
