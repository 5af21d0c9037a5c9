using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Tests.Solver;

/// <summary>Models whose equations have no answer, several, or one that no network could have.</summary>
public class OddModelTests
{
    /// <summary>The valve keeps Inlet at 50 m, which leaves about 1,090 L/min for the zone. That uses 300.</summary>
    public const string Sustained =
        "[RESERVOIRS]|R 60|[JUNCTIONS]|Inlet 0|Outlet 0|Zone 0 5|[PIPES]|Main R Inlet 900 150 110|"
        + "Street Outlet Zone 100 150 110|[VALVES]|V Inlet Outlet 150 PSV 50|";

    /// <summary>Ten kilowatts have nowhere to go but one house, which takes 1 L/s.</summary>
    public const string DeadEnd =
        "[RESERVOIRS]|R 50|[JUNCTIONS]|A 0|B 0|C 0|House 0 1|[PIPES]|RA R A 100 300 110|AB A B 100 300 110|"
        + "BC B C 100 300 110|[PUMPS]|Booster C House POWER 10|";

    /// <summary>The valve shuts and opens for ever once A is drawn down.</summary>
    public const string Hunting =
        "[RESERVOIRS]|R 50|Reserve 60|[JUNCTIONS]|A 0|[PIPES]|RA R A 500 150 110|Gate Reserve A 50 200 110 0 Closed|"
        + "[CONTROLS]|LINK Gate OPEN IF NODE A BELOW 48|LINK Gate CLOSED IF NODE A ABOVE 52|";

    [Fact]
    public void A_sustaining_valve_that_is_a_zones_only_feed_is_open_while_there_is_water_to_spare()
    {
        var state = Models.Read(Sustained).Solve().With(("Zone", 700));

        Assert.Equal(LinkStatus.Open, state.Status("V"));
        Assert.InRange(state.Pressure("Zone")!.Value, 49, 52);
        Assert.Null(state.Fault("Zone"));
    }

    [Theory]
    [InlineData("Zone", 900)]
    [InlineData("Zone", 9000)]
    [InlineData("Inlet", 900)]
    public void It_keeps_its_setting_and_starves_the_zone_once_there_is_none(string junction, double drawLpm)
    {
        var state = Models.Read(Sustained).Solve().With((junction, drawLpm));

        Assert.True(state.Converged);
        Assert.Equal(50, state.Pressure("Inlet")!.Value, 1e-4);
        Assert.Equal(-10.33, state.Pressure("Zone"));
        Assert.Equal(new Fault(FaultKind.Starved, "V"), state.Fault("Zone"));
        Assert.Null(state.Fault("Inlet"));
    }

    [Fact]
    public void Made_to_give_way_it_is_an_open_valve()
    {
        var starved = Models.Read(Sustained).Solve().With(("Zone", 1500));
        var open = Models.Read(Sustained + "[STATUS]|V Open").Solve().With(("Zone", 1500));

        var shown = new WhatIfSolver(starved.Model).WithSustainingValvesGivingWay(starved);

        Assert.Equal(open.Pressure("Zone")!.Value, shown.Pressure("Zone")!.Value, 1e-4);
    }

    [Fact]
    public void A_second_feed_opens_before_the_zone_starves()
    {
        const string Standby = "[RESERVOIRS]|Low 30|[PIPES]|Standby Low Zone 100 200 110 0 CV";

        var state = Models.Read(Sustained + Standby).Solve().With(("Zone", 2000));

        Assert.Equal((LinkStatus.Active, LinkStatus.Open), (state.Status("V"), state.Status("Standby")));
        Assert.InRange(state.Pressure("Zone")!.Value, 29, 30);
    }

    [Fact]
    public void A_zone_that_starves_at_the_peak_has_water_again_an_hour_later()
    {
        var network = Models.Read(Sustained + "[PATTERNS]|1 1 5 1|[TIMES]|Duration 24");

        var hours = DayRun.Simulate(new HydraulicModel(network)).Hours;

        Assert.All(hours, hour => Assert.True(hour.Converged));
        Assert.Equal("V", hours[1].Fault("Zone")?.LinkId);
        Assert.Equal(hours[0].Pressure("Zone")!.Value, hours[2].Pressure("Zone")!.Value, 1e-4);
    }

    [Theory]
    [InlineData("[VALVES]|V A Still 150 PRV 70", 50)]
    [InlineData("[VALVES]|V A Still 150 PRV 30", 30)]
    [InlineData("[VALVES]|V A Still 150 PSV 20", 50)]
    [InlineData("V A Still 1 150 110 0 CV", 50)]
    public void A_zone_that_uses_no_water_has_pressure_behind_a_valve_that_a_backflow_has_shut(
        string valve,
        double pressureM
    )
    {
        // For the first hour a spring drives water back against the valve.
        var network = Models.Read(
            $"[RESERVOIRS]|R 50|[JUNCTIONS]|A 0|Still 0 -5 spring|[PATTERNS]|spring 1 0|[PIPES]|RA R A 100 150 110|{valve}"
        );

        Assert.Equal(LinkStatus.Closed, network.Solve().Status("V"));
        Assert.Equal(pressureM, network.Solve(Timing.HourS).Pressure("Still")!.Value, 1e-3);
    }

