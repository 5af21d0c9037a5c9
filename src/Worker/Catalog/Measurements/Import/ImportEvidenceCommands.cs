using System.CommandLine;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

internal static class ImportEvidenceCommands
{
    private static readonly Argument<string> Path = new("FILE")
    {
        Description = "CSV, TSV, an Excel workbook, GeoJSON or a shapefile, zipped or not.",
    };

    private static readonly Option<string> Network = ImportOptions.NameOption(
        "--network",
        "Look for the file's hydrants or junctions only in this network."
    );

    private static readonly Option<bool> Replace = new("--replace")
    {
        Description = "Remove whatever else is stored of this kind: with --network, for that network alone.",
    };

    private static readonly Option<bool> DryRun = new("--dry-run")
    {
        Description = "Report, and store nothing. Needs no database, but checks the names only with one.",
    };

    private static readonly Option<bool> Json = new("--json") { Description = "Print what was read as JSON." };

    public static Option<bool> NodesOption { get; } =
        new("--nodes") { Description = "The names in the file are the model's junctions, not hydrants." };

    public static Command Tests()
    {
        var columns = ImportOptions.ColumnOption<TestField>();
        var command = Create(
            "tests",
            "Stores hydrant flow tests, for calibrate.",
            columns,
            ReadingOptions.FlowUnitOption,
            ReadingOptions.OutletUnitOption,
            ReadingOptions.CoefficientOption
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var settings = Settings.Load(parsed);
                var options = ReadingOptions.Of(parsed, settings);
                var file = FlowTestFile.Read(parsed.GetRequiredValue(Path), options, parsed.GetValue(columns));

                var import = ImportOf(parsed);
                var (tests, change) = (file.Tests, default(EvidenceChange));
                await using var database = await OpenAsync(settings, import, cancellation);
                if (database is not null)
                {
                    (tests, change) = await import.RunAsync(database, file, cancellation);
                }

                new EvidenceReport(file.Remarks, change, import.DryRun, parsed.GetValue(Json)).Print(tests);
            }
        );
        return command;
    }

    public static Command Pressures()
    {
        var columns = ImportOptions.ColumnOption<LogField>();
        var command = Create(
            "pressures",
            "Stores logged pressures, for calibrate, leakage saving and the map.",
            columns
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var settings = Settings.Load(parsed);
                var options = ReadingOptions.Of(parsed, settings);
                var import = ImportOf(parsed);
                await using var database = await OpenAsync(settings, import, cancellation);

                var path = parsed.GetRequiredValue(Path);
                var progress = new Progress(LongFile.IsLong(path));
                progress.Step("reading");
                var file = PressureFile.Read(path, options, parsed.GetValue(columns), cancellation);
                var (loggers, change) = (file.Loggers, default(EvidenceChange));
                if (database is not null)
                {
                    progress.Step("storing");
                    (loggers, change) = await import.RunAsync(database, file, cancellation);
                }

                progress.Step("done");
                new EvidenceReport(file.Remarks, change, import.DryRun, parsed.GetValue(Json)).Print(loggers);
            }
        );
        return command;
    }

    private static Command Create(string name, string description, params Option[] own)
    {
        var command = new Command(name, description) { Path, Network, NodesOption, ReadingOptions.PressureUnitOption };
        Option[] last = [ReadingOptions.DateOrderOption, TextFile.EncodingOption, Replace, DryRun, Json];
        foreach (var option in own.Concat(last))
        {
            command.Add(option);
        }

        return command;
    }

    private static EvidenceImport ImportOf(ParseResult parsed) =>
        new()
        {
            Network = parsed.GetValue(Network),
            Nodes = parsed.GetValue(NodesOption),
            Replace = parsed.GetValue(Replace),
            DryRun = parsed.GetValue(DryRun),
        };

    private static async Task<NpgsqlDataSource?> OpenAsync(
        IConfiguration settings,
        EvidenceImport import,
        CancellationToken cancellation
    )
    {
        var hasDatabase = !string.IsNullOrEmpty(settings.GetConnectionString("Postgres"));
        return import.DryRun && !hasDatabase ? null : await Postgres.OpenAsync(settings, cancellation);
    }
}
