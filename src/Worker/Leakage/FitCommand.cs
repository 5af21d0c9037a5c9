using System.CommandLine;
using HydrantDispatch.Solver.Leakage;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Leakage;

internal static class FitCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("FILE")
        {
            Description = "A table with a pressure and a flow in each row, such as pressure_mpa,flow_lpm.",
        };
        var columns = ImportOptions.ColumnOption<StepField>();
        var json = new Option<bool>("--json") { Description = "Print the fit as JSON." };
        var command = new Command("fit", "Finds Q = k P^n from a night step test. Needs no servers.")
        {
            path,
            ReadingOptions.PressureUnitOption,
            ReadingOptions.FlowUnitOption,
            columns,
            TextFile.EncodingOption,
            json,
        };
        command.SetAction(parsed =>
        {
            var options = ReadingOptions.Of(parsed, Settings.Load(parsed));
            var file = StepTestFile.Read(parsed.GetRequiredValue(path), options, parsed.GetValue(columns));
            file.Remarks.Tell();
            var test = Fit(file);
            if (parsed.GetValue(json))
            {
                Output.Json(Rounded(test));
            }
            else
            {
                Print(test);
            }

            Problem.Warn(file.Remarks.Path, test.Warnings.Select(warning => new Problem(0, warning)));
        });
        return command;
    }

    private static StepTest Fit(StepTestFile file)
    {
        try
        {
            return StepTest.Fit(file.Readings);
        }
        catch (StepTestException unclear)
        {
            throw new UserException($"{file.Remarks.Path}: the test cannot tell n: {unclear.Message}", unclear);
        }
    }

    private static StepTest Rounded(StepTest test)
    {
        var steps = test.Steps.Select(step =>
            step with
            {
                PressureM = Math.Round(step.PressureM, 2),
                FlowLpm = step.FlowLpm is { } flowLpm ? Math.Round(flowLpm, 3) : null,
            }
        );
        var (coefficient, exponent) = (Math.Round(test.Coefficient, 4), Math.Round(test.Exponent, 3));
        return new StepTest(coefficient, exponent, Math.Round(test.ExponentMargin, 3), [.. steps]);
    }

    private static void Print(StepTest test)
    {
        var megapascal = Units.Pressure.Find("MPa")!;
        string[] Row(PressureStep step) =>
            [
                $"{step.PressureM / megapascal.Factor:0.000}",
                $"{step.FlowLpm:#,0.00}",
                $"{step.Readings:N0}",
                $"{step.QuietReadings:N0}",
                step.Verdict switch
                {
                    StepVerdict.Fitted => "fitted",
                    StepVerdict.InUse => "left out: in use throughout",
                    StepVerdict.TooLow => "left out: below the curve",
                    _ => "left out: the meter read zero",
                },
            ];

        Output.Line($"Q = {test.Coefficient:0.00} P^{test.Exponent:0.00}, with Q in L/min and P in MPa.");
        Output.Line($"The exponent is {test.Exponent:0.00} ± {test.ExponentMargin:0.00}, 19 times in 20.");
        Output.Table([">MPa", ">least L/min", ">readings", ">at that flow", "step"], test.Steps.Select(Row));
    }
}
