using System.Numerics.Tensors;
using HydrantDispatch.Solver.Calibration.Algebra;

namespace HydrantDispatch.Solver.Calibration.Fitting;

/// <summary>
/// What the observations say of the causes, where they depend on them linearly: a Gaussian process, worked in
/// the space of the observations because there are far fewer of those. Each is judged by what all the others
/// predict for it, and one that is probably a blunder is given so much more variance that it bends nothing.
/// </summary>
internal sealed class Posterior
{
    private const double LeastTrust = 1e-5;
    private const int MostSweeps = 4;

    private readonly SparseVector[] _columns;
    private readonly double[] _causeVariances;
    private readonly double[] _noiseVariances;
    private readonly IReadOnlyDictionary<int, int> _restsOn;

    /// <summary>By row: the variance added for distrust.</summary>
    private readonly double[] _doubts;

    /// <param name="rows">How each observation's score depends on the causes.</param>
    /// <param name="targets">What each row times the causes should come to.</param>
    /// <param name="restsOn">For some rows, another with which it shares a reading.</param>
    /// <param name="earlier">Of the same observations. Judging starts from its verdicts.</param>
    public Posterior(
        IReadOnlyList<SparseVector> rows,
        double[] targets,
        double[] causeVariances,
        double[] noiseVariances,
        IReadOnlyDictionary<int, int> restsOn,
        Posterior? earlier,
        CancellationToken cancellation
    )
    {
        _columns = SparseVector.Transpose(rows, causeVariances.Length);
        (_causeVariances, _noiseVariances, _restsOn) = (causeVariances, noiseVariances, restsOn);
        _doubts = earlier?._doubts.ToArray() ?? new double[rows.Count];

        Precision = ObservedCovariance();
        Precision.Invert(cancellation);
        Weights = Precision.Times(targets);
        JudgeBlunders();
        Mean = CausesOf(Weights);
    }

    /// <summary>The likeliest value of each cause.</summary>
    public double[] Mean { get; }

    /// <summary>The inverse of the observations' covariance.</summary>
    public SymmetricMatrix Precision { get; }

    /// <summary>The precision times the targets.</summary>
    public double[] Weights { get; }

    /// <summary>How far an observation lies from what the others predict, and its variance if it is sound.</summary>
    public (double Error, double Variance) LeftOut(int row)
    {
        var withDoubt = 1 / Precision[row, row];
        return (Weights[row] * withDoubt, Math.Max(withDoubt - _doubts[row], _noiseVariances[row]));
    }

    public bool IsDistrusted(int row) => Trust(row) < 0.5;

    /// <summary>What the mean makes least: the squares of causes and misfits, each over its variance.</summary>
    public double Cost(double[] causes, double[] misfits) =>
        CostOf(causes) + misfits.Select((misfit, row) => misfit * misfit / (_noiseVariances[row] + _doubts[row])).Sum();

    /// <summary>The same with a price on each blunder, to compare fits that distrust different things.</summary>
    public double CostWithBlunders(double[] causes, double[] misfits) =>
        CostOf(causes) - (2 * misfits.Zip(_noiseVariances, Blunders.Density).Sum(Math.Log));

    /// <summary>How the mean would move if something other than the causes shifted the observations so.</summary>
    public double[] Relief(SparseVector shift)
    {
        var dense = new double[_doubts.Length];
        shift.AddTo(dense, -1);
        return CausesOf(Precision.Times(dense));
    }

    /// <summary>The share of a cause's variance that the observations removed.</summary>
    public double Resolved(int cause) => _causeVariances[cause] * Precision.Weigh(_columns[cause]);

    public double StandardError(int cause) => Math.Sqrt(_causeVariances[cause] * Math.Max(1 - Resolved(cause), 0));

    /// <summary>The likeliest noise in an observation, and the share of its variance that is resolved.</summary>
    public (double Noise, double Resolved) NoiseIn(int row) =>
        (_noiseVariances[row] * Weights[row], _noiseVariances[row] * Precision[row, row]);

