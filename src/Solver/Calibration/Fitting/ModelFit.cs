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

    /// <summary>A step that moves no trusted observation by this many standard errors is not worth taking.</summary>
    private const double SettledErrors = 0.5;

    private static readonly double[] StepSizes = [1, 0.4, 0.15];

    private readonly Town _town;
    private readonly Linearisation _linear;
    private readonly Action _stepped;

    /// <param name="stepped">Called after each step, for showing progress.</param>
    public ModelFit(Town town, SitedEvidence evidence, Action stepped)
    {
        (_town, _stepped) = (town, stepped);
        _linear = new Linearisation(town.Given.Network);
        Comparison = new Comparison(town, new Observations(evidence), Estimate.AsGiven(town.Causes), _linear);
        Posterior = Comparison.Infer(Spreads, null, town.Cancellation);

        // Spreads stay as usual for the first search, or they would grow until roughness could pass for a valve.
        Settle(learns: false);
        Valves = new ValveSearch(town);
        for (var round = 1; round <= MostRounds; round++)
        {
            var withValves = Valves.Search(Comparison, Posterior, mayAdd: round < MostRounds);
            if (withValves == Estimate && round > 1)
            {
                break;
            }

            MoveTo(withValves);
            Settle(learns: true);
            DropBarrelUnlessShown();
        }
    }

    public Estimate Estimate => Comparison.Estimate;

    public Comparison Comparison { get; private set; }

    public Posterior Posterior { get; private set; }

    public Spreads Spreads { get; private set; } = Spreads.Usual;

    public ValveSearch Valves { get; }

    private void Settle(bool learns)
    {
        for (var step = 0; step < MostSteps; step++)
        {
            var moved = IsWorthAStep() && TryStep();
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

    private bool IsWorthAStep()
    {
        double[] change = [.. Posterior.Mean.Zip(Estimate.Values, (mean, value) => mean - value)];
        var trusted = Comparison.Rows.Where((_, row) => !Posterior.IsDistrusted(row));
        return trusted.Any(row => Math.Abs(row.Dot(change)) > SettledErrors);
    }

    /// <summary>Goes towards the posterior's mean, as far as really lowers the cost.</summary>
    private bool TryStep()
    {
        var cost = Posterior.Cost(Estimate.Values, Comparison.Misfits);
        foreach (var size in StepSizes)
        {
            double[] values = [.. Estimate.Values.Zip(Posterior.Mean, (value, mean) => double.Lerp(value, mean, size))];
            var tried = new Comparison(_town, Comparison.Observations, Estimate with { Values = values }, _linear);
            if (Posterior.Cost(values, tried.Misfits) < cost)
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
        var (barrel, spreadM) = (_town.Causes.Barrel, Spreads[CauseKind.Barrel]);
        var errorM = spreadM * Math.Sqrt(Math.Max(1 - Posterior.Resolved(barrel), 0));
        if (spreadM == 0 || Estimate.BarrelLossM > 2.5 * errorM)
        {
            return;
        }

        Spreads = Spreads.Without(CauseKind.Barrel);
        MoveTo(Estimate with { Values = [.. Estimate.Values.Select((value, cause) => cause == barrel ? 0 : value)] });
        Settle(learns: true);
    }

    private void MoveTo(Estimate estimate)
    {
        if (estimate != Estimate)
        {
            Comparison = new Comparison(_town, Comparison.Observations, estimate, _linear);
            Posterior = Comparison.Infer(Spreads, Posterior, _town.Cancellation);
        }
    }
}
