namespace HydrantDispatch.Solver.Leakage;

/// <summary>
/// What an area would leak at a target pressure (Ariyoshi, Koizumi and others, 2009, section 4). An area that is below
/// the target would leak more at it, and so has a negative saving.
/// </summary>
/// <param name="LeakageM3d">Q₀, at today's pressure, in m³ a day.</param>
/// <param name="PressureM">P₀, today's mean, above zero.</param>
public sealed record LeakageSaving(double LeakageM3d, double PressureM, double TargetM, double Exponent)
{
    public const double MostRatioWorthActing = 0.8;
    public const double LeastM3dWorthActing = 100;

    public double Ratio => Math.Pow(TargetM / PressureM, Exponent);

    /// <summary>Their equation 5.</summary>
    public double LeakageAtTargetM3d => LeakageM3d * Ratio;

    /// <summary>Their equation 6.</summary>
    public double SavingM3d => LeakageM3d - LeakageAtTargetM3d;

    public bool IsWorthActing => Ratio < MostRatioWorthActing && LeakageM3d >= LeastM3dWorthActing;
}
