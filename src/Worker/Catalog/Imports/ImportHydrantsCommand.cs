using System.CommandLine;

namespace HydrantDispatch.Worker.Catalog.Imports;

internal static class ImportHydrantsCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("FILE")
        {
            Description =
                "CSV, an Excel workbook, GeoJSON, KML, a GeoPackage, a shapefile, or OpenStreetMap PBF or XML, "
                + "zipped or not.",
        };
        var list = ImportOptions.NameOption(
            "--list",
            "The stored list that this file replaces or starts. "
                + "By default the one with the same sources, else the file's name."
        );
        var forget = new Option<bool>("--forget")
        {
            Description = "Drop the flags that the list remembers from earlier imports.",
        };
        var newIds = new Option<bool>("--new-ids")
        {
            Description = "Replace stored ids with those that the file now gives. Outages and crews follow.",
        };
        var dryRun = ImportDatabase.DryRunOption;
        var json = new Option<bool>("--json") { Description = "Print every source and problem as JSON." };
        var command = new Command("hydrants", "Stores a list of hydrants and other water sources.") { path };
        Option[] options = [list, .. ListFlags.Options, forget, newIds, dryRun, json, ImportOptions.ForceOption];
        Array.ForEach(options, command.Options.Add);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var import = new ListImport
                {
                    List = parsed.GetValue(list),
                    NewIds = parsed.GetValue(newIds),
                    DryRun = parsed.GetValue(dryRun),
                    Force = parsed.GetValue(ImportOptions.ForceOption),
                };
                var request = new ListRequest(parsed.GetRequiredValue(path), ListFlags.Of(parsed), import)
                {
                    Forget = parsed.GetValue(forget),
                };

                await using var database = await ImportDatabase.OpenAsync(parsed, cancellation);
                var report = await request.RunAsync(database, cancellation);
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
}
