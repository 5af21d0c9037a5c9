using System.CommandLine;
using HydrantDispatch.Solver.Calibration;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Calibrations;

internal static class CalibrateCommand
{
    private static readonly Argument<string?> Model = new("MODEL.inp")
    {
        Description = "An EPANET input file, to calibrate with no servers.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Network = ImportOptions.NameOption(
        "--network",
        "The stored network to fit to the stored evidence."
    );

    private static readonly Option<bool> Apply = new("--apply")
    {
        Description = "Store the fit as the network's next version, and plan with it.",
    };

    private static readonly Option<bool> Undo = new("--undo")
    {
        Description = "Plan with the utility's own model again.",
    };

    private static readonly Option<bool> Json = new("--json") { Description = "Print the whole report as JSON." };

    private static readonly Option<string> Out = FileOption(
        "--out",
        "Write the model with only the fitted values changed."
    );

    private static readonly Option<string> Tests = FileOption("--tests", "Flow tests, as import tests reads them.");

    private static readonly Option<string> Pressures = FileOption(
        "--pressures",
        "Logged pressures, as import pressures reads them. A time may also be elapsed, as 26:00."
    );

    private static readonly Option<string> Hydrants = FileOption(
        "--hydrants",
        "The hydrants that the evidence names, in the model's coordinates. Without them it names junctions."
    );

    private static readonly Option[] ForFiles =
    [
        Tests,
        Pressures,
        Hydrants,
        ImportEvidenceCommands.NodesOption,
        ReadingOptions.PressureUnitOption,
        ReadingOptions.FlowUnitOption,
        ReadingOptions.OutletUnitOption,
        ReadingOptions.CoefficientOption,
        ReadingOptions.DateOrderOption,
        TextFile.EncodingOption,
    ];

    public static Command Create()
    {
        var command = new Command("calibrate", "Fits a model to flow tests and logged pressures.") { Model };
        foreach (var option in new Option[] { Network, Apply, Undo, Out, Json }.Concat(ForFiles))
        {
            command.Add(option);
        }

        command.SetAction(RunAsync);
        return command;
    }

    private static Option<string> FileOption(string name, string description) =>
        new(name) { Description = description, HelpName = "FILE" };

    private static async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (model, name) = (parsed.GetValue(Model), parsed.GetValue(Network));
        if ((model is null) == (name is null))
        {
            throw new UserException("give either MODEL.inp or --network NAME");
        }

        var settings = Settings.Load(parsed);
        var options = ReadingOptions.Of(parsed, settings);
        var output = parsed.GetValue(Out) is { } path ? new ModelOutput(path, model, options.Encoding) : null;
        if (model is not null)
        {
            Forbid(parsed, [Apply, Undo], "needs --network NAME");
            CalibrateFiles(parsed, model, options, output, cancellation);
            return;
        }

        Forbid(parsed, ForFiles, "goes with MODEL.inp; a stored network is fitted to what was imported");
        await using var database = await Postgres.OpenAsync(settings, cancellation);
        var store = new CalibrationStore(database, name!);
        if (parsed.GetValue(Undo))
        {
            Forbid(parsed, [Apply, Out, Json], "cannot go with --undo");
            var own = await store.UndoAsync(cancellation);
            Output.Line($"Plans use version {own} of network '{name}' again, the utility's own. The evidence is kept.");
            return;
        }

        await CalibrateStoredAsync(parsed, store, options.Zone, output, cancellation);
    }

    private static void CalibrateFiles(
        ParseResult parsed,
        string model,
        ReadingOptions options,
        ModelOutput? output,
        CancellationToken cancellation
    )
    {
        var files = new ModelOnDisk(
            model,
            parsed.GetValue(Hydrants),
            parsed.GetValue(Tests),
            parsed.GetValue(Pressures)
        )
        {
            Nodes = parsed.GetValue(ImportEvidenceCommands.NodesOption),
        };
        if (output is not null && files is { Tests: null, Pressures: null })
        {
            throw new UserException("there is nothing to fit the model to; add --tests FILE or --pressures FILE");
        }

        var input = files.Read(options, cancellation);
        var result = Fit(input, options.Zone, cancellation);
        output?.Write(result.Rewrite(input.Inp));
        Print(parsed, CalibrationReport.Of(result, input.Tests), options.Zone);
        WarnIfWorse(result);
    }

    private static async Task CalibrateStoredAsync(
        ParseResult parsed,
        CalibrationStore store,
        TimeZoneInfo zone,
        ModelOutput? output,
        CancellationToken cancellation
    )
    {
        var (name, applies) = (parsed.GetValue(Network), parsed.GetValue(Apply));
        var (input, version) = await store.LoadAsync(zone, cancellation);
        if (!input.HasEvidence && (applies || output is not null))
        {
            throw new UserException(
                $"nothing has been measured on '{name}'; run import tests or import pressures first"
            );
        }

        var result = Fit(input, zone, cancellation);
        output?.Write(result.Rewrite(input.Inp));
        var report = CalibrationReport.Of(result, input.Tests) with { Network = name, FromVersion = version };
        var objection = Objection(result);
        if (applies && objection is null)
        {
            report = await store.ApplyAsync(input, result, report, cancellation);
        }

        Print(parsed, report, zone);
        if (!applies)
        {
            WarnIfWorse(result);
            Output.Note("Nothing was stored. Plans change only with --apply.");
        }
        else if (objection is null)
        {
            Output.Note($"Plans now use version {report.Version} of '{name}'. --undo goes back to version {version}.");
        }
        else
        {
            throw new UserException($"the fit was not applied: {objection}");
        }
    }

    private static string? Objection(CalibrationResult result)
    {
        if (result is { PredictsWorse: true, HeldOut: { } error })
        {
            return $"it predicts worse than the model as given, {error.After.MeanM:0.00} m against "
                + $"{error.Before.MeanM:0.00} m. Check the evidence's units, times and hydrants";
        }

        var verdicts = result.Tests.Select(test => test.Verdict).Concat(result.Pressures.Select(one => one.Verdict));
        return verdicts.Contains(EvidenceVerdict.Trusted) ? null : "none of the evidence could be used";
    }

    private static void WarnIfWorse(CalibrationResult result)
    {
        if (result.PredictsWorse)
        {
            Output.Note($"warning: do not use this fit: {Objection(result)}");
        }
    }

    private static CalibrationResult Fit(CalibrationInput input, TimeZoneInfo zone, CancellationToken cancellation)
    {
        var steps = new Progress(isLong: true);
        var shown = (Stage: "", Tenths: 0);
        void Show(CalibrationProgress progress)
        {
            var reached = (progress.Stage, Tenths: (int)(10 * progress.Done));
            if (reached != shown)
            {
                steps.Step($"{progress.Stage} ({10 * reached.Tenths}%)");
                shown = reached;
            }
        }

        return input.Fit(zone, DateTimeOffset.UtcNow, Show, cancellation);
    }

    private static void Print(ParseResult parsed, CalibrationReport report, TimeZoneInfo zone)
    {
        if (parsed.GetValue(Json))
        {
            Output.Json(report);
        }
        else
        {
            ReportText.Print(report, zone);
        }
    }

    private static void Forbid(ParseResult parsed, Option[] options, string why)
    {
        if (Array.Find(options, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new UserException($"{given.Name} {why}");
        }
    }
}