    [Fact]
    public void A_check_valve_stays_shut_against_a_spring_that_drains_through_a_leak()
    {
        var state = Models
            .Read(
                "[RESERVOIRS]|R 50|[JUNCTIONS]|A 0|Spring 60 -5|[EMITTERS]|Spring 2|"
                    + "[PIPES]|RA R A 100 150 110|V A Spring 10 150 110 0 CV"
            )
            .Solve();

        Assert.True(state.Converged);
        Assert.Equal(LinkStatus.Closed, state.Status("V"));
    }

    [Fact]
    public void A_pump_against_a_dead_end_costs_only_its_own_corner_its_pressure()
    {
        var state = Models.Read(DeadEnd).Solve();

        Assert.True(state.Converged);
        Assert.Equal(50, state.Pressure("B")!.Value, 0.01);
        Assert.Null(state.Pressure("House"));
        Assert.InRange(state.ComputedPressureM(state.Model.Network.Node("House"))!.Value, 1060, 1080);
        Assert.Equal(new Fault(FaultKind.Overpressure, "Booster"), state.Fault("House"));
    }

    [Fact]
    public void Of_two_steady_states_the_one_with_no_pump_against_a_dead_end_is_taken()
    {
        // In the other, Second stands still, and First pushes 0.1 L/s up 20 km.
        var network = Models.Read(
            "[RESERVOIRS]|R 10|Top 70|[JUNCTIONS]|A 0|B 60|C 0 0.1|D 0|E 0|F 0 5|"
                + "[PIPES]|BC B C 100 200 110|FE F E 100 200 110|FT F Top 1000 200 110|"
                + "[PUMPS]|First R A POWER 20|Second C D POWER 10|[VALVES]|V1 A B 200 PRV 40|V2 D E 200 PRV 80"
        );

        var state = network.Solve();

        var liftM = state.Pressure("D")!.Value - state.Pressure("C")!.Value;
        Assert.Equal(10, 9.80665 * liftM * state.Flow("Second") / Draw.LpmPerM3s, 0.01);
        Assert.InRange(state.Pressure("A")!.Value, 60, 63);
    }

    [Fact]
    public void A_junction_at_the_wrong_height_blames_no_pump()
    {
        var state = Models.Read(DeadEnd + "[JUNCTIONS]|Pit -9999|[PIPES]|P A Pit 10 100 110").Solve();

        Assert.Equal(new Fault(FaultKind.Overpressure, null), state.Fault("Pit"));
    }

    [Fact]
    public void A_state_that_is_absurd_nearly_everywhere_proves_nothing()
    {
        var state = Models.Read(DeadEnd.Replace("R 50", "R 5000")).Solve();

        Assert.True(state.IsBalanced);
        Assert.False(state.Converged);
    }

    [Fact]
    public void A_solve_that_gives_up_names_the_device_that_kept_changing()
    {
        var state = Models.Read(Hunting).Solve().With(("A", 1000));

        Assert.False(state.Converged);
        Assert.Equal(new Fault(FaultKind.Unsettled, "Gate"), state.Fault("A"));
    }

    [Theory]
    [InlineData("", 1000)]
    [InlineData("[PIPES]|Spare R Zone 100 150 110 0 Closed|Out Zone R 100 150 110 0 CV", 1000)]
    [InlineData("[PIPES]|Spare R Zone 100 150 110 0 CV", null)]
    [InlineData("[TANKS]|T 30 2 0 4 10 0|[PIPES]|ZT Zone T 100 150 110", null)]
    [InlineData("[STATUS]|V Open", null)]
    public void A_device_limits_a_zone_only_where_nothing_else_could_feed_it(string more, int? spareLpm)
    {
        var found = Bottleneck.AllIn(Models.Read(Sustained.Replace("Zone 0 5", "Zone 0 0.5") + more).Solve());

        Assert.Equal(spareLpm, found.SingleOrDefault()?.SpareLpm);
    }

    [Theory]
    [MemberData(nameof(Models.Seeds), 30, MemberType = typeof(Models))]
    public void Pressure_driven_demand_and_leaks_settle_where_there_is_too_little_water(int seed)
    {
        var random = new RandomNetwork(seed, mostJunctions: 150);
        var leaks = Enumerable.Range(0, random.Junctions).Select(junction => $"J{junction} 0.01");
        var network = random.ReadWith(
            "[OPTIONS]|Demand Model PDA|Minimum Pressure 45|Required Pressure 47|Demand Multiplier 20|"
                + $"Emitter Exponent 1|[EMITTERS]|{string.Join('|', leaks)}"
        );

        var state = network.Solve();

        Assert.True(state.Converged);
        foreach (var (node, junction) in network.Nodes.Index().Where(node => node.Item is Junction))
        {
            var pressureM = state.PressureM(node)!.Value;
            var wantedM3s = ((Junction)junction).Demands.Sum(demand => demand.BaseM3s);
            var usedLpm = wantedM3s * Draw.LpmPerM3s * Math.Sqrt(Math.Clamp((pressureM - 45) / 2, 0, 1));
            var inflowLpm = network.Links.Select((link, index) => Inflow(link, node) * state.FlowLpm(index)).Sum();
            Assert.Equal(usedLpm + (0.6 * Math.Max(pressureM, 0)), inflowLpm, 0.5);
        }
    }

    private static int Inflow(Link link, int node) => (link.To == node ? 1 : 0) - (link.From == node ? 1 : 0);
}
