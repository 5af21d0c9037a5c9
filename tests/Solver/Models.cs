using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Tests.Solver;

/// <summary>Shorthand for tests that name elements by id.</summary>
internal static class Models
{
    /// <summary>Reads a model in L/s, with '|' for a line end.</summary>
    public static Network Read(string inp) => InpReader.Read($"[OPTIONS]\nUnits LPS\n{inp.Replace('|', '\n')}").Network;

    public static HydraulicState Solve(this Network network, long timeS = 0) =>
        new HydraulicModel(network).StateAt(timeS);

    public static HydraulicState With(this HydraulicState state, params (string Junction, double Lpm)[] draws) =>
        new WhatIfSolver(state.Model).Settle(
            state,
            draws.Select(draw => new Draw(state.Model.Network.Node(draw.Junction), draw.Lpm))
        );

    public static int Node(this Network network, string id) =>
        network.Nodes.Index().First(node => node.Item.Id == id).Index;

    public static int Link(this Network network, string id) =>
        network.Links.Index().First(link => link.Item.Id == id).Index;

    public static double? Pressure(this HydraulicState state, string id) =>
        state.PressureM(state.Model.Network.Node(id));

    public static Fault? Fault(this HydraulicState state, string id) => state.FaultAt(state.Model.Network.Node(id));

    public static double Flow(this HydraulicState state, string id) => state.FlowLpm(state.Model.Network.Link(id));

    public static LinkStatus Status(this HydraulicState state, string id) => state.Status(state.Model.Network.Link(id));

    public static TheoryData<int> Seeds(int count) => [.. Enumerable.Range(1, count)];
}
