using HydrantDispatch.Solver.Calibration.Unknowns;
using HydrantDispatch.Solver.Calibration.Valves;
using HydrantDispatch.Solver.Hydraulics.Sensitivity;

namespace HydrantDispatch.Solver.Calibration.Fitting;

/// <summary>
/// One whole fit. Gauss-Newton steps settle roughness, demand and heads; a search then adds the valves that
/// explain what is left far better than those could; and so on until no more are found.
/// </summary>
internal sealed class ModelFit
{
    private const int MostRounds = 8;
    private const int MostSteps = 8;
    private const int MostTriedAlone = 3;

    /// <summary>A step that moves no trusted observation by this many standard errors is not worth taking.</summary>
    private const double SettledErrors = 0.5;

    /// <summary>What a valve must save of the cost. It makes the evidence some fifty times likelier.</summary>
    private const double CostOfValve = 8;

    private static readonly double[] StepSizes = [1, 0.4, 0.15];

    private readonly Town _town;
    private readonly Linearisation _linear;
    private readonly Action _stepped;

    /// <summary>Settles all but the valves.</summary>
    /// <param name="stepped">Called after each step, for showing progress.</param>
    /// <param name="near">Of other evidence, with no valves. It saves steps, and the first leaves it behind.</param>
    public ModelFit(Town town, SitedEvidence evidence, Action stepped, Comparison? near = null)
    {
        (_town, _stepped) = (town, stepped);
        _linear = new Linearisation(town.Given.Network);
        Valves = new ValveSearch(town);

        var start = near?.Estimate ?? Estimate.AsGiven(town.Causes);
        Comparison = new Comparison(town, new Observations(evidence), start, _linear, near);
        Posterior = Comparison.Infer(Spreads, null, town.Cancellation);
        if (near is not null)
        {
            MoveTo(Estimate with { Values = Posterior.Mean });
        }

        // Spreads stay as usual until the first search, or they would grow until roughness could pass for a valve.
        Settle(learns: false);
    }

    public Estimate Estimate => Comparison.Estimate;

    public Comparison Comparison { get; private set; }

    public Posterior Posterior { get; private set; }

    public Spreads Spreads { get; private set; } = Spreads.Usual;

    public ValveSearch Valves { get; }

    /// <summary>Finds the valves and learns the spreads. The last search only leaves each link its chance.</summary>
    public ModelFit Finish()
    {
        for (var round = 1; round <= MostRounds; round++)
        {
            var found = Valves.Search(Comparison, Posterior, proposes: round < MostRounds);
            var added = Attempts(found).Any(TryValves);
            if (!added && round > 1)
            {
                break;
            }

            Settle(learns: true);
            DropBarrelUnlessShown();
            DropDemandIfItStarves();
        }

        return this;
    }

    /// <summary>All that do not overlap; then, since one false valve can spoil them, the surest alone.</summary>
    private static IEnumerable<List<Finding>> Attempts(List<Finding> found)
    {
        var apart = found.Where((finding, rank) => !found.Take(rank).Any(finding.Overlaps)).ToList();
        var alone = found.Take(MostTriedAlone).Select(finding => new List<Finding> { finding });
        return apart.Count > 1 ? alone.Prepend(apart) : alone;
    }

    /// <summary>The search judges by gradients, which can mislead, so a real fit must gain by its valves.</summary>
    private bool TryValves(List<Finding> found)
    {
        var (comparison, posterior) = (Comparison, Posterior);
        var estimate = Estimate;
        foreach (var finding in found)
        {
            var relieved = estimate.MovedBy(posterior.Relief(finding.Valve.Shift));
            estimate = relieved.WithRestriction(finding.Link, finding.LossCoefficient);
        }

        MoveTo(estimate);
        Settle(learns: false);

        var before = posterior.CostWithBlunders(comparison.Estimate.Values, comparison.Misfits);
        var after = Posterior.CostWithBlunders(Estimate.Values, Comparison.Misfits);
        if (before - after > CostOfValve * found.Count)
        {
            Valves.Accept(found);
            return true;
        }

        (Comparison, Posterior) = (comparison, posterior);
        return false;
    }

    private void Settle(bool learns)
    {
        for (var step = 0; step < MostSteps; step++)
        {
            double[] change = [.. Posterior.Mean.Zip(Estimate.Values, (mean, value) => mean - value)];
            var moved = IsWorthAStep(change) && TryStep(change);
            var learned = learns ? Spreads.LearnedFrom(Posterior, _town.Causes, Comparison.Observations.All) : Spreads;
            if (!moved && learned.IsNear(Spreads))
            {
                return;
            }

            Spreads = learned;
            Posterior = Comparison.Infer(Spreads, Posterior, _town.Cancellation);
            _stepped();
        }
    }

    private bool IsWorthAStep(double[] change)
    {
        var trusted = Comparison.Rows.Where((_, row) => !Posterior.IsDistrusted(row));
        return trusted.Any(row => Math.Abs(row.Dot(change)) > SettledErrors);
    }

    /// <summary>Goes towards the posterior's mean, as far as really lowers the cost.</summary>
    private bool TryStep(double[] change)
    {
        var cost = Posterior.Cost(Estimate.Values, Comparison.Misfits);
        foreach (var size in StepSizes)
        {
            var tried = Compare(Estimate.MovedBy(change, size));
            if (Posterior.Cost(tried.Estimate.Values, tried.Misfits) < cost)
            {
                Comparison = tried;
                return true;
            }
        }

        return false;
    }

    /// <summary>Where the tests cannot tell the barrel from the mains, blaming the mains is the safe side.</summary>
    private void DropBarrelUnlessShown()
    {
        var isFree = Spreads[CauseKind.Barrel] > 0;
        if (isFree && Estimate.BarrelLossM < 2.5 * Posterior.StandardError(_town.Causes.Barrel))
        {
            Drop(CauseKind.Barrel);
        }
    }

    private void DropDemandIfItStarves()
    {
        var isFree = Spreads[CauseKind.EveryDemand] > 0;
        if (isFree && new Trial(_town, Estimate).Day().Hours.Skip(1).Any(_town.DayCheck.IsStarved))
        {
            Drop(CauseKind.EveryDemand, CauseKind.DistrictDemand);
        }
    }

    private void Drop(params CauseKind[] kinds)
    {
        Spreads = kinds.Aggregate(Spreads, (spreads, kind) => spreads.Without(kind));
        var kept = Estimate.Values.Select((value, cause) => kinds.Contains(_town.Causes.KindOf(cause)) ? 0 : value);
        MoveTo(Estimate with { Values = [.. kept] });
        Settle(learns: true);
    }

    private Comparison Compare(Estimate estimate) => new(_town, Comparison.Observations, estimate, _linear, Comparison);

    private void MoveTo(Estimate estimate)
    {
        Comparison = Compare(estimate);
        Posterior = Comparison.Infer(Spreads, Posterior, _town.Cancellation);
    }
}
