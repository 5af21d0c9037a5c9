using HydrantDispatch.Solver.Rating;

namespace HydrantDispatch.Solver.Leakage;

public enum StepVerdict
{
    Fitted,

    /// <summary>Its least flow is above the curve of the others, so water was in use throughout.</summary>
    InUse,

    /// <summary>Its least flow is below the curve of the others, which use cannot explain.</summary>
    TooLow,

    /// <summary>The meter often read zero, so the leakage is below its range.</summary>
    NoFlow,
}

/// <param name="FlowLpm">While no water was in use; null where the meter could not tell.</param>
/// <param name="QuietReadings">Those from which that flow comes.</param>
public sealed record PressureStep(
    double PressureM,
    double? FlowLpm,
    int Readings,
    int QuietReadings,
    StepVerdict Verdict
);

/// <summary>The test cannot tell the exponent. The message says why.</summary>
public sealed class StepTestException(string message) : Exception(message);

/// <summary>
/// Leakage against pressure, Q = k Pⁿ, from a night step test (Ariyoshi, Koizumi and others, 2009, section 3). They
/// picked each step's steady least flow by eye. Here <see cref="QuietFlow"/> does that, and <see cref="LogLine"/>
/// leaves out a step that was never quiet. Use that stays the same all night cannot be told from leakage.
/// </summary>
/// <param name="Coefficient">k, for Q in L/min and P in MPa.</param>
/// <param name="ExponentMargin">The true exponent should be within this of the fitted one 19 times in 20.</param>
public sealed record StepTest(
    double Coefficient,
    double Exponent,
    double ExponentMargin,
    IReadOnlyList<PressureStep> Steps
)
{
    private const double MetresPerMegapascal = Standards.MetresPerMegapascal;

    /// <summary>Of the highest pressure over the lowest.</summary>
    private const double LeastRange = 1.1;

    private const double AmpleRange = 1.3;
    private const double MostExponent = 10;
    private const double AmpleMargin = 0.25;
    private const double AmpleQuietShare = 0.2;
    private const double MostZeroShare = 0.1;

    /// <summary>Each fit lets the next compare the readings within a step better.</summary>
    private const int Rounds = 4;

    /// <summary>Why the result should be doubted; empty for a sound test.</summary>
    public IReadOnlyList<string> Warnings => [.. Doubts()];

    /// <param name="readings">At least one, best in order of time.</param>
    /// <exception cref="StepTestException">The test cannot tell the exponent.</exception>
    public static StepTest Fit(IReadOnlyList<StepReading> readings)
    {
        var steps = PressureSteps.Of(readings);
        RequireRange(steps.Select(MeanPressureM), "the pressure hardly changes");
        var flowing = steps.FindAll(step => step.Count(one => one.FlowLpm <= 0) <= MostZeroShare * step.Length);
        if (flowing.Count < 2)
        {
            throw new StepTestException("the flow is often zero, so there is no leakage that this meter can measure");
        }

        var resolutionLpm = ResolutionLpm(readings);
        var metered = flowing.ConvertAll(step => Array.FindAll(step, reading => reading.FlowLpm > 0));
        QuietFlow[] QuietAt(double exponent) =>
            [.. metered.Select(step => QuietFlow.Of(step, exponent, resolutionLpm))];

        var quiet = QuietAt(exponent: 1);
        for (var round = 1; round < Rounds; round++)
        {
            quiet = QuietAt(LogLine.Under(quiet).Line.Slope);
        }

        var (line, fitted) = LogLine.Under(quiet);
        RequireRange(fitted.Select(step => Math.Exp(step.LogPressure)), "the quiet steps are too close together");
        var margin = 2 * line.SlopeError;
        if (line.Slope <= margin || line.Slope > MostExponent)
        {
            throw new StepTestException(
                $"the least flow does not rise with the pressure as leaks do (n = {line.Slope:0.0} ± {margin:0.0}). "
                    + "Water may have been in use throughout, or the block was not closed"
            );
        }

        PressureStep Describe(StepReading[] step, QuietFlow flow)
        {
            var offLine = line.Misfit(flow) > 0 ? StepVerdict.InUse : StepVerdict.TooLow;
            var verdict = fitted.Contains(flow) ? StepVerdict.Fitted : offLine;
            return new(Math.Exp(flow.LogPressure), Math.Exp(flow.LogFlow), step.Length, flow.Count, verdict);
        }

        var dry = steps
            .Except(flowing)
            .Select(step => new PressureStep(MeanPressureM(step), null, step.Length, 0, StepVerdict.NoFlow));
        var described = flowing.Zip(quiet, Describe).Concat(dry).OrderBy(step => step.PressureM);
        var coefficient = Math.Exp(line.Intercept) * Math.Pow(MetresPerMegapascal, line.Slope);
        return new StepTest(coefficient, line.Slope, margin, [.. described]);
    }

    private static double MeanPressureM(StepReading[] step) => step.Average(reading => reading.PressureM);

    private static void RequireRange(IEnumerable<double> pressuresM, string cause)
    {
        double[] all = [.. pressuresM];
        var (lowest, highest) = (all.Min() / MetresPerMegapascal, all.Max() / MetresPerMegapascal);
        if (highest < LeastRange * lowest)
        {
            throw new StepTestException(
                $"{cause} ({lowest:0.000} to {highest:0.000} MPa). Test at four pressures, such as 0.20 to 0.35 MPa"
            );
        }
    }

    private static double ResolutionLpm(IEnumerable<StepReading> readings)
    {
        double[] flowsLpm = [.. readings.Select(reading => reading.FlowLpm).Distinct().Order()];
        return flowsLpm.Zip(flowsLpm.Skip(1), (lower, higher) => higher - lower).DefaultIfEmpty().Min();
    }

    private IEnumerable<string> Doubts()
    {
        var fitted = Steps.Where(step => step.Verdict == StepVerdict.Fitted).ToList();
        if (fitted.Count < 3)
        {
            yield return "the fit rests on two steps, so use that lasted through either would go unseen";
        }
        else if (2 * fitted.Count <= Steps.Count)
        {
            yield return $"only {fitted.Count} of the {Steps.Count} steps lie on the curve";
        }

        if (fitted.Sum(step => step.QuietReadings) < AmpleQuietShare * fitted.Sum(step => step.Readings))
        {
            yield return "water was nearly always in use, so the least flows may still hold some";
        }

        var range = fitted[^1].PressureM / fitted[0].PressureM;
        if (range < AmpleRange)
        {
            yield return $"the highest pressure fitted is only {range:0.00} times the lowest";
        }

        if (ExponentMargin > AmpleMargin)
        {
            yield return $"the exponent is known only to ± {ExponentMargin:0.00}; hold each step for longer";
        }

        if (Steps.Any(step => step.Verdict == StepVerdict.NoFlow))
        {
            yield return "the meter often read zero at some steps, and may read low at the others";
        }

        if (Steps.Any(step => step.Verdict == StepVerdict.TooLow))
        {
            yield return "a step has less flow than the curve allows; check the meter, and that the block was closed";
        }

        if (Exponent is < 0.4 or > 3.5)
        {
            yield return "real leaks have exponents of about 0.5 to 3; check the columns, and look for steady use";
        }
    }
}
