using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>Head lost along a link at its present flow, and how fast that grows with flow (s/m²).</summary>
internal readonly record struct Loss(double HeadM, double Gradient);

/// <summary>Losses other than wall friction.</summary>
internal static class Losses
{
    /// <summary>Every edge loses this much per unit of flow, so that still water has a finite conductance.</summary>
    public const double LeastGradient = 1e-6;

    /// <summary>
    /// A shut link is a huge resistance, EPANET's 10⁸ s/ft². The heads of a part that is cut off then plunge
    /// if it wants water, which is what reopens a check valve or a pump that can feed it.
    /// </summary>
    public const double ShutGradient = 1e8 * UsUnits.Foot / UsUnits.CubicFoot;

    /// <summary>The same resistance, in metres per (m³/s)².</summary>
    private const double ShutCoefficient = ShutGradient / UsUnits.CubicFoot;

    public static Loss Shut(double flowM3s) => new(ShutGradient * flowM3s, ShutGradient);

    public static Loss Quadratic(double coefficient, double flowM3s)
    {
        var perFlow = coefficient * Math.Abs(flowM3s);
        return new((perFlow + LeastGradient) * flowM3s, (2 * perFlow) + LeastGradient);
    }

    /// <summary>Metres lost per (m³/s)², from a number of velocity heads.</summary>
    public static double OfFittings(double velocityHeads, double diameterM) =>
        0.02517 / UsUnits.Foot * velocityHeads / (diameterM * diameterM * diameterM * diameterM);

    /// <summary>
    /// Metres lost per (m³/s)² in a valve that is not regulating: set to a position, or else wide open.
    /// </summary>
    public static double OfValve(Valve valve, Operation operation)
    {
        var open = OfFittings(valve.MinorLoss, valve.DiameterM);
        return valve.Kind switch
        {
            ValveKind.Throttle when operation.HasSetting => OfFittings(Math.Max(operation.Setting, 0), valve.DiameterM),
            ValveKind.Positional when operation.Setting <= 0 => ShutCoefficient,
            ValveKind.Positional when operation.Setting < 100 => OfPartlyOpen(open, valve.Curve, operation.Setting),
            _ => open,
        };
    }

    private static double OfPartlyOpen(double wideOpen, Curve? curve, double percentOpen)
    {
        var capacity = Math.Clamp(PercentCapacity(curve, percentOpen) / 100, 1e-6, 1);
        return Math.Min(wideOpen / Math.Pow(capacity, 2), ShutCoefficient);
    }

    /// <summary>A valve's curve is taken to run from shut at 0 to full capacity at 100.</summary>
    private static double PercentCapacity(Curve? curve, double percentOpen)
    {
        if (curve is null)
        {
            return percentOpen;
        }

        if (percentOpen < curve.X[0])
        {
            return curve.Y[0] * percentOpen / curve.X[0];
        }

        if (percentOpen > curve.X[^1])
        {
            var beyond = (percentOpen - curve.X[^1]) / (100 - curve.X[^1]);
            return double.Lerp(curve.Y[^1], 100, beyond);
        }

        return curve.YAt(percentOpen);
    }
}
