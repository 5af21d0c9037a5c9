using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Imports;

internal static class ImportNetworkCommand
{
    private const double LeastSpacingM = 10,
        MostSpacingM = 10_000;

    public static Command Create()
    {
        var path = ModelFile.Argument();
        var name = ImportOptions.NameOption(
            "--name",
            "What to call the network. The same name again stores its next version."
        );
        var crs = Crs.Option("The coordinate system of the model's map.");
        name.Required = crs.Required = true;
        var spacing = new Option<double?>("--place-hydrants")
        {
            Description =
                "Make up hydrants this far apart along the mains. "
                + "Later versions keep the spacing; 0 takes them away.",
            HelpName = "METRES",
            CustomParser = ParseSpacing,
        };
        var duration = TimeOption.Create(
            "--duration",
            "Run the model for this long, whatever it says. 24 gives each hour of the day its own state."
        );
        var startsOn = new Option<FirstDay>("--starts-on")
        {
            Description = "The weekday of the first day of a model that runs for several. Later versions keep it.",
            HelpName = "mon|…|sun|unknown",
            CustomParser = ParseFirstDay,
        };
        var checkUp = new Option<string>("--check-up")
        {
            Description = "Write every finding about the model, with all its ids, to send to the utility.",
            HelpName = "FILE.csv",
            CustomParser = ParseCheckUpPath,
        };

        var command = new Command("network", "Stores a new version of a network.")
        {
            path,
            name,
            crs,
            spacing,
            duration,
            startsOn,
            checkUp,
            TextFile.EncodingOption,
            ImportOptions.ForceOption,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var import = new NetworkImport(
                    parsed.GetRequiredValue(path),
                    parsed.GetRequiredValue(name),
                    parsed.GetRequiredValue(crs)
                )
                {
                    SpacingM = parsed.GetValue(spacing),
                    DurationS = parsed.GetValue(duration),
                    StartsOn = parsed.GetValue(startsOn),
                    CheckUpPath = parsed.GetValue(checkUp),
                    Force = parsed.GetValue(ImportOptions.ForceOption),
                };
                var file = ModelFile.Read(import.Path, parsed.GetValue(TextFile.EncodingOption));
                await using var database = await Postgres.OpenAsync(Settings.Load(parsed), cancellation);
                var report = await import.RunAsync(database, file, cancellation);
                report.Print();
            }
        );
        return command;
    }

    private static double? ParseSpacing(ArgumentResult result)
    {
        var text = result.Tokens[0].Value;
        var isNumber = double.TryParse(text, NumberStyles.Float, null, out var metres);
        if (!isNumber || metres is not (0 or (>= LeastSpacingM and <= MostSpacingM)))
        {
            result.AddError(
                $"--place-hydrants: {Words.Quote(text)} is not a spacing of "
                    + $"{LeastSpacingM} to {MostSpacingM:N0} metres, or 0"
            );
        }

        return metres;
    }

    /// <summary>The ending keeps a slip of the hand from writing over the model.</summary>
    private static string ParseCheckUpPath(ArgumentResult result)
    {
        var path = result.Tokens[0].Value;
        var isCsv = path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) && !Directory.Exists(path);
        if (!isCsv || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            result.AddError($"--check-up: {Words.Quote(path)} is not a .csv file in a folder that exists");
        }

        return path;
    }

    private static FirstDay ParseFirstDay(ArgumentResult result)
    {
        var text = result.Tokens[0].Value;
        foreach (var day in Enum.GetValues<DayOfWeek>())
        {
            if (text.Length >= 3 && day.ToString().StartsWith(text, StringComparison.OrdinalIgnoreCase))
            {
                return new FirstDay(day);
            }
        }

        if (!text.Equals("unknown", StringComparison.OrdinalIgnoreCase))
        {
            result.AddError($"--starts-on: {Words.Quote(text)} is not mon, tue, wed, thu, fri, sat, sun or unknown");
        }

        return new FirstDay(null);
    }
}
