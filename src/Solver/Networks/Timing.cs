namespace HydrantDispatch.Solver.Networks;

/// <summary>The model's clock, in seconds.</summary>
public sealed record Timing
{
    public const int HourS = 3600;
    public const int DayS = 24 * HourS;

    /// <summary>How long its author meant the model to run.</summary>
    public long DurationS { get; init; }

    /// <summary>
    /// The days that it covers. One that stops within the last hour, as at 23:45, has only left out the moment at which
    /// the next day starts.
    /// </summary>
    public long WholeDays => (DurationS + HourS) / DayS;

    /// <summary>The time of day at which the model starts.</summary>
    public long StartClockS { get; internal init; }

    internal long HydraulicStepS { get; init; } = HourS;

    internal long PatternStepS { get; init; } = HourS;

    internal long PatternStartS { get; init; }

    /// <summary>Nothing is reported here, but EPANET ends a step at each report, which moves its tank levels.</summary>
    internal long ReportStepS { get; init; } = HourS;

    internal long RuleStepS { get; init; } = HourS / 10;

    internal long PeriodAt(long timeS) => (timeS + PatternStartS) / PatternStepS;

    internal long ClockAt(long timeS) => (timeS + StartClockS) % DayS;
}
