namespace HydrantDispatch.Solver.ServiceLines;

/// <summary>
/// Friction in a service line, as Japanese utilities work it out: by Weston's formula up to 50 mm, and by
/// Hazen-Williams, with the constants of that practice, above.
/// </summary>
internal static class LineFriction
{
    private const double WidestWestonMm = 50;
    private const double Gravity = 9.8;

    public static double VelocityMs(double diameterMm, double flowLpm)
    {
        var areaM2 = Math.PI / 4 * Math.Pow(diameterMm / 1000, 2);
        return flowLpm / 60_000 / areaM2;
    }

    /// <summary>The head lost in each metre.</summary>
    /// <param name="roughness">Hazen-Williams C, which Weston's formula does without.</param>
    public static double Gradient(double diameterMm, double flowLpm, double roughness)
    {
        if (flowLpm == 0)
        {
            return 0;
        }

        return diameterMm <= WidestWestonMm
            ? Weston(diameterMm / 1000, VelocityMs(diameterMm, flowLpm))
            : HazenWilliams(diameterMm / 1000, flowLpm / 60_000, roughness);
    }

    private static double Weston(double diameterM, double velocityMs)
    {
        var frictionFactor = 0.0126 + ((0.01739 - (0.1087 * diameterM)) / Math.Sqrt(velocityMs));
        var velocityHeadM = velocityMs * velocityMs / (2 * Gravity);
        return frictionFactor / diameterM * velocityHeadM;
    }

    private static double HazenWilliams(double diameterM, double flowM3s, double roughness) =>
        10.666 * Math.Pow(roughness, -1.85) * Math.Pow(diameterM, -4.87) * Math.Pow(flowM3s, 1.85);
}
