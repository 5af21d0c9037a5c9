using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Quality;
using HydrantDispatch.Tests.Solver;

namespace HydrantDispatch.Tests.Quality;

/// <summary>Shorthand for models in L/s and mg/L, with '|' for a line end.</summary>
internal static class Waters
{
    /// <summary>5 L/s through 1,000 m of 200 mm.</summary>
    public const string OnePipe = "[RESERVOIRS]|R 50|[JUNCTIONS]|J 0 5|[PIPES]|P R J 1000 200 100|";

    /// <summary>By EPANET's rounded factor.</summary>
    public const double LitreM3 = UsUnits.CubicFoot / 28.317;

    public const double OnePipeH = Math.PI * 0.1 * 0.1 * 1000 / (5 * LitreM3) / 3600;

    public static string Text(string inp) =>
        $"[OPTIONS]|Units LPS|Quality Chlorine mg/L|Tolerance 1e-6|[TIMES]|Quality Timestep 0:01|{inp}".Replace(
            '|',
            '\n'
        );

    public static InpQuality Read(string inp, Substance substance) =>
        QualityReader.Read(Text(inp), InpReader.Read(Text(inp)).Network, substance);

    public static double? Age(string inp, string node, double hours) => After(inp, Substance.Age, node, hours);

    public static double? Chlorine(string inp, string node, double hours) =>
        After(inp, Substance.Chlorine, node, hours);

    public static void Near(double expected, double? found, double margin) =>
        Assert.Equal(expected, Assert.NotNull(found), margin);

    private static double? After(string inp, Substance substance, string node, double hours)
    {
        var network = InpReader.Read(Text(inp)).Network;
        var run = new QualityRun(new HydraulicModel(network), Read(inp, substance).Model);
        run.RunTo((long)(hours * Timing.HourS));
        return run.At(substance, network.Node(node));
    }
}
