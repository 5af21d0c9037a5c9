namespace HydrantDispatch.Solver.Calibration.Fitting;

/// <summary>
/// An observation is either sound, with a normal error, or a blunder that can be almost anything: a wrong unit,
/// a wrong hydrant, a slip of the pen. Errors here are in an observation's standard errors.
/// </summary>
internal static class Blunders
{
    private const double Share = 0.04;
    private const double TypicalSize = 15;

    /// <summary>A wild static pressure may be a wrong elevation, which leaves the drop sound, or a slip.</summary>
    private const double ShareIfTainted = 0.5;

    /// <summary>The chance that an observation is sound, given its distance from what the others predict.</summary>
    /// <param name="isTainted">Whether it rests on a reading that is distrusted.</param>
    public static double Trust(double error, double variance, bool isTainted)
    {
        var share = isTainted ? ShareIfTainted : Share;
        var sound = (1 - share) * Normal(error, variance);
        return sound / (sound + (share * Cauchy(error, variance)));
    }

    public static double Density(double error, double variance) =>
        ((1 - Share) * Normal(error, variance)) + (Share * Cauchy(error, variance));

    private static double Normal(double error, double variance) =>
        Math.Exp(-error * error / (2 * variance)) / Math.Sqrt(Math.Tau * variance);

    private static double Cauchy(double error, double variance)
    {
        var size = TypicalSize + Math.Sqrt(variance);
        return size / (Math.PI * ((size * size) + (error * error)));
    }
}
