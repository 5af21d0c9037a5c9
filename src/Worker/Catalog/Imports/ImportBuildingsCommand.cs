using System.CommandLine;
using HydrantDispatch.Worker.Catalog.Buildings;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Imports;

internal static class ImportBuildingsCommand
{
    private const string UsualList = "buildings";
    private const int MostShown = 30;

    public static Command Create()
    {
        var path = new Argument<string>("FILE")
        {
            Description = "A table or a map, with id,name,kind,lat,lon, and required_head_m or service_line.",
        };
        var list = ImportOptions.NameOption("--list", $"The list that it replaces. The default is '{UsualList}'.");
        var crs = Crs.Option(
            "The coordinate system of the positions, where they are not WGS 84 degrees and the file does not say."
        );
        var columns = ImportOptions.ColumnOption<BuildingField>();
        var command = new Command("buildings", "Stores hospitals and other buildings that plans should keep supplied.")
        {
            path,
            list,
            crs,
            columns,
            ReadingOptions.PressureUnitOption,
            TextFile.EncodingOption,
            ImportOptions.ForceOption,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var options = new BuildingOptions
                {
                    Encoding = parsed.GetValue(TextFile.EncodingOption),
                    Crs = parsed.GetValue(crs),
                    PressureUnit = parsed.GetValue(ReadingOptions.PressureUnitOption),
                    Columns = parsed.GetValue(columns) ?? [],
                };
                var file = BuildingFile.Read(parsed.GetRequiredValue(path), options);
                var force = parsed.GetValue(ImportOptions.ForceOption);
                var import = new BuildingImport(parsed.GetValue(list) ?? UsualList, options.Crs, force);

                await using var database = await Postgres.OpenAsync(Settings.Load(parsed), cancellation);
                var stored = await import.RunAsync(database, file, cancellation);
                Print(import.List, stored);
                Problem.Warn(file.Places.Path, stored.Problems);
            }
        );
        return command;
    }

    private static void Print(string list, StoredBuildings stored)
    {
        static string[] Cells(Building building) =>
            [
                building.Id,
                building.Name ?? "",
                $"{building.RequiredHeadM:0.00}",
                building.Network is null ? "none" : $"{building.TapPipe} of {building.Network}",
            ];

        var removed = stored.Removed > 0 ? $", and removed {stored.Removed:N0}" : "";
        Output.Line($"Stored {Words.Count(stored.Buildings.Count, "building")} as list '{list}'{removed}.");
        if (stored.Buildings.Count is > 0 and <= MostShown)
        {
            Output.Table(["id", "name", ">needs m", "main"], stored.Buildings.Select(Cells));
        }
    }
}
