using HydrantDispatch.Solver.Calibration;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Tests.Support;

/// <summary>A made-up town, where seeded tests are taken with ordinary gauges. Hydrants bear node ids.</summary>
internal sealed class HiddenTown(Network real, int seed = 1)
{
    private const double GaugeErrorM = 0.3;
    private const double FlowError = 0.03;
    private const double LeastResidualM = 14;

    private static readonly double[] TestFlowsLpm = [3000, 2000, 1200, 600];

    private readonly Random _random = new(seed);
    private readonly HydraulicState _still = new HydraulicModel(real).StateAt(0);
    private readonly Dictionary<string, int> _nodes = real
        .Nodes.Index()
        .ToDictionary(one => one.Item.Id, one => one.Index);

    /// <summary>The loss in a hydrant's branch and barrel at 1,000 L/min.</summary>
    public double BarrelLossM { get; init; }

    public static Network WithPipes(Network network, Func<Pipe, Pipe> change) =>
        network with
        {
            Links = [.. network.Links.Select(link => link is Pipe pipe ? change(pipe) : link)],
        };

    /// <summary>With no error. Null where the junction has no water.</summary>
    public double? PressureM(string gauge, string outlet, double flowLpm) =>
        new WhatIfSolver(_still.Model).Settle(_still, [new Draw(_nodes[outlet], flowLpm)]).PressureM(_nodes[gauge]);

    /// <summary>At the largest usual flow that leaves enough in the main; null where none does.</summary>
    public FlowTest? Test(string gauge, string? outlet = null)
    {
        outlet ??= gauge;
        var flowLpm = Array.Find(TestFlowsLpm, flow => PressureM(outlet, outlet, flow) > LeastResidualM);
        if (flowLpm == 0)
        {
            return null;
        }

        var inBarrelM = gauge == outlet ? BarrelLossM * Math.Pow(flowLpm / 1000, 2) : 0;
        var staticM = _still.PressureM(_nodes[gauge]) + Error(GaugeErrorM);
        var residualM = PressureM(gauge, outlet, flowLpm)!.Value - inBarrelM + Error(GaugeErrorM);
        return new FlowTest(gauge, gauge, outlet, staticM, residualM, flowLpm * (1 + Error(FlowError)), 0, default);
    }

    public List<FlowTest> Tests(IEnumerable<string> hydrants) =>
        [.. hydrants.Select(hydrant => Test(hydrant)).OfType<FlowTest>()];

    private double Error(double standard) =>
        standard * Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * double.CosPi(2 * _random.NextDouble());
}
