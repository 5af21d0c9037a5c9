using HydrantDispatch.Solver.Calibration.Algebra;
using HydrantDispatch.Solver.Calibration.Unknowns;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Sensitivity;

namespace HydrantDispatch.Solver.Calibration.Fitting;

/// <summary>A gauge at one moment, with a hydrant open or none.</summary>
/// <param name="ThroughBarrel">Whether the gauge is on the open hydrant itself.</param>
internal readonly record struct Gauging(int Node, long TimeS, Draw? Draw = null, bool ThroughBarrel = false)
{
    /// <summary>Whether it is one of a logger's series, which sees the fluctuations of its moment.</summary>
    public bool IsLogged { get; init; }

    /// <summary>The loss in branch and barrel that the gauge feels, as a multiple of that at 1,000 L/min.</summary>
    public double BarrelLoad => ThroughBarrel ? Math.Pow(Draw!.Value.FlowLpm / 1000, 2) : 0;
}

/// <summary>What a gauge should read under one estimate, and how that would change.</summary>
/// <param name="PressureM">Null where the gauge is cut off, or its solve gave up.</param>
/// <param name="Gradient">Metres for a unit of each cause.</param>
/// <param name="Exposures">The links in which a valve would matter to it.</param>
internal sealed record Prediction(Estimate Estimate, double? PressureM, SparseVector Gradient, Exposure[] Exposures)
{
    // The curvature that a gradient may miss: some centimetres, and a share of the gauge's greatest slope.
    private const double CurvatureM = 0.03;
    private const double CurvatureShare = 0.02;

    /// <summary>The pressure under an estimate near its own, by the gradient. A dry gauge reads zero.</summary>
    public double Under(Estimate other) => (PressureM ?? 0) + Changes(other).Sum(cause => cause.SlopeM * cause.By);

    /// <summary>What the fluctuations add. They are no part of a model that can be solved.</summary>
    public double FluctuationM(Estimate other)
    {
        double Of(int cause, int entry) =>
            other.Causes.KindOf(cause) == CauseKind.Fluctuation ? Gradient.Values[entry] * other.Values[cause] : 0;

        return Gradient.Indices.Select(Of).Sum();
    }

    /// <summary>Whether <see cref="Under"/> is as good as a new solve. Late in a fit it is, for most gauges.</summary>
    /// <param name="origins">See <see cref="Adjuster.Origins"/>.</param>
    public bool HoldsFor(Estimate other, int[] origins)
    {
        var hasNewValves = other.Restrictions != Estimate.Restrictions;
        if (
            PressureM is null
            || (hasNewValves && Exposures.Any(one => other.Restrictions.ContainsKey(origins[one.Link])))
        )
        {
            return false;
        }

        var (curvatureM, steepestM) = (0.0, 0.0);
        foreach (var (kind, slopeM, by) in Changes(other).Where(cause => cause.Kind != CauseKind.Barrel))
        {
            // Causes act through their exponentials, but for heads, which act almost in proportion.
            var bend = kind == CauseKind.Head ? 0.05 : 1;
            curvatureM += bend * Math.Abs(slopeM) * by * by;
            steepestM = Math.Max(steepestM, bend * Math.Abs(slopeM));
        }

        return curvatureM < CurvatureM + (CurvatureShare * steepestM);
    }

    private IEnumerable<(CauseKind Kind, double SlopeM, double By)> Changes(Estimate other)
    {
        for (var entry = 0; entry < Gradient.Count; entry++)
        {
            var cause = Gradient.Indices[entry];
            var kind = other.Causes.KindOf(cause);
            if (kind != CauseKind.Fluctuation)
            {
                yield return (kind, Gradient.Values[entry], other.Values[cause] - Estimate.Values[cause]);
            }
        }
    }
}
