using System.CommandLine;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Catalog.Streets;
using HydrantDispatch.Worker.Catalog.Streets.Import;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Imports;

internal static class ImportStreetsCommand
{
    private static readonly string[] Kinds = [.. Enum.GetNames<WayKind>().Select(name => name.ToLowerInvariant())];

    private static readonly Argument<string> FileArgument = new("FILE")
    {
        Description =
            "OpenStreetMap PBF or XML, GeoJSON, KML, a GeoPackage, a shapefile or a table with WKT, zipped or not.",
    };

    private static readonly Option<string> NameOption = ImportOptions.NameOption(
        "--name",
        "The stored map that this file replaces or starts. By default the file's name."
    );

    private static readonly Option<Crs> CrsOption = Crs.Option(
        "The coordinate system of the lines, where they are not WGS 84 degrees and the file does not say."
    );

    private static readonly Option<Dictionary<StreetField, string>> ColumnOption =
        ImportOptions.ColumnOption<StreetField>();

    private static readonly Option<string> KindOption = new Option<string>("--kind")
    {
        Description = "The kind of the lines that give none. The default is road.",
    }.AcceptOnlyFromAmong(Kinds);

    private static readonly Option<KindMeaning[]> MapOption = ImportOptions.Repeated(
        "--map",
        "VALUE=KIND",
        $"What a value in the column of kinds means: {string.Join(", ", Kinds)}.",
        KindMeaning.Parse
    );

    private static readonly Option<string> CreditOption = new("--credit")
    {
        Description = "What maps must say of the data's source. OpenStreetMap's is recognised; '' gives none.",
        HelpName = "TEXT",
    };

    private static readonly Option<bool> JsonOption = new("--json") { Description = "Print the report as JSON." };

    public static Command Create()
    {
        var command = new Command("streets", "Stores streets, railways and water, for hose lays and maps.")
        {
            FileArgument,
            NameOption,
            CrsOption,
            ColumnOption,
            KindOption,
            MapOption,
            ListFlags.WhereOption,
            CreditOption,
            TextFile.EncodingOption,
            ImportDatabase.DryRunOption,
            JsonOption,
            ImportOptions.ForceOption,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var import = new StreetImport(parsed.GetRequiredValue(FileArgument), OptionsOf(parsed))
        {
            Name = parsed.GetValue(NameOption),
            DryRun = parsed.GetValue(ImportDatabase.DryRunOption),
            Force = parsed.GetValue(ImportOptions.ForceOption),
        };
        await using var database = await ImportDatabase.OpenAsync(parsed, cancellation);
        var report = await import.RunAsync(database, cancellation);
        if (parsed.GetValue(JsonOption))
        {
            report.PrintJson();
        }
        else
        {
            report.Print();
        }
    }

    private static StreetFileOptions OptionsOf(ParseResult parsed) =>
        new()
        {
            Encoding = parsed.GetValue(TextFile.EncodingOption),
            Crs = parsed.GetValue(CrsOption),
            Kind = parsed.GetValue(KindOption) is { } kind ? Enum.Parse<WayKind>(kind, ignoreCase: true) : null,
            Columns = parsed.GetValue(ColumnOption) ?? [],
            Meanings = parsed.GetValue(MapOption) ?? [],
            Where = parsed.GetValue(ListFlags.WhereOption) ?? [],
            Credit = parsed.GetValue(CreditOption)?.Trim(),
        };
}
