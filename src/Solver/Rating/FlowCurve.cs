using HydrantDispatch.Solver.Hydraulics.Kernels;

namespace HydrantDispatch.Solver.Rating;

/// <summary>
/// What is known so far of one hydrant's pressure against its draw, and where to look next. Pressure falls almost
/// in a straight line against flow^1.852, so a secant on that scale needs three or four solves where bisection needs eleven.
/// </summary>
internal sealed class FlowCurve(double? staticPressureM)
{
    public const double CapLpm = 10_000;

    private readonly List<(double FlowLpm, double PressureM)> _points =
    [
        (0, staticPressureM ?? double.NegativeInfinity),
    ];

    /// <summary>How far below the true available flow an answer may be.</summary>
    public static double PrecisionLpm(double flowLpm) => Math.Max(0.01 * flowLpm, 5);

    /// <param name="pressureM">Null, for no pressure that can be trusted, counts as too low.</param>
    public void Add(double flowLpm, double? pressureM) => _points.Add((flowLpm, pressureM ?? double.NegativeInfinity));

    /// <summary>The largest draw that was tried and held, below any that did not.</summary>
    public double AvailableLpm(double thresholdM) => Math.Min(Bracket(thresholdM).Holds, CapLpm);

    /// <summary>The next draw to try; null once one that holds and one that fails are within the precision.</summary>
    public double? NextTrial(double thresholdM)
    {
        var (holds, fails) = Bracket(thresholdM);
        if (holds >= CapLpm || fails - holds <= PrecisionLpm(holds))
        {
            return null;
        }

        // Where a valve holds the pressure, the line is level and meets the threshold nowhere.
        var estimate = Math.Min(Secant(thresholdM), 2 * CapLpm);
        var step = 0.95 * PrecisionLpm(holds);
        var trial =
            _points.Count > 16 || !(estimate >= holds - step && estimate <= fails + step)
                ? (holds + Math.Min(fails, 2 * CapLpm)) / 2
            : estimate < holds + (0.8 * step) ? holds + step
            : estimate - (0.4 * PrecisionLpm(estimate));
        return Math.Min(Math.Clamp(Math.Floor(trial), holds + 1, fails - 1), CapLpm);
    }

    private (double Holds, double Fails) Bracket(double thresholdM)
    {
        var (holds, fails) = (0.0, double.PositiveInfinity);
        foreach (var (flow, pressure) in _points)
        {
            // A low pressure with no draw proves nothing: the draw itself may start a pump or open a valve.
            fails = pressure > thresholdM || flow == 0 ? fails : Math.Min(fails, flow);
        }

        foreach (var (flow, _) in _points)
        {
            holds = flow < fails ? Math.Max(holds, flow) : holds;
        }

        return (holds, fails);
    }

    /// <summary>Through the two points whose pressures are nearest the threshold. NaN where they give no line.</summary>
    private double Secant(double thresholdM)
    {
        if (_points.OrderBy(point => Math.Abs(point.PressureM - thresholdM)).Take(2).ToArray() is not [var a, var b])
        {
            return double.NaN;
        }

        var (xa, xb) = (Math.Pow(a.FlowLpm, HazenWilliams.Exponent), Math.Pow(b.FlowLpm, HazenWilliams.Exponent));
        return Math.Pow(
            xa + ((xb - xa) * (thresholdM - a.PressureM) / (b.PressureM - a.PressureM)),
            1 / HazenWilliams.Exponent
        );
    }
}