    /// <summary>The variance that is left in a prediction with this gradient.</summary>
    public double Variance(SparseVector gradient)
    {
        var before = gradient
            .Indices.Zip(gradient.Values, (cause, slope) => slope * slope * _causeVariances[cause])
            .Sum();
        return Math.Max(before - Precision.Weigh(WithObservations(gradient)), 0);
    }

    /// <summary>The covariance that is left between predictions with these gradients.</summary>
    public SymmetricMatrix Covariance(IReadOnlyList<SparseVector> gradients)
    {
        var covariance = new SymmetricMatrix(gradients.Count);
        foreach (var (cause, column) in SparseVector.Transpose(gradients, _columns.Length).Index())
        {
            covariance.AddSquare(column, _causeVariances[cause]);
        }

        var shared = gradients.Select(WithObservations).ToList();
        for (var one = 0; one < shared.Count; one++)
        {
            var weighted = Precision.Times(shared[one]);
            for (var other = 0; other <= one; other++)
            {
                covariance[one, other] -= TensorPrimitives.Dot<double>(weighted, shared[other]);
            }
        }

        return covariance;
    }

    private double CostOf(double[] causes) =>
        causes.Select((value, cause) => value == 0 ? 0 : value * value / _causeVariances[cause]).Sum();

    private double[] CausesOf(double[] weights) =>
        [.. _columns.Select((column, cause) => _causeVariances[cause] * column.Dot(weights))];

    /// <summary>A prediction's covariance with each observation.</summary>
    private double[] WithObservations(SparseVector gradient)
    {
        var covariances = new double[_doubts.Length];
        foreach (var (entry, cause) in gradient.Indices.Index())
        {
            _columns[cause].AddTo(covariances, gradient.Values[entry] * _causeVariances[cause]);
        }

        return covariances;
    }

    private SymmetricMatrix ObservedCovariance()
    {
        var covariance = new SymmetricMatrix(_doubts.Length);
        foreach (var (cause, column) in _columns.Index())
        {
            covariance.AddSquare(column, _causeVariances[cause]);
        }

        for (var row = 0; row < _doubts.Length; row++)
        {
            covariance[row, row] += _noiseVariances[row] + _doubts[row];
        }

        return covariance;
    }

    private double Trust(int row)
    {
        var (error, variance) = LeftOut(row);
        var isTainted = _restsOn.TryGetValue(row, out var other) && IsDistrusted(other);
        return Math.Max(Blunders.Trust(error, variance, isTainted), LeastTrust);
    }

    /// <summary>The worst first, so that a blunder is set aside before its neighbours are judged.</summary>
    private void JudgeBlunders()
    {
        var changed = true;
        for (var sweep = 0; sweep < MostSweeps && changed; sweep++)
        {
            changed = false;
            var surprises = Enumerable.Range(0, _doubts.Length).Select(LeftOut).Select(Surprise).ToList();
            foreach (var row in Enumerable.Range(0, _doubts.Length).OrderByDescending(row => surprises[row]))
            {
                changed |= Rejudge(row);
            }
        }
    }

    private static double Surprise((double Error, double Variance) leftOut) =>
        leftOut.Error * leftOut.Error / leftOut.Variance;

    /// <summary>Gives an observation the doubt that cuts its pull to its trust, by a rank-one update.</summary>
    private bool Rejudge(int row)
    {
        var variance = LeftOut(row).Variance;
        var change = (variance / Trust(row)) - variance - _doubts[row];
        if (Math.Abs(change) < 0.1 * (variance + _doubts[row]))
        {
            return false;
        }

        var column = Precision.Column(row);
        var factor = -change / (1 + (change * column[row]));
        TensorPrimitives.MultiplyAdd(column, factor * Weights[row], Weights, Weights);
        Precision.AddSquare(column, factor);
        _doubts[row] += change;
        return true;
    }
}
