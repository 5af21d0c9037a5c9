namespace HydrantDispatch.Solver.Calibration.Fitting;

/// <summary>
/// An observation is either sound, with a normal error, or a blunder that can be almost anything: a wrong unit,
/// a wrong hydrant, a slip of the pen. Errors here are in an observation's standard errors.
/// </summary>
internal static class Blunders
{
    private const double Share = 0.04;
    private const double TypicalSize = 15;

    /// <summary>The chance that an observation is sound, given its distance from what the others predict.</summary>
    public static double Trust(double error, double variance) => Sound(error, variance) / Density(error, variance);

    public static double Density(double error, double variance)
    {
        var size = TypicalSize + Math.Sqrt(variance);
        var cauchy = size / (Math.PI * ((size * size) + (error * error)));
        return Sound(error, variance) + (Share * cauchy);
    }

    private static double Sound(double error, double variance) =>
        (1 - Share) * Math.Exp(-error * error / (2 * variance)) / Math.Sqrt(Math.Tau * variance);
}
