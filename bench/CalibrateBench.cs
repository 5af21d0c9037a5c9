using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Bench;

/// <summary>The whole calibrate command, on a large model and flow tests from a town that differs from it.</summary>
internal static class CalibrateBench
{
    private const int Tests = 400;
    private const int Checked = 200;
    private const int ShutValves = 20;
    private const double FireLpm = 2000;

    public static async Task<bool> RunAsync()
    {
        var path = Paths.PublicData("networks/ky17.inp");
        var given = ModelFile.Read(path, null).Model.Network;
        var random = new Random(1);
        var town = new HiddenTown(Aged(given, random));
        var junctions = OnMains(given).OrderBy(_ => random.Next()).ToList();
        var tests = junctions.Select(id => town.Test(id)).Where(test => test is not null).Take(Tests).ToList();
        var rows = tests.Select(test => $"{test!.Label},0:00,{test.StaticM:0.0},{test.ResidualM:0.0},{test.FlowLpm:0}");

        using var folder = new TempFolder();
        var table = folder.Write(
            "tests.csv",
            string.Join('\n', rows.Prepend("node,time,static_m,residual_m,flow_lpm"))
        );
        var written = folder.PathOf("fitted.inp");
        var (seconds, peakBytes) = await Measure.ProgramAsync(["calibrate", path, "--tests", table, "--out", written]);

        var untested = junctions.TakeLast(Checked).ToList();
        var beforeM = MedianErrorM(given, town, untested);
        var afterM = MedianErrorM(ModelFile.Read(written, null).Model.Network, town, untested);
        Output.Table(
            ["model", ">tests", ">seconds", ">peak MB", ">error as given m", ">calibrated m"],
            [
                ["ky17", $"{tests.Count}", $"{seconds:0}", $"{peakBytes / 1e6:0}", $"{beforeM:0.00}", $"{afterM:0.00}"],
            ]
        );
        return afterM < beforeM / 3;
    }

    private static IEnumerable<string> OnMains(Network network)
    {
        var mains = network.Links.OfType<Pipe>().Where(pipe => pipe.DiameterM >= 0.1);
        var ends = mains.SelectMany(pipe => new[] { pipe.From, pipe.To }).Distinct();
        return ends.Select(node => network.Nodes[node]).OfType<Junction>().Select(junction => junction.Id);
    }

    /// <summary>Every C is 10 to 35% lower, the small mains' most, and some that cut nobody off are shut.</summary>
    private static Network Aged(Network given, Random random)
    {
        double Wear(Pipe pipe) => (pipe.DiameterM < 0.18 ? 0.65 : 0.75) + (0.15 * random.NextDouble());
        var aged = HiddenTown.WithPipes(given, pipe => pipe with { Roughness = pipe.Roughness * Wear(pipe) });

        var supplied = Supplied(aged);
        var smallMains = aged.Links.OfType<Pipe>().Where(pipe => pipe.DiameterM is >= 0.1 and < 0.21);
        var candidates = new Queue<Pipe>(smallMains.OrderBy(_ => random.Next()));
        var shut = 0;
        while (shut < ShutValves)
        {
            var tried = aged.WithLinksShut(new HashSet<string> { candidates.Dequeue().Id });
            if (Supplied(tried) == supplied)
            {
                (aged, shut) = (tried, shut + 1);
            }
        }

        return aged;
    }

    private static int Supplied(Network network)
    {
        var state = new HydraulicModel(network).StateAt(0);
        return Enumerable.Range(0, network.Nodes.Length).Count(node => state.PressureM(node) > 5);
    }

    private static double MedianErrorM(Network model, HiddenTown town, List<string> junctions)
    {
        var modelled = new HiddenTown(model);
        var errorsM = junctions.Select(id => modelled.PressureM(id, id, FireLpm) - town.PressureM(id, id, FireLpm));
        return errorsM.OfType<double>().Select(Math.Abs).Quantile(0.5);
    }
}
