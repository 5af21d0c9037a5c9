using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Tests.Solver;

/// <summary>A hydrant at or beside the junction Tip, which hangs off a 250 mm main at A.</summary>
public sealed class BranchTests
{
    private const string Main = "[RESERVOIRS]|R 40|[JUNCTIONS]|A 0|[PIPES]|P R A 300 250 110|";
    private const string Fork = "[JUNCTIONS]|B 0|[PIPES]|Q A B 300 250 110|";
    private const string Valved =
        Fork + "In A V1 1 25 110|Out V2 Tip 4 25 110|[VALVES]|V V1 V2 25 TCV 5|[JUNCTIONS]|V1 0|V2 0|Tip 1";

    private static readonly HydrantTap AtTip = new("H", "Tip", null, null);
    private static readonly HydrantTap OnLastPipe = new("H", null, "Out", 1);

    [Theory]
    [InlineData("Out A Tip 3 25 110|[JUNCTIONS]|Tip 0")]
    [InlineData(Fork + "Out Tip A 19 80 110 9|[JUNCTIONS]|Tip 2")]
    [InlineData(Fork + "Out A Tip 3 25 110 0 CV|[JUNCTIONS]|Tip -2")]
    [InlineData(Valved)]
    public void A_hydrant_on_a_short_dead_end_has_the_pressure_of_its_main(string branch)
    {
        var network = Models.Read(Main + branch);
        var atMainM = network.Solve().With(("A", 1000)).Pressure("A")!.Value;

        foreach (var tap in (HydrantTap[])[AtTip, OnLastPipe])
        {
            var tapped = new TappedNetwork(network, [tap]);
            Assert.Equal(atMainM, FlowingPressureM(tapped.Network, tapped)!.Value, 0.005);
            Assert.Equal(network.Node("A"), tapped.MainNodeOf("H"));
        }
    }

    [Theory]
    [InlineData(Fork + "Out A Tip 25 80 110|[JUNCTIONS]|Tip 0")]
    [InlineData(Fork + "Out A Tip 15 80 110|[JUNCTIONS]|Tip 12")]
    [InlineData(Fork + "Out A Tip 3 80 110|On Tip B 300 80 110|[JUNCTIONS]|Tip 0")]
    [InlineData(Fork + "Out A Tip 3 80 110 0 Closed|[JUNCTIONS]|Tip 0")]
    [InlineData(Fork + "Out A Tip 3 80 110|[JUNCTIONS]|Tip 0|[CONTROLS]|LINK Out CLOSED AT TIME 5")]
    [InlineData(Fork + "Out V2 Tip 3 80 110|[VALVES]|V A V2 80 PRV 15|[JUNCTIONS]|V2 0|Tip 0")]
    [InlineData("Out A Tip 3 250 110|[JUNCTIONS]|Tip 0")]
    public void What_is_long_steep_looped_shut_regulated_or_the_main_itself_is_no_branch(string end)
    {
        var network = Models.Read(Main + end);
        var tapped = new TappedNetwork(network, [AtTip]);

        Assert.Equal(network.Node("Tip"), tapped.NodeOfHydrant["H"]);
        Assert.Equal(network.Node("Tip"), tapped.MainNodeOf("H"));
    }

    [Fact]
    public void A_named_junction_on_a_branch_of_100_mm_is_kept_and_still_has_its_mains_size()
    {
        var network = Models.Read(Main + Fork + "Out A Tip 10 100 110|[JUNCTIONS]|Tip 0");
        var tapped = new TappedNetwork(network, [AtTip]);

        Assert.Equal(network.Node("Tip"), tapped.NodeOfHydrant["H"]);
        Assert.Equal(network.Node("A"), tapped.MainNodeOf("H"));
    }

    [Theory]
    [InlineData("In")]
    [InlineData("V")]
    [InlineData("Out")]
    public void Shutting_any_part_of_its_branch_cuts_the_hydrant_off(string link)
    {
        var tapped = new TappedNetwork(Models.Read(Main + Valved), [AtTip]);
        var shut = tapped.Network.WithLinksShut(new HashSet<string> { link });

        Assert.Null(FlowingPressureM(shut, tapped));
    }

    private static double? FlowingPressureM(Network network, TappedNetwork tapped)
    {
        var (still, node) = (network.Solve(), tapped.NodeOfHydrant["H"]);
        var flowing = new WhatIfSolver(still.Model).Settle(still, [new Draw(node, 1000)]);
        Assert.True(flowing.Converged);
        return flowing.PressureM(node);
    }
}
