using System.Text.Json.Serialization;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Calibration;
using HydrantDispatch.Worker.Catalog.Measurements;

namespace HydrantDispatch.Worker.Catalog.Calibrations;

/// <summary>One flow test, beside what the model said before the fit and says after it.</summary>
/// <param name="TestId">Where it is stored.</param>
/// <param name="Line">Where it was read from a file.</param>
/// <param name="FlowHydrantId">Null where the water was drawn at the gauge's own hydrant.</param>
internal sealed record ReportedTest(
    int? TestId,
    int? Line,
    string HydrantId,
    string? FlowHydrantId,
    DateTimeOffset? TestedAt,
    double FlowLpm,
    PressureComparison? Static,
    PressureComparison Residual,
    EvidenceVerdict Verdict,
    GeoPoint? Location = null
)
{
    /// <summary>Today's, where the API serves the report.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Address { get; init; }
}

/// <summary>One logger's hourly means, and their mean distance from the model before the fit and after it.</summary>
internal sealed record ReportedLogger(string Site, int Hours, int Distrusted, double? BeforeM, double? AfterM);

/// <param name="Chance">From 0 to 1.</param>
/// <param name="Seems">"shut" or "throttled".</param>
/// <param name="Fitted">Whether the calibrated model has it so. Otherwise it only widens the margins.</param>
internal sealed record ReportedValve(
    string LinkId,
    double Chance,
    string Seems,
    bool Fitted,
    GeoPoint? Location = null
);

/// <param name="Gain">The share, from 0 to 1, of the doubt about fire pressures that a test would remove.</param>
internal sealed record HydrantToTest(string HydrantId, double Gain, GeoPoint? Location = null)
{
    /// <summary>Today's, where the API serves the report.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Address { get; init; }
}

/// <summary>What a calibration found. It is printed, stored with its version, and served.</summary>
internal sealed record CalibrationReport
{
    /// <summary>Null for a model that is not stored.</summary>
    public string? Network { get; init; }

    /// <summary>The utility's own version, which was fitted.</summary>
    public int? FromVersion { get; init; }

    /// <summary>The version that holds the fit; null unless it was applied.</summary>
    public int? Version { get; init; }

    public DateTimeOffset? CalibratedAt { get; init; }

    /// <summary>Null where there was too little evidence to hold any out.</summary>
    public required HeldOutError? HeldOut { get; init; }

    public required FittedValues Values { get; init; }

    public required IReadOnlyList<ReportedTest> Tests { get; init; }

    public required IReadOnlyList<ReportedLogger> Loggers { get; init; }

    public required IReadOnlyList<ReportedValve> Suspects { get; init; }

    public required IReadOnlyList<HydrantToTest> TestNext { get; init; }

    public static CalibrationReport Of(CalibrationResult result, IReadOnlyList<SitedTest> tests) =>
        new()
        {
            HeldOut = result.HeldOut,
            Values = result.Values,
            Tests = [.. tests.Zip(result.Tests, Describe)],
            Loggers = [.. result.Pressures.GroupBy(outcome => outcome.Reading.Site).Select(Describe)],
            Suspects = [.. result.Suspects.Select(Describe)],
            TestNext =
            [
                .. result.SuggestedTests.Select(one => new HydrantToTest(one.HydrantId, Math.Round(one.Gain, 4))),
            ],
        };

    private static ReportedTest Describe(SitedTest test, TestOutcome outcome) =>
        new(
            test.Id,
            test.Id is null ? test.Row.Line : null,
            outcome.Test.GaugeHydrant,
            test.Flowing == test.Gauge ? null : outcome.Test.FlowHydrant,
            test.Row.At?.Instant,
            test.Row.FlowLpm,
            outcome.Static is null ? null : Rounded(outcome.Static),
            Rounded(outcome.Residual),
            outcome.Verdict
        );

    private static ReportedLogger Describe(IGrouping<LoggerSite, LoggedOutcome> hours)
    {
        double? MeanError(Func<PressureComparison, double?> predicted) =>
            Rounded(hours.Average(hour => Distance(predicted(hour.Pressure), hour.Pressure.MeasuredM)));

        return new ReportedLogger(
            hours.Key.Id,
            hours.Count(),
            hours.Count(hour => hour.Verdict == EvidenceVerdict.Distrusted),
            MeanError(pressure => pressure.BeforeM),
            MeanError(pressure => pressure.AfterM)
        );
    }

    private static ReportedValve Describe(SuspectValve valve) =>
        new(
            valve.LinkId,
            Math.Round(valve.Chance, 3),
            valve.LossCoefficient is null ? "shut" : "throttled",
            valve.IsFitted
        );

    private static double? Distance(double? predictedM, double measuredM) =>
        predictedM is { } known ? Math.Abs(known - measuredM) : null;

    private static PressureComparison Rounded(PressureComparison pressure) =>
        new(Math.Round(pressure.MeasuredM, 2), Rounded(pressure.BeforeM), Rounded(pressure.AfterM));

    private static double? Rounded(double? metres) => metres is { } known ? Math.Round(known, 2) : null;
}
