using HydrantDispatch.Solver.Calibration;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Calibrations;

/// <summary>A calibration's report for a terminal: how good the fit is, what it changed, and what to do next.</summary>
internal static class ReportText
{
    private const int MostRows = 20;

    public static void Print(CalibrationReport report, TimeZoneInfo zone)
    {
        if (report.Tests.Count + report.Loggers.Count == 0)
        {
            Output.Line("Nothing has been measured, so there is nothing to fit yet.");
        }
        else
        {
            PrintFit(report, zone);
        }

        Section("Hydrants to test next, best first", ["hydrant", ">doubt removed"], report.TestNext, hydrant =>
            [hydrant.HydrantId, $"{hydrant.Gain:0.0%}"]
        );
    }

    private static void PrintFit(CalibrationReport report, TimeZoneInfo zone)
    {
        var evidence =
            $"{Words.Count(report.Tests.Count, "flow test")} and {Words.Count(report.Loggers.Count, "logger")}";
        var model = report.Network is null ? "the model" : $"version {report.FromVersion} of '{report.Network}'";
        Output.Line($"Fitted {model} to {evidence}.");
        PrintError(report.HeldOut);
        PrintValues(report.Values);
        PrintDoubts(report, zone);
        Section(
            "Valves worth checking in the street",
            ["pipe or valve", "seems", ">chance", "in the fitted model"],
            report.Suspects,
            valve => [valve.LinkId, valve.Seems, $"{valve.Chance:0%}", valve.Fitted ? "yes" : "no, only in its margins"]
        );
    }

    private static void PrintError(HeldOutError? error)
    {
        if (error is null)
        {
            Output.Line("There is too little evidence to hold any out of the fit, so the fit is not checked.");
            return;
        }

        (string Model, AbsoluteError Error)[] rows = [("as given", error.Before), ("calibrated", error.After)];
        Section(
            $"Error on {Words.Count(error.Readings, "reading")}, each held out of the fit that predicted it",
            ["model", ">mean m", ">median m"],
            rows,
            row => [row.Model, Metres(row.Error.MeanM), Metres(row.Error.MedianM)]
        );
    }

    private static void PrintValues(FittedValues values)
    {
        Section(
            "Roughness, in the model's own formula",
            [">diameter mm", ">pipes", ">given", ">fitted", ">friction"],
            values.Roughness,
            size =>
                [
                    $"{size.DiameterMm}",
                    $"{size.Pipes:N0}",
                    $"{size.Given:G3}",
                    $"{size.Fitted:G3}",
                    $"× {size.FrictionFactor:0.00}",
                ]
        );
        Output.Line($"Demand: × {values.DemandFactor:0.00}");
        if (values.Heads.Count > 0)
        {
            var largestFirst = values.Heads.OrderByDescending(head => Math.Abs(head.RiseM));
            var heads = largestFirst.Select(head => $"{head.Kind} {head.Id} {head.RiseM:+0.0;-0.0} m");
            Output.Line($"Heads: {Words.Some(heads)}");
        }

        if (values.BarrelLossM is { } lossM)
        {
            Output.Line($"Loss in a hydrant's branch and barrel: {lossM:0.0} m at 1,000 L/min");
        }
    }

    private static void PrintDoubts(CalibrationReport report, TimeZoneInfo zone)
    {
        string Which(ReportedTest test) =>
            test switch
            {
                { Line: { } line } => $"line {line}",
                { TestedAt: { } at } => $"{TimeZoneInfo.ConvertTime(at, zone):yyyy-MM-dd}",
                _ => "no date",
            };

        Section(
            "Tests left out of the fit: look for a slip in each, or test again",
            ["hydrant", "test", "why", ">flow L/min", ">static m", ">predicted", ">residual m", ">predicted"],
            [.. report.Tests.Where(test => test.Verdict != EvidenceVerdict.Trusted)],
            test =>
                [
                    test.HydrantId,
                    Which(test),
                    test.Verdict == EvidenceVerdict.Distrusted ? "distrusted" : "no water in the model",
                    $"{test.FlowLpm:N0}",
                    Metres(test.Static?.MeasuredM),
                    Metres(test.Static?.AfterM),
                    Metres(test.Residual.MeasuredM),
                    Metres(test.Residual.AfterM),
                ]
        );
        Section(
            "Loggers, the furthest from the fitted model first",
            ["site", ">hours", ">distrusted", ">error m, as given", ">calibrated"],
            [.. report.Loggers.OrderByDescending(logger => logger.AfterM ?? double.MaxValue)],
            logger =>
                [logger.Site, $"{logger.Hours}", $"{logger.Distrusted}", Metres(logger.BeforeM), Metres(logger.AfterM)]
        );
    }

    /// <summary>Left out where it has no rows.</summary>
    private static void Section<T>(string title, string[] headings, IReadOnlyList<T> rows, Func<T, string[]> cells)
    {
        if (rows.Count == 0)
        {
            return;
        }

        Output.Line($"\n{title}:");
        Output.Table(headings, rows.Take(MostRows).Select(cells));
        if (rows.Count > MostRows)
        {
            Output.Line($"and {rows.Count - MostRows:N0} more, which --json lists");
        }
    }

    private static string Metres(double? metres) => metres is { } known ? $"{known:0.00}" : "-";
}
