using HydrantDispatch.Solver.Calibration;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Supply;
using HydrantDispatch.Worker.Catalog.Measurements;

namespace HydrantDispatch.Worker.Catalog.Calibrations;

/// <summary>A utility's own model and what was measured on it, whether they were stored or came from files.</summary>
/// <param name="Inp">The text from which the network was read.</param>
internal sealed record CalibrationInput(
    string Inp,
    Network Network,
    IReadOnlyList<HydrantTap> Taps,
    ModelCalendar Calendar,
    IReadOnlyList<SitedTest> Tests,
    IReadOnlyList<SitedLogger> Loggers
)
{
    /// <summary>Older readings of a logger were made under other demands and settings.</summary>
    public static readonly TimeSpan LatestLogged = TimeSpan.FromDays(28);

    /// <summary>A test with no date is taken to have been made at noon on a working day.</summary>
    private static readonly DateTime UndatedTest = new(2026, 1, 7, 12, 0, 0);

    public bool HasEvidence => Tests.Count + Loggers.Count > 0;

    /// <param name="now">From which the age of the evidence is counted, in whole days.</param>
    public CalibrationResult Fit(
        TimeZoneInfo zone,
        DateTimeOffset now,
        Action<CalibrationProgress>? progress,
        CancellationToken cancellation
    )
    {
        // A test at a junction is one at a hydrant that sits on it.
        var taps = Taps.ToDictionary(tap => tap.Id);
        string HydrantAt(Site site)
        {
            var isFree = !taps.TryGetValue(site.Id, out var namesake) || namesake.TapJunction == site.Id;
            var id = site.IsJunction && !isFree ? $"junction {site.Id}" : site.Id;
            taps.TryAdd(id, new HydrantTap(id, site.Id, null, null));
            return id;
        }

        var undated = Moment.At(new DateTimeOffset(UndatedTest, zone.GetUtcOffset(UndatedTest)));
        var tests = Tests.Select(test => new FlowTest(
            test.Row.Site,
            HydrantAt(test.Gauge),
            HydrantAt(test.Flowing),
            test.Row.StaticM,
            test.Row.ResidualM,
            test.Row.FlowLpm,
            ToHalfHour(TimeOf(test.Row.At ?? undated)),
            AgeOf(test.Row.At, now)
        ));
        var evidence = new FieldEvidence([.. tests], [.. Loggers.SelectMany(logger => HourlyMeans(logger, now))]);
        return Calibrator.Fit(new TappedNetwork(Network, [.. taps.Values]), evidence, progress, cancellation);
    }

    private static TimeSpan AgeOf(Moment? at, DateTimeOffset now)
    {
        var days = (now.UtcDateTime.Date - at?.Instant?.UtcDateTime.Date)?.TotalDays ?? 0;
        return TimeSpan.FromDays(Math.Max(days, 0));
    }

    /// <summary>Each different time costs the fit a state of its own, so an hour has only two.</summary>
    private static long ToHalfHour(long timeS)
    {
        var intoHourS = timeS % Timing.HourS;
        return timeS - intoHourS + (intoHourS < Timing.HourS / 4 ? 0 : Timing.HourS / 2);
    }

    private long TimeOf(Moment at) => at.Instant is { } instant ? Calendar.TimeAt(instant) : at.Seconds;

    /// <summary>All the readings that fall in the same hour of the model, whatever their day, give one mean.</summary>
    private IEnumerable<LoggedPressure> HourlyMeans(SitedLogger logger, DateTimeOffset now)
    {
        var site = new LoggerSite(logger.Site.Id, IsHydrant: !logger.Site.IsJunction);
        var end = logger.Quarters[^1].At;
        var latest = logger.Quarters.Where(quarter => end.Seconds - quarter.At.Seconds < LatestLogged.TotalSeconds);
        var timed = latest.Select(quarter => (TimeS: TimeOf(quarter.At), quarter.MeanM));
        foreach (var hour in timed.GroupBy(quarter => quarter.TimeS / Timing.HourS).OrderBy(hour => hour.Key))
        {
            var timeS = ToHalfHour((long)hour.Average(quarter => quarter.TimeS));
            yield return new LoggedPressure(site, timeS, hour.Average(quarter => quarter.MeanM), AgeOf(end, now));
        }
    }
}
