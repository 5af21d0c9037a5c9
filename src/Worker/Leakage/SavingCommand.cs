using System.CommandLine;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Catalog.WaterSources;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Leakage;

internal static class SavingCommand
{
    private static readonly Option[] ForFiles =
    [
        LocalSources.ListOption,
        SavingOptions.Districts,
        SavingOptions.Pressures,
        ImportEvidenceCommands.NodesOption,
        ReadingOptions.DateOrderOption,
    ];

    public static Command Create()
    {
        var command = new Command("saving", "What a lower pressure saves in each area, and which hydrants it fails.")
        {
            SavingOptions.Model,
            SavingOptions.Network,
            SavingOptions.Leakage,
            SavingOptions.Target,
            SavingOptions.Exponent,
            SavingOptions.Square,
            SavingOptions.Only,
            SavingOptions.Format,
            SavingOptions.Json,
            SavingOptions.Columns,
            ReadingOptions.LeakageUnitOption,
            ReadingOptions.PressureUnitOption,
            TextFile.EncodingOption,
        };
        Array.ForEach(ForFiles, command.Add);
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = Settings.Load(parsed);
        var options = ReadingOptions.Of(parsed, settings);
        var town = await TownAsync(parsed, settings, options, cancellation);
        var path = parsed.GetRequiredValue(SavingOptions.Leakage);
        var file = LeakageFile.Read(path, options, town.IsInDegrees, parsed.GetValue(SavingOptions.Columns));

        var target = parsed.GetRequiredValue(SavingOptions.Target);
        var areas = parsed.GetValue(SavingOptions.Square) is { } size
            ? SquareSize.Parse(size, town)
            : AreasOf(town, file);
        var study = new SavingStudy(town, areas, target.Metres, parsed.GetValue(SavingOptions.Exponent))
        {
            Only = parsed.GetValue(SavingOptions.Only),
        };
        var rows = study.Run(file);
        file.Remarks.Tell();
        if (rows.TrueForAll(row => row.SavingM3d is null))
        {
            Output.Note(
                "warning: no area has both a leakage and a pressure. Pressures come from a column beside the leakage, "
                    + "or from the loggers and junctions of MODEL.inp or --network that lie in the area"
            );
        }

        var format = parsed.GetValue(SavingOptions.Json) ? SavingFormat.Json : parsed.GetValue(SavingOptions.Format);
        Write(study, rows, format, target.Unit);
    }

    /// <summary>With no model and no network the town is empty, and the file must state its pressures.</summary>
    private static async Task<Town> TownAsync(
        ParseResult parsed,
        IConfiguration settings,
        ReadingOptions options,
        CancellationToken cancellation
    )
    {
        var (model, name) = (parsed.GetValue(SavingOptions.Model), parsed.GetValue(SavingOptions.Network));
        var policies = new Policies(settings);
        if (model is not null && name is not null)
        {
            throw new UserException("give either MODEL.inp or --network NAME");
        }

        if (model is not null)
        {
            var files = new TownOnDisk(
                model,
                parsed.GetValue(LocalSources.ListOption),
                parsed.GetValue(SavingOptions.Pressures),
                parsed.GetValue(SavingOptions.Districts)
            )
            {
                Nodes = parsed.GetValue(ImportEvidenceCommands.NodesOption),
            };
            return files.Read(options, policies.General, cancellation);
        }

        if (Array.Find(ForFiles, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new UserException($"{given.Name} goes with MODEL.inp; a stored network uses what was imported");
        }

        if (name is null)
        {
            return new Town();
        }

        await using var database = await Postgres.OpenAsync(settings, cancellation);
        return await StoredTown.LoadAsync(database, name, policies, cancellation);
    }

    /// <summary>The standard squares that the file names, or else the districts.</summary>
    private static IAreas? AreasOf(Town town, LeakageFile file)
    {
        string[] names = [.. file.Rows.Select(row => row.Area).Where(name => name.Length > 0).Distinct()];
        var namesDistricts = names.Any(name => town.Districts?.Find(name) is not null);
        if (!namesDistricts && town.IsInDegrees && JisSquares.Of(names) is { } squares)
        {
            return squares;
        }

        var needsMap = town.UnitM is not null || names.Length == 0;
        return town.Districts is null && needsMap
            ? throw new UserException(
                "there are no areas to work on; add --square SIZE, or give districts "
                    + "(--districts FILE with MODEL.inp, import districts with --network)"
            )
            : town.Districts;
    }

    private static void Write(SavingStudy study, List<AreaSaving> rows, SavingFormat format, Unit unit)
    {
        switch (format)
        {
            case SavingFormat.Csv:
                SavingFiles.WriteCsv(Console.OpenStandardOutput(), rows);
                break;
            case SavingFormat.Json:
                Output.Json(SavingFiles.Json(study, rows));
                break;
            case SavingFormat.GeoJson:
                var areas = study.Areas ?? throw new UserException("GeoJSON needs a map: districts, or squares");
                Output.Json(SavingFiles.GeoJson(areas, rows));
                if (!study.Town.IsInDegrees)
                {
                    Output.Note("warning: the outlines are in the model's own coordinates; tell your GIS their system");
                }

                break;
            default:
                new SavingText(study, unit).Print(rows);
                break;
        }
    }
}
