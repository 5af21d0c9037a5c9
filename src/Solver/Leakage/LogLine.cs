namespace HydrantDispatch.Solver.Leakage;

/// <summary>Q = k Pⁿ as a straight line through the logarithms of quiet flows.</summary>
/// <param name="SlopeError">The standard error of the slope, which is n.</param>
internal sealed record LogLine(double Intercept, double Slope, double SlopeError)
{
    /// <summary>A step this many standard errors from the line is not on it.</summary>
    public const double MostMisfit = 3;

    /// <summary>Use explains a step above the line, and nothing usual explains one below it.</summary>
    private const double MostMisfitBelow = 6;

    /// <summary>
    /// Tries the line through every two steps, and fits the steps that lie on the one which explains the test best.
    /// </summary>
    /// <param name="steps">At least two, at different pressures.</param>
    public static (LogLine Line, QuietFlow[] On) Under(QuietFlow[] steps)
    {
        var pairs = steps.SelectMany((one, index) => steps[..index].Select(other => Through([one, other])));
        var best = pairs.MinBy(line => steps.Sum(line.Cost))!;
        var on = Array.FindAll(steps, step => Math.Abs(best.Misfit(step)) <= MostMisfit);
        return (Through(on), on);
    }

    /// <summary>In standard errors; positive above the line.</summary>
    public double Misfit(QuietFlow step) =>
        (step.LogFlow - Intercept - (Slope * step.LogPressure)) / Math.Sqrt(step.Variance);

    /// <summary>Weighted least squares. The error grows where the steps scatter more than they should.</summary>
    private static LogLine Through(QuietFlow[] steps)
    {
        double Sum(Func<QuietFlow, double> term) => steps.Sum(step => term(step) / step.Variance);

        var meanX = Sum(step => step.LogPressure) / Sum(_ => 1);
        var meanY = Sum(step => step.LogFlow) / Sum(_ => 1);
        var leverage = Sum(step => Math.Pow(step.LogPressure - meanX, 2));
        var slope = Sum(step => (step.LogPressure - meanX) * (step.LogFlow - meanY)) / leverage;
        var line = new LogLine(meanY - (slope * meanX), slope, SlopeError: 0);

        var scatter = steps.Sum(step => Math.Pow(line.Misfit(step), 2)) / Math.Max(steps.Length - 2, 1);
        return line with { SlopeError = Math.Sqrt(Math.Max(scatter, 1) / leverage) };
    }

    private double Cost(QuietFlow step) => Math.Pow(Math.Clamp(Misfit(step), -MostMisfitBelow, MostMisfit), 2);
}
