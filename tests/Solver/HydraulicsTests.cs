using System.Runtime.Intrinsics;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Kernels;

namespace HydrantDispatch.Tests.Solver;

public class HydraulicsTests
{
    private const string Line =
        "[RESERVOIRS]|R 50|[JUNCTIONS]|A 0 1|B 0 0|C 0 0|[PIPES]|RA R A 100 150 110|AB A B 100 150 110|BC B C 100 150 110|";

    /// <summary>The worked example of N. Hirayama's lecture on network analysis (Nagoya University, 2024).</summary>
    [Theory]
    [InlineData("AB", 0.0999)]
    [InlineData("BC", 0.0599)]
    [InlineData("CD", -0.1001)]
    [InlineData("DA", -0.2001)]
    public void The_lectures_loop_gives_its_flows(string pipe, double flowM3s)
    {
        var loop = Models.Read(
            "[RESERVOIRS]|A 50|[JUNCTIONS]|B 0 40|C 0 160|D 0 100|[PIPES]|AB A B 180 300 110|BC B C 300 300 110|CD C D 250 350 110|DA D A 200 400 110"
        );

        Assert.Equal(flowM3s, loop.Solve().Flow(pipe) / 60_000, 0.0001);
    }

    [Fact]
    public void A_part_cut_off_has_no_pressure_and_the_rest_still_solves()
    {
        var state = Models
            .Read(Line + "Island X Y 100 150 110|[JUNCTIONS]|X 0 3|Y 0 3|Alone 0 3|[STATUS]|AB Closed")
            .Solve();

        Assert.True(state.Converged);
        Assert.Equal(Models.Read(Line).Solve().Pressure("A")!.Value, state.Pressure("A")!.Value, 1e-6);
        Assert.All(["B", "C", "X", "Y", "Alone"], id => Assert.Null(state.With((id, 1000)).Pressure(id)));
        Assert.Equal(0, state.With(("C", 1000)).Flow("BC"));
    }

    [Fact]
    public void An_emitter_under_negative_pressure_is_not_a_source()
    {
        var state = Models.Read(Line + "CH C Hill 100 150 110|[JUNCTIONS]|Hill 60 0|[EMITTERS]|Hill 2").Solve();

        Assert.True(state.Pressure("Hill") < 0);
        Assert.Equal(0, state.Flow("CH"), 0.01);
    }

    [Fact]
    public void A_huge_flow_elsewhere_does_not_hide_an_unsettled_loop()
    {
        const string Loop = "A2 A C 900 75 90|";

        var alone = Models.Read(Line + Loop).Solve().With(("C", 2500));
        var beside = Models.Read(Line + Loop + "Trunk R S 10 5000 140|[RESERVOIRS]|S 0").Solve().With(("C", 2500));

        Assert.True(beside.Flow("Trunk") > 1e7);
        Assert.Equal(alone.Pressure("C")!.Value, beside.Pressure("C")!.Value, 1e-5);
    }

    [Theory]
    [InlineData(0, LinkStatus.Open, LinkStatus.Active)]
    [InlineData(1500, LinkStatus.Active, LinkStatus.Open)]
    public void Of_a_sustaining_valve_above_a_reducing_one_only_one_throttles(
        double drawLpm,
        LinkStatus sustaining,
        LinkStatus reducing
    )
    {
        var state = Models
            .Read(
                "[RESERVOIRS]|R 60|Low 25|[JUNCTIONS]|A 0|B 0|C 0|D 0|[PIPES]|RA R A 900 150 110|BC B C 10 150 110|DL D Low 900 150 110|"
                    + "[VALVES]|PSV A B 150 PSV 52|PRV C D 150 PRV 30"
            )
            .Solve()
            .With(("D", drawLpm));

        Assert.Equal((sustaining, reducing), (state.Status("PSV"), state.Status("PRV")));
        Assert.Equal(drawLpm == 0 ? 30 : 52, state.Pressure(drawLpm == 0 ? "D" : "A")!.Value, 1e-4);
    }

    [Fact]
    public void A_what_if_starts_from_the_state_before_the_fire()
    {
        // Open or shut, this reserve is a valid state under no draw. It was shut, and a small draw leaves it so.
        var before = Models
            .Read(
                Line
                    + "Reserve S C 50 150 110 0 Closed|[RESERVOIRS]|S 55|[CONTROLS]|LINK Reserve OPEN IF NODE C BELOW 45"
            )
            .Solve();

        Assert.Equal(LinkStatus.Open, before.With(("C", 2000)).Status("Reserve"));
        Assert.Equal(LinkStatus.Closed, before.With(("C", 100)).Status("Reserve"));
    }

    [Fact]
    public void A_draw_is_not_scaled_by_patterns_the_multiplier_or_pressure()
    {
        var state = Models
            .Read(Line + "[PATTERNS]|1 0.5|[OPTIONS]|Demand Multiplier 3|Demand Model PDA|Required Pressure 200")
            .Solve()
            .With(("C", 1000));

        Assert.Equal(1000, state.Flow("BC"), 1e-3);
        Assert.Equal(90 * Math.Sqrt(state.Pressure("A")!.Value / 200), state.Flow("RA") - 1000, 0.01);
    }

    [Fact]
    public void A_pump_of_ten_kilowatts_gives_ten_kilowatts()
    {
        var state = Models.Read("[RESERVOIRS]|R 0|[JUNCTIONS]|J 0 50|[PUMPS]|P R J POWER 10").Solve();

        Assert.Equal(10, 9.80665 * 0.05 * state.Pressure("J")!.Value, 0.01);
    }

    [Fact]
    public void Keeping_each_hour_does_not_disturb_longer_steps()
    {
        var model = new HydraulicModel(
            Models.Read(
                Line
                    + "CT C T 100 100 110|[TANKS]|T 40 2 0 9 12 0|[TIMES]|Duration 24|Hydraulic Timestep 3|Pattern Timestep 3|Report Timestep 3"
            )
        );

        Assert.All(DayRun.Simulate(model).Hours, hour =>
            Assert.Equal(model.StateAt(hour.TimeS).Pressure("T")!.Value, hour.Pressure("T")!.Value, 1e-6)
        );
    }

    [Fact]
    public void The_fast_power_is_good_to_one_part_in_a_hundred_million()
    {
        var random = new Random(1);
        Assert.All(Enumerable.Range(0, 5000).Select(_ => Math.Pow(10, (random.NextDouble() * 30) - 20)), x =>
            Assert.Equal(1, FastMath.Pow(Vector512.Create(x), 0.852).ToScalar() / Math.Pow(x, 0.852), 1e-8)
        );
    }

    [Fact]
    public void The_tabled_power_is_as_good_over_its_whole_range_and_at_each_seam()
    {
        var random = new Random(1);
        var anywhere = Enumerable.Range(0, 5000).Select(_ => Math.Pow(10, (random.NextDouble() * 76) - 38));
        double[] seams = [.. Enumerable.Range(-125, 250).Select(power => Math.Pow(2, power))];
        Assert.All(anywhere.Concat(seams).Concat(seams.Select(Math.BitDecrement)), x =>
            Assert.Equal(1, TabledPower.Of(Vector512.Create(x)).ToScalar() / Math.Pow(x, 0.852), 1e-8)
        );
        Assert.InRange(TabledPower.Of(Vector512<double>.Zero).ToScalar(), 0, 1e-30);
    }
}
