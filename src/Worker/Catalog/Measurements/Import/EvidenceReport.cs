using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>What an import of tests or logged pressures found and did.</summary>
/// <param name="Change">Null in a dry run with no database.</param>
internal sealed record EvidenceReport(Remarks Remarks, EvidenceChange? Change, bool DryRun, bool AsJson)
{
    public void Print(IReadOnlyList<FlowTestRow> tests)
    {
        var tomorrow = DateTimeOffset.UtcNow.AddDays(1);
        foreach (var test in tests.Where(test => test.At?.Instant > tomorrow))
        {
            Remarks.Problem(test.Line, "the test is kept, but its date is still to come");
        }

        if (!AsJson)
        {
            var sites = tests.DistinctBy(test => test.Site).Count();
            PrintText($"{Words.Count(tests.Count, "flow test")} at {Words.Count(sites, "site")}", "tests");
            return;
        }

        var listed = tests.Select(test => new
        {
            test.Line,
            Hydrant = test.Site,
            FlowHydrant = test.FlowSite == test.Site ? null : test.FlowSite,
            TestedAt = test.At?.Instant,
            test.StaticM,
            test.ResidualM,
            test.FlowLpm,
        });
        Output.Json(
            new
            {
                Tests = listed,
                Remarks.Problems,
                Remarks.Notes,
                Change,
            }
        );
    }

    public void Print(IReadOnlyList<LoggerSeries> loggers)
    {
        var listed = loggers.Select(Summarise).ToList();
        if (AsJson)
        {
            Output.Json(
                new
                {
                    Loggers = listed,
                    Remarks.Problems,
                    Remarks.Notes,
                    Change,
                }
            );
            return;
        }

        var readings = listed.Sum(logger => logger.Readings);
        var (from, to) = (listed.Min(logger => logger.From), listed.Max(logger => logger.To));
        PrintText(
            $"{Words.Count(readings, "reading")} of {Words.Count(loggers.Count, "logger")}, "
                + $"from {from:yyyy-MM-dd HH:mm} to {to:yyyy-MM-dd HH:mm} UTC",
            "quarters of an hour"
        );
    }

    private static LoggerSummary Summarise(LoggerSeries logger)
    {
        var quarters = logger.Quarters;
        var readings = quarters.Sum(quarter => quarter.Readings);
        return new LoggerSummary(
            logger.Site,
            readings,
            quarters[0].At.Instant,
            quarters[^1].At.Instant,
            Math.Round(quarters.Sum(quarter => quarter.MeanM * quarter.Readings) / readings, 3),
            quarters.Min(quarter => quarter.LowestM),
            quarters.Max(quarter => quarter.HighestM)
        );
    }

    private void PrintText(string what, string counted)
    {
        Output.Line($"{(DryRun ? "Dry run, nothing stored" : "Stored")}: {what}.");
        foreach (var note in Remarks.Notes)
        {
            Output.Line($"  {note}");
        }

        if (Change is var (added, unchanged, removed))
        {
            Output.Line($"  {counted}: {added:N0} new, {unchanged:N0} already stored, {removed:N0} removed");
        }

        Problem.Warn(Remarks.Path, Remarks.Problems);
        if (!DryRun && Change?.Added + Change?.Removed > 0)
        {
            Output.Line("Plans change only after: hydrant-dispatch calibrate --network NAME --apply");
        }
    }

    private sealed record LoggerSummary(
        string Site,
        int Readings,
        DateTimeOffset? From,
        DateTimeOffset? To,
        double MeanM,
        double LowestM,
        double HighestM
    );
}
