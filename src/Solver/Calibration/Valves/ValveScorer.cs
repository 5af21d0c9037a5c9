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
    /// <summary>The share by which a valve's effect may be misjudged, where its size is not known.</summary>
    public const double EstimatedSlack = 0.35;

    /// <summary>Smaller shifts are left out of an effect.</summary>
    private const double NegligibleErrors = 0.1;

    private const double PlainErrors = 2.5;

    private readonly Comparison _comparison;
    private readonly Posterior _posterior;
    private readonly IReadOnlyList<Observation> _observations;
    private readonly bool[] _isDistrusted;
    private readonly double[] _scores;
    private readonly double[] _negligibleM;
    private readonly double[] _changesM;

    /// <summary>By gauging: its weight in each observation.</summary>
    private readonly List<(int Row, double Weight)>[] _uses;

    public ValveScorer(Comparison comparison, Posterior posterior)
    {
        (_comparison, _posterior, _observations) = (comparison, posterior, comparison.Observations.All);
        _isDistrusted = [.. Enumerable.Range(0, _observations.Count).Select(posterior.IsDistrusted)];
        _scores = [.. _observations.Zip(comparison.ValuesM, (observation, valueM) => observation.Score(valueM))];
        _negligibleM =
        [
            .. _observations.Zip(comparison.ValuesM, (observation, valueM) =>
                NegligibleErrors / observation.Slope(valueM)
            ),
        ];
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

        var (rows, shifts, stretches) = (new List<int>(), new List<double>(), new List<double>());
        for (var row = 0; row < _changesM.Length; row++)
        {
            if (Math.Abs(_changesM[row]) > _negligibleM[row])
            {
                var (observation, afterM) = (_observations[row], _comparison.ValuesM[row] + _changesM[row]);
                rows.Add(row);
                shifts.Add(observation.Score(afterM) - _scores[row]);
                stretches.Add(_changesM[row] * observation.Slope(afterM));
            }
        }

        Array.Clear(_changesM);
        int[] indices = [.. rows];
        return new ValveEffect(new SparseVector(indices, [.. shifts]), new SparseVector(indices, [.. stretches]));
    }

    /// <summary>The logarithm of how much likelier the observations are with the valve than without.</summary>
    /// <param name="slack">The share by which its effect may be misjudged.</param>
    public double Support(ValveEffect effect, double slack)
    {
        var ofDistrusted = 0.0;
        var (shifts, stretches) = (effect.Shift.Values.ToArray(), effect.Stretch.Values.ToArray());
        foreach (var (entry, row) in effect.Shift.Indices.Index().Where(entry => _isDistrusted[entry.Item]))
        {
            ofDistrusted += SupportOfDistrusted(row, shifts[entry], slack * stretches[entry]);
            (shifts[entry], stretches[entry]) = (0, 0);
        }

        return ofDistrusted + SupportOfTrusted(effect.Shift.Indices, shifts, stretches, slack);
    }

    /// <summary>Whether two tests or loggers would plainly feel it, so that one blunder cannot be its cause.</summary>
    public bool HasTwoWitnesses(ValveEffect effect)
    {
        var plain = effect.Shift.Indices.Where((_, entry) => Math.Abs(effect.Shift.Values[entry]) > PlainErrors);
        return plain.DistinctBy(row => _observations[row].Witness).Skip(1).Any();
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
