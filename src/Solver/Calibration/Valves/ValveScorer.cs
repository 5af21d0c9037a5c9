using HydrantDispatch.Solver.Calibration.Algebra;
using HydrantDispatch.Solver.Calibration.Fitting;

namespace HydrantDispatch.Solver.Calibration.Valves;

/// <summary>What a valve would do to the observations, in their standard errors.</summary>
/// <param name="Stretch">How much more it would do for each further share of its effect in metres.</param>
internal sealed record ValveEffect(SparseVector Shift, SparseVector Stretch);

/// <summary>
/// Weighs a valve against every other explanation at once: roughness, demand and heads are free to take up what
/// they can, and a distrusted observation may still be a blunder. One thread uses it at a time.
/// </summary>
internal sealed class ValveScorer
{
    /// <summary>Smaller shifts are left out of an effect.</summary>
    private const double NegligibleErrors = 0.1;

    private readonly Comparison _comparison;
    private readonly Posterior _posterior;
    private readonly IReadOnlyList<Observation> _observations;
    private readonly bool[] _isDistrusted;
    private readonly double[] _changesM;

    /// <summary>By gauging: its weight in each observation.</summary>
    private readonly List<(int Row, double Weight)>[] _uses;

    public ValveScorer(Comparison comparison, Posterior posterior)
    {
        (_comparison, _posterior, _observations) = (comparison, posterior, comparison.Observations.All);
        _isDistrusted = [.. Enumerable.Range(0, _observations.Count).Select(posterior.IsDistrusted)];
        _changesM = new double[_observations.Count];
        _uses = [.. comparison.Predictions.Select(_ => new List<(int, double)>())];
        foreach (var (row, observation) in _observations.Index())
        {
            Array.ForEach(observation.Terms, term => _uses[term.Gauging].Add((row, term.Weight)));
        }
    }

    public ValveEffect EffectOf(IEnumerable<(int Gauging, double LossM)> losses)
    {
        foreach (var (gauging, lossM) in losses)
        {
            foreach (var (row, weight) in _uses[gauging])
            {
                _changesM[row] -= weight * lossM;
            }
        }

        var changes = SparseVector.Drain(_changesM);
        var (rows, shifts, stretches) = (new List<int>(), new List<double>(), new List<double>());
        foreach (var (row, changeM) in changes.Indices.Zip(changes.Values))
        {
            var (observation, beforeM) = (_observations[row], _comparison.ValuesM[row]);
            var shift = observation.Score(beforeM + changeM) - observation.Score(beforeM);
            if (Math.Abs(shift) > NegligibleErrors)
            {
                rows.Add(row);
                shifts.Add(shift);
                stretches.Add(changeM * observation.Slope(beforeM + changeM));
            }
        }

        int[] indices = [.. rows];
        return new ValveEffect(new SparseVector(indices, [.. shifts]), new SparseVector(indices, [.. stretches]));
    }

    /// <summary>The logarithm of how much likelier the observations are with the valve than without.</summary>
    /// <param name="slack">The share by which its effect may be misjudged.</param>
    /// <param name="unheard">A witness whose observations are left out.</param>
    public double Support(ValveEffect effect, double slack, object? unheard = null)
    {
        var ofDistrusted = 0.0;
        var (shifts, stretches) = (effect.Shift.Values.ToArray(), effect.Stretch.Values.ToArray());
        foreach (var (entry, row) in effect.Shift.Indices.Index())
        {
            var isHeard = unheard is null || !_observations[row].Witness.Equals(unheard);
            if (isHeard && _isDistrusted[row])
            {
                ofDistrusted += SupportOfDistrusted(row, shifts[entry], slack * stretches[entry]);
            }

            if (!isHeard || _isDistrusted[row])
            {
                (shifts[entry], stretches[entry]) = (0, 0);
            }
        }

        return ofDistrusted + SupportOfTrusted(effect.Shift.Indices, shifts, stretches, slack);
    }

    /// <summary>The support that is left without whichever single test or logger gives the most.</summary>
    public double Corroboration(ValveEffect effect, double slack)
    {
        const int Tried = 5;

        var entries = effect.Shift.Indices.Zip(effect.Shift.Values, (row, shift) => (Row: row, Size: Math.Abs(shift)));
        var loudest = entries.OrderByDescending(entry => entry.Size).Select(entry => _observations[entry.Row].Witness);
        return loudest.Distinct().Take(Tried).Select(witness => Support(effect, slack, witness)).DefaultIfEmpty().Min();
    }

    private double SupportOfDistrusted(int row, double shift, double shiftError)
    {
        var (error, variance) = _posterior.LeftOut(row);
        var withValve = Blunders.Density(error - shift, variance + (shiftError * shiftError));
        return Math.Log(withValve / Blunders.Density(error, variance));
    }

    /// <summary>The ratio of two normal densities, with the valve's true size integrated out.</summary>
    private double SupportOfTrusted(int[] rows, double[] shifts, double[] stretches, double slack)
    {
        var (shift, stretch) = (new SparseVector(rows, shifts), new SparseVector(rows, stretches));
        var sum = new SparseVector(rows, [.. shifts.Zip(stretches, (one, other) => one + other)]);
        var shiftSquared = _posterior.Precision.Weigh(shift);
        var stretchSquared = _posterior.Precision.Weigh(stretch);
        var product = (_posterior.Precision.Weigh(sum) - shiftSquared - stretchSquared) / 2;

        var atStatedSize = shift.Dot(_posterior.Weights) - (shiftSquared / 2);
        var pull = slack * (stretch.Dot(_posterior.Weights) - product);
        var stiffness = 1 + (slack * slack * stretchSquared);
        return atStatedSize + (pull * pull / (2 * stiffness)) - (Math.Log(stiffness) / 2);
    }
}
