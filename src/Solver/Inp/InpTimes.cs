using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>The [TIMES] section.</summary>
internal static class InpTimes
{
    public static Timing Read(InpFile file)
    {
        var stated = new Timing { RuleStepS = 0 };
        file.Read("TIMES", line =>
        {
            long Value()
            {
                var last = line.Count - 1;
                var endsInUnit =
                    last > 1
                    && !line.IsNumber(last)
                    && !line.Word(last, "time").Contains(':', StringComparison.Ordinal);
                return (long)(line.Seconds(endsInUnit ? last - 1 : Math.Max(last, 1)) + 0.5);
            }

            Timing Unknown()
            {
                file.Warn(line, "this time setting is unknown and was passed over");
                return stated;
            }

            stated = line switch
            {
                _ when line.Has(0, "DURA") => stated with { DurationS = Value() },
                _ when line.Has(0, "HYDR") => stated with { HydraulicStepS = Value() },
                _ when line.Has(0, "RULE") => stated with { RuleStepS = Value() },
                _ when line.Has(0, "STAR") => stated with { StartClockS = Value() % Timing.DayS },
                _ when line.Has(0, "PATT") && line.Has(1, "TIME") => stated with { PatternStepS = Value() },
                _ when line.Has(0, "PATT") && line.Has(1, "STAR") => stated with { PatternStartS = Value() },
                _ when line.Has(0, "REPO") && line.Has(1, "TIME") => stated with { ReportStepS = Value() },
                _ when line.Has(0, "REPO") || line.Has(0, "QUAL") || line.Has(0, "STAT") || line.Has(0, "MINI") =>
                    stated,
                _ => Unknown(),
            };
        });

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
