using HydrantDispatch.Solver.Hydraulics.Kernels;

namespace HydrantDispatch.Solver.Rating;

/// <summary>
/// What is known so far of one hydrant's pressure against its draw, and where to look next. Pressure falls almost
/// in a straight line against flow^1.852, so a secant on that scale needs three or four solves where bisection needs
/// eleven.
/// </summary>
internal sealed class FlowCurve(double? staticPressureM)
{
    public const double CapLpm = 10_000;

    /// <summary>A secant that has not closed in by now is given up for bisection.</summary>
    private const int MostPointsForSecant = 16;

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

        var trial = Math.Floor(Aim(thresholdM, holds, fails));
        var withinBracket = Math.Clamp(trial, holds + 1, fails - 1);
        return Math.Min(withinBracket, CapLpm);
    }

    /// <summary>Just under the estimate, so that it holds; once that is known, just over, so that it fails.</summary>
    private double Aim(double thresholdM, double holds, double fails)
    {
        // Where a valve holds the pressure, the line is level and meets the threshold nowhere.
        var estimate = Math.Min(Secant(thresholdM), 2 * CapLpm);
        var step = 0.95 * PrecisionLpm(holds);
        var isPlausible = estimate >= holds - step && estimate <= fails + step;
        if (!isPlausible || _points.Count > MostPointsForSecant)
        {
            return (holds + Math.Min(fails, 2 * CapLpm)) / 2;
        }

        var isNearlyFound = estimate < holds + (0.8 * step);
        return isNearlyFound ? holds + step : estimate - (0.4 * PrecisionLpm(estimate));
    }

    /// <summary>The least flow that failed, and the largest tried below it.</summary>
    private (double Holds, double Fails) Bracket(double thresholdM)
    {
        var fails = double.PositiveInfinity;
        foreach (var (flow, pressure) in _points)
        {
            // A low pressure with no draw proves nothing: the draw itself may start a pump or open a valve.
            var held = pressure > thresholdM;
            if (!held && flow != 0)
            {
                fails = Math.Min(fails, flow);
            }
        }

        var holds = 0.0;
        foreach (var (flow, _) in _points)
        {
            if (flow < fails)
            {
                holds = Math.Max(holds, flow);
            }
        }

        return (holds, fails);
    }

    /// <summary>
    /// Through the two points whose pressures are nearest the threshold. NaN where they give no line.
    /// </summary>
    private double Secant(double thresholdM)
    {
        double GapM((double FlowLpm, double PressureM) point) => Math.Abs(point.PressureM - thresholdM);

        var a = (FlowLpm: double.NaN, PressureM: double.NegativeInfinity);
        var b = a;
        foreach (var point in _points)
        {
            if (GapM(point) < GapM(a))
            {
                (a, b) = (point, a);
            }
            else if (GapM(point) < GapM(b))
            {
                b = point;
            }
        }

        var scaledA = Math.Pow(a.FlowLpm, HazenWilliams.Exponent);
        var scaledB = Math.Pow(b.FlowLpm, HazenWilliams.Exponent);
        var beyondA = (scaledB - scaledA) * (thresholdM - a.PressureM) / (b.PressureM - a.PressureM);
        return Math.Pow(scaledA + beyondA, 1 / HazenWilliams.Exponent);
    }
}
