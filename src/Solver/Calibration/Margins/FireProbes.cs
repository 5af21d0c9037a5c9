using HydrantDispatch.Solver.Calibration.Algebra;
using HydrantDispatch.Solver.Calibration.Fitting;
using HydrantDispatch.Solver.Calibration.Valves;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Sensitivity;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Calibration.Margins;

/// <summary>That a valve in a link makes a drop larger by a factor, whose logarithm is given.</summary>
internal readonly record struct ValveRisk(int Link, double Chance, double LogFactor);

/// <summary>What is in doubt about one node during a typical fire.</summary>
/// <param name="Gradient">Of the logarithm of the drop, by cause.</param>
/// <param name="StaticErrorM">The standard error of its head with no fire.</param>
/// <param name="DropError">The standard error of the logarithm of the drop, valves apart.</param>
internal sealed record FireProbe(
    int Node,
    double StaticM,
    double DropM,
    SparseVector Gradient,
    double StaticErrorM,
    double DropError,
    ValveRisk[] Risks
);

/// <summary>Opens a hydrant and its two nearest neighbours in the fitted model, at the hour of peak demand.</summary>
internal sealed class FireProbes
{
    private const double FlowLpm = 1000;
    private const double NeighbourReachM = 600;
    private const int MostThreads = 4;
    private const int MostSites = 2000;

    /// <summary>Under this, no plan would add the neighbours.</summary>
    private const double LeastPressureM = 5;

    /// <summary>Doubt is measured against at least this drop, which keeps its share finite.</summary>
    private const double LeastDropM = 0.5;

    private readonly Town _town;
    private readonly ModelFit _fit;
    private readonly Trial _trial;
    private readonly HydraulicState _still;
    private readonly Linearisation _aboutStill;
    private readonly Linearisation _aboutFire;
    private readonly HashSet<int> _hydrants;
    private readonly double[] _scratch;

    private FireProbes(Town town, ModelFit fit)
    {
        (_town, _fit) = (town, fit);
        _trial = new Trial(town, fit.Estimate);
        var day = _trial.Day();
        _still = town.DayCheck.IsStarved(day.Peak) ? day.Hours[0] : day.Peak;
        _aboutStill = new Linearisation(town.Given.Network);
        _aboutStill.About(_still);
        _aboutFire = new Linearisation(town.Given.Network);
        _hydrants = [.. town.Given.NodeOfHydrant.Values];
        _scratch = new double[town.Causes.Count];
    }

    /// <param name="report">Given the share that is done, by any thread.</param>
    public static List<FireProbe> Everywhere(Town town, ModelFit fit, Action<double> report)
    {
        var sites = Sites(town);
        var probes = new FireProbe?[sites.Count];
        var (shares, done) = (Math.Min(Environment.ProcessorCount, MostThreads), 0);

        void Probe(int share)
        {
            var fires = new FireProbes(town, fit);
            for (var site = share; site < sites.Count; site += shares)
            {
                probes[site] = fires.At(sites[site]);
                report((double)Interlocked.Increment(ref done) / sites.Count);
            }
        }

        Parallel.For(0, shares, new ParallelOptions { CancellationToken = town.Cancellation }, Probe);
        return [.. probes.OfType<FireProbe>()];
    }

    /// <summary>Every hydrant, then every other junction; in a large town, as many as are some way apart.</summary>
    private static List<int> Sites(Town town)
    {
        var nodes = town.Given.Network.Nodes;
        var junctions = Enumerable.Range(0, nodes.Length).Where(node => nodes[node] is Junction);
        var wanted = town.Given.NodeOfHydrant.Values.Order().Union(junctions).ToList();
        var sites = wanted;
        for (var spacingM = 20.0; sites.Count > MostSites && spacingM < NeighbourReachM; spacingM *= 1.4)
        {
            sites = town.Graph.Spaced(wanted, spacingM);
        }

        return sites;
    }

    /// <summary>Null where the model has no water, or no answer.</summary>
    private FireProbe? At(int node)
    {
        _town.Cancellation.ThrowIfCancellationRequested();
        var gauging = new Gauging(node, _still.TimeS);
        var state = Open(node);
        _aboutFire.About(state);
        var still = _trial.Predict(_still, gauging, _aboutStill);
        var flowing = _trial.Predict(state, gauging, _aboutFire);
        if (still.PressureM is not { } staticM || flowing.PressureM is not { } flowingM)
        {
            return null;
        }

        var dropM = Math.Max(staticM - flowingM, LeastDropM);
        still.Gradient.AddTo(_scratch, 1 / dropM);
        flowing.Gradient.AddTo(_scratch, -1 / dropM);
        var gradient = SparseVector.Drain(_scratch, least: 0.001);

        var staticErrorM = Math.Sqrt(_fit.Posterior.Variance(still.Gradient));
        var dropError = Math.Sqrt(_fit.Posterior.Variance(gradient));
        return new FireProbe(node, staticM, dropM, gradient, staticErrorM, dropError, Risks(flowing, dropM));
    }

    private HydraulicState Open(int node)
    {
        var near = _town.Graph.Around([node], NeighbourReachM).Select(reached => reached.Node);
        var neighbours = near.Where(other => other != node && _hydrants.Contains(other) && _still.PressureM(other) > 0);
        Draw[] draws = [.. neighbours.Take(2).Prepend(node).Select(hydrant => new Draw(hydrant, FlowLpm))];
        for (var count = draws.Length; count > 1; count--)
        {
            var state = _trial.Open(_still, draws[..count]);
            if (_trial.Read(state, new Gauging(node, _still.TimeS)) > LeastPressureM)
            {
                return state;
            }
        }

        return _trial.Open(_still, draws[..1]);
    }

    private ValveRisk[] Risks(Prediction flowing, double dropM)
    {
        var risks = new List<ValveRisk>();
        foreach (var exposure in flowing.Exposures.Where(exposure => _town.Valves.WorstLossM(exposure) > 0.1 * dropM))
        {
            for (var step = 0; step < ValvePrior.Steps.Length; step++)
            {
                var chance = _fit.Valves.Chance(exposure.Link, step);
                if (chance > 1e-5)
                {
                    var factor = 1 + (_town.Valves.LossM(exposure, step) / dropM);
                    risks.Add(new ValveRisk(exposure.Link, chance, Math.Log(factor)));
                }
            }
        }

        return [.. risks];
    }
}
