using System.CommandLine;
using HydrantDispatch.Worker.Catalog.Districts;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Imports;

internal static class ImportDistrictsCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("FILE")
        {
            Description = "GeoJSON, KML, a GeoPackage or a shapefile, zipped or not.",
        };
        var crs = Crs.Option(
            "The coordinate system of the polygons, where they are not WGS 84 degrees and the file does not say."
        );
        var columns = ImportOptions.ColumnOption<DistrictField>();
        var command = new Command("districts", "Stores district polygons.")
        {
            path,
            crs,
            columns,
            TextFile.EncodingOption,
            ImportOptions.ForceOption,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var import = new DistrictImport(
                    parsed.GetRequiredValue(path),
                    parsed.GetValue(crs),
                    parsed.GetValue(ImportOptions.ForceOption)
                );
                var map = DistrictMap.Read(
                    import.Path,
                    parsed.GetValue(TextFile.EncodingOption),
                    parsed.GetValue(columns) ?? []
                );
                await using var database = await Postgres.OpenAsync(Settings.Load(parsed), cancellation);
                await import.RunAsync(database, map, cancellation);
            }
        );
        return command;
    }
}
