using System.CommandLine;
using HydrantDispatch.Samples.Evidence;

namespace HydrantDispatch.Samples;

internal static class GeneratorCommand
{
    private static int Main(string[] args)
    {
        var folder = new Argument<DirectoryInfo>("FOLDER") { Description = "Where the files go." };
        var junctions = new Option<int>("--junctions")
        {
            Description = "The size of the town.",
            DefaultValueFactory = _ => SampleTown.Junctions,
        };
        var seed = new Option<int>("--seed")
        {
            Description = "Another seed makes another town.",
            DefaultValueFactory = _ => SampleTown.Seed,
        };
        var command = new RootCommand("Makes up a town: its water network, hydrants, districts and streets.")
        {
            folder,
            junctions,
            seed,
        };
        command.SetAction(given =>
            Write(given.GetRequiredValue(folder).FullName, given.GetValue(junctions), given.GetValue(seed))
        );
        return command.Parse(args).Invoke();
    }

    private static int Write(string folder, int junctions, int seed)
    {
        try
        {
            var town = Town.Generate(junctions, seed);
            town.Save(folder);
            if ((junctions, seed) == (SampleTown.Junctions, SampleTown.Seed))
            {
                File.WriteAllText(Path.Combine(folder, "incident.json"), SampleTown.IncidentJson);
                File.WriteAllText(Path.Combine(folder, "flow-tests.csv"), FlowTests.Csv(town, seed));
                File.WriteAllText(Path.Combine(folder, "loggers.csv"), Loggers.Csv(town, seed));
                File.WriteAllText(Path.Combine(folder, "step-test.csv"), Leaks.StepTestCsv(seed));
                File.WriteAllText(Path.Combine(folder, "leakage.csv"), Leaks.ByDistrictCsv(town, seed));
                File.WriteAllText(Path.Combine(folder, "repairs.csv"), Leaks.RepairsCsv(town, seed));
            }
        }
        catch (Exception error) when (error is ArgumentException or IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine(error.Message);
            return 1;
        }

        Console.WriteLine($"Wrote a town of {junctions} junctions, in {Town.Crs}, to {folder}");
        return 0;
    }
}
