using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>The [TIMES] section.</summary>
internal static class InpTimes
{
    /// <summary>Settings for reports and for water quality.</summary>
    private static readonly string[] PassedOver = ["REPO", "QUAL", "STAT", "MINI"];

    public static Timing Read(InpFile file)
    {
        var stated = new Timing { RuleStepS = 0 };
        file.Read("TIMES", line =>
        {
            if (With(stated, line) is { } changed)
            {
                stated = changed;
            }
            else if (!PassedOver.Any(keyword => line.Has(0, keyword)))
            {
                file.Warn(line, "this time setting is unknown and was passed over");
            }
        });
        return WithUsableSteps(stated);
    }

    /// <summary>Null where the line sets nothing that the hydraulics use.</summary>
    private static Timing? With(Timing timing, InpLine line) =>
        line switch
        {
            _ when line.Has(0, "DURA") => timing with { DurationS = Seconds(line) },
            _ when line.Has(0, "HYDR") => timing with { HydraulicStepS = Seconds(line) },
            _ when line.Has(0, "RULE") => timing with { RuleStepS = Seconds(line) },
            _ when line.Has(0, "STAR") => timing with { StartClockS = Seconds(line) % Timing.DayS },
            _ when line.Has(0, "PATT") && line.Has(1, "TIME") => timing with { PatternStepS = Seconds(line) },
            _ when line.Has(0, "PATT") && line.Has(1, "STAR") => timing with { PatternStartS = Seconds(line) },
            _ when line.Has(0, "REPO") && line.Has(1, "TIME") => timing with { ReportStepS = Seconds(line) },
            _ => null,
        };

    /// <summary>The time with which a line ends, to the nearest second.</summary>
    public static long Seconds(InpLine line)
    {
        var last = line.Count - 1;
        var endsInUnit =
            last > 1 && !line.IsNumber(last) && !line.Word(last, "time").Contains(':', StringComparison.Ordinal);
        var word = endsInUnit ? last - 1 : Math.Max(last, 1);
        return (long)(line.Seconds(word) + 0.5);
    }

    /// <summary>Fills in the steps that were not stated, and shortens those that would pass over another.</summary>
    private static Timing WithUsableSteps(Timing stated)
    {
        static long Or(long step, long fallback) => step > 0 ? step : fallback;

        var pattern = Or(stated.PatternStepS, Timing.HourS);
        var report = Or(stated.ReportStepS, pattern);
        var hydraulic = Math.Min(Or(stated.HydraulicStepS, Timing.HourS), Math.Min(pattern, report));
        var rule = Math.Clamp(Or(stated.RuleStepS, hydraulic / 10), 1, hydraulic);
        return stated with
        {
            PatternStepS = pattern,
            ReportStepS = report,
            HydraulicStepS = hydraulic,
            RuleStepS = rule,
        };
    }
}
