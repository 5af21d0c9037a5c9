using System.CommandLine;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Imports;

internal static class ImportHydrantsCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("FILE")
        {
            Description = "CSV, TSV, an Excel workbook, GeoJSON or a shapefile, zipped or not.",
        };
        var network = ImportOptions.NameOption(
            "--network",
            "Tap only this network. By default a hydrant taps the nearest pipe of any."
        );
        var list = ImportOptions.NameOption(
            "--list",
            "The stored list that this file replaces or starts. "
                + "By default the one with the same sources, else the file's name."
        );
        var crs = Crs.Option(
            "The coordinate system of the positions, where they are not WGS 84 degrees and the file does not say."
        );
        var columns = ImportOptions.ColumnOption<Field>();
        var kind = new Option<string>("--kind")
        {
            Description = "The kind of the rows that give none. The default is hydrant.",
        }.AcceptOnlyFromAmong("hydrant", "cistern", "well", "open-water");
        var dryRun = new Option<bool>("--dry-run")
        {
            Description = "Report, and store nothing. Needs no database for positions in degrees.",
        };
        var json = new Option<bool>("--json") { Description = "Print every source and problem as JSON." };
        var command = new Command("hydrants", "Stores a list of hydrants and other water sources.")
        {
            path,
            network,
            list,
            crs,
            columns,
            kind,
            TextFile.EncodingOption,
            dryRun,
            json,
            ImportOptions.ForceOption,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var import = new ListImport
                {
                    Network = parsed.GetValue(network),
                    List = parsed.GetValue(list),
                    Crs = parsed.GetValue(crs),
                    DryRun = parsed.GetValue(dryRun),
                    Force = parsed.GetValue(ImportOptions.ForceOption),
                };
                var sources = SourceList.Read(
                    parsed.GetRequiredValue(path),
                    new ListOptions
                    {
                        Encoding = parsed.GetValue(TextFile.EncodingOption),
                        Projected = import.Crs is { IsWgs84: false },
                        Kind = parsed.GetValue(kind) is { } name ? Kinds.Parse(name) : null,
                        Columns = parsed.GetValue(columns) ?? [],
                    }
                );

                var settings = Settings.Load(parsed);
                await using var database = import.DryRun
                    ? await TryOpenAsync(settings, cancellation)
                    : await Postgres.OpenAsync(settings, cancellation);
                var report = await import.RunAsync(database, sources, cancellation);
                if (parsed.GetValue(json))
                {
                    report.PrintJson();
                }
                else
                {
                    report.Print();
                }
            }
        );
        return command;
    }

    /// <summary>A dry run tells more with a database, but does not need one.</summary>
    private static async Task<NpgsqlDataSource?> TryOpenAsync(IConfiguration settings, CancellationToken cancellation)
    {
        try
        {
            return string.IsNullOrEmpty(settings.GetConnectionString("Postgres"))
                ? null
                : await Postgres.OpenAsync(settings, cancellation);
        }
        catch (NpgsqlException error)
        {
            Output.Note($"warning: the list is not compared with what is stored. PostgreSQL: {error.Message}");
            return null;
        }
    }
}
