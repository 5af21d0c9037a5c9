using System.Globalization;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;

namespace HydrantDispatch.Tests.Measurements;

/// <summary>A street of twelve junctions whose model says C = 130, and whose main has fallen to 90.</summary>
internal static class AgedStreet
{
    public const int Junctions = 12;

    private static readonly int[] Numbers = [.. Enumerable.Range(1, Junctions)];

    public static string Model => Inp(130);

    /// <summary>Hydrant Hn stands beside junction Jn, and names it.</summary>
    public static string Hydrants => "id,node,x,y\n" + Lines(n => $"H{n},J{n},{10_000 + (100 * n)},-90005");

    /// <summary>One test at each junction, named with the prefix. That at number 5 has a quarter of its flow.</summary>
    public static string Tests(string prefix, string time = "2026-06-01 10:00") =>
        Evidence.TestHeader
        + Lines(n =>
            $"{prefix}{n},{time},{PressureM(Inp(90), n, 0):F2},{PressureM(Inp(90), n, 1200):F2},{(n == 5 ? 300 : 1200)}"
        );

    public static double PressureM(string inp, int junction, double flowLpm)
    {
        var network = InpReader.Read(inp).Network;
        var node = network.Nodes.Index().Single(one => one.Item.Id == $"J{junction}").Index;
        var model = new HydraulicModel(network);
        return new WhatIfSolver(model).Settle(model.StateAt(0), [new Draw(node, flowLpm)]).PressureM(node)!.Value;
    }

    public static string Inp(int roughness) =>
        $"""
            [TITLE]
            本町通りの配水管
            [OPTIONS]
            Units LPS
            [RESERVOIRS]
            J0 70
            [JUNCTIONS]
            {Lines(n => $"J{n} 10 0.2")}
            [PIPES]
            {Lines(n => $"P{n} J{n - 1} J{n} 100 150 {roughness}")}
            [COORDINATES]
            J0 10000 -90000
            {Lines(n => $"J{n} {10_000 + (100 * n)} -90000")}
            """;

    private static string Lines(Func<int, FormattableString> line) =>
        string.Join('\n', Numbers.Select(number => line(number).ToString(CultureInfo.InvariantCulture)));
}
