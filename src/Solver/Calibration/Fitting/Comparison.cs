using HydrantDispatch.Solver.Calibration.Algebra;
using HydrantDispatch.Solver.Calibration.Unknowns;
using HydrantDispatch.Solver.Hydraulics.Sensitivity;

namespace HydrantDispatch.Solver.Calibration.Fitting;

/// <summary>One estimate held against the observations, with all that is needed to improve on it.</summary>
internal sealed class Comparison
{
    /// <param name="earlier">Its predictions are used again where they still hold.</param>
    public Comparison(
        Town town,
        Observations observations,
        Estimate estimate,
        Linearisation linear,
        Comparison? earlier
    )
    {
        (Observations, Estimate) = (observations, estimate);
        var known = earlier?.Observations.Gaugings.Zip(earlier.Predictions).ToDictionary() ?? [];
        bool IsStale(Gauging gauging) =>
            known.GetValueOrDefault(gauging)?.HoldsFor(estimate, town.Adjuster.Origins) != true;
        var stale = observations.Gaugings.Where(IsStale).ToList();
        var fresh = stale.Count > 0 ? new Trial(town, estimate).Predict(stale, linear) : [];
        foreach (var (gauging, prediction) in stale.Zip(fresh))
        {
            known[gauging] = prediction;
        }

        Predictions = [.. observations.Gaugings.Select(gauging => known[gauging])];
        var pressuresM = Array.ConvertAll(Predictions, one => one.Under(estimate) + one.FluctuationM(estimate));
        ValuesM = [.. observations.All.Select(observation => observation.ValueM(pressuresM))];
        Misfits = [.. observations.All.Select((observation, row) => observation.Misfit(ValuesM[row]))];

        var scratch = new double[town.Causes.Count];
        Rows = [.. Enumerable.Range(0, ValuesM.Length).Select(row => Differentiate(row, scratch))];
    }

    public Observations Observations { get; }

    public Estimate Estimate { get; }

    /// <summary>By gauging.</summary>
    public Prediction[] Predictions { get; }

    /// <summary>By observation: what the estimate predicts for it.</summary>
    public double[] ValuesM { get; }

    /// <summary>By observation, in its standard errors.</summary>
    public double[] Misfits { get; }

    /// <summary>By observation: how its score depends on the causes.</summary>
    public SparseVector[] Rows { get; }

    /// <summary>What the observations say if they depend on the causes everywhere as they do here.</summary>
    public Posterior Infer(Spreads spreads, Posterior? earlier, CancellationToken cancellation)
    {
        var causes = Estimate.Causes;
        double[] targets = [.. Rows.Select((row, index) => Misfits[index] + row.Dot(Estimate.Values))];
        var causeSpreads = Enumerable.Range(0, causes.Count).Select(cause => spreads[causes.KindOf(cause)]);
        var noiseSpreads = Observations.All.Select(observation => spreads[observation.Kind]);
        return new Posterior(
            Rows,
            targets,
            Squares(causeSpreads),
            Squares(noiseSpreads),
            Observations.StaticOfDrop,
            earlier,
            cancellation
        );
    }

    private static double[] Squares(IEnumerable<double> values) => [.. values.Select(value => value * value)];

    private SparseVector Differentiate(int row, double[] scratch)
    {
        const double NegligibleErrors = 0.003;

        var observation = Observations.All[row];
        var slope = observation.Slope(ValuesM[row]);
        foreach (var (gauging, weight) in observation.Terms)
        {
            Predictions[gauging].Gradient.AddTo(scratch, weight * slope);
        }

        return SparseVector.Drain(scratch, NegligibleErrors);
    }
}
