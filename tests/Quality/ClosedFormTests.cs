using static HydrantDispatch.Tests.Quality.Waters;

namespace HydrantDispatch.Tests.Quality;

public sealed class ClosedFormTests
{
    private const string Dosed = $"{OnePipe}[QUALITY]|R 1|J 1|";

    /// <summary>10 L/s pass through a tank of 10 m that stands 2 m deep.</summary>
    private const string ThroughTank =
        "[JUNCTIONS]|In 0 -10|Out 0 10|[PIPES]|A In T 0.1 100 100|B T Out 0.1 100 100|[TANKS]|T 20 2 1 5 10";

    [Theory]
    [InlineData("P R J 1000 200 100")]
    [InlineData("P J R 1000 200 100")]
    [InlineData("P R J 1000 200 100 0 CV")]
    [InlineData("P R A 1 200 100|Q B A 2 200 100|S B J 997 200 100|[JUNCTIONS]|A 0|B 0")]
    public void Age_grows_from_zero_to_the_time_of_travel(string pipes)
    {
        var inp = $"[QUALITY]|R 9|J 9|{OnePipe.Replace("P R J 1000 200 100", pipes)}";

        Near(0, Age(inp, "J", 0), 0);
        Near(1.505, Age(inp, "J", 1.505), 1e-3);
        Near(OnePipeH, Age(inp, "J", 5), 1e-6);
    }

    [Fact]
    public void Chlorine_decays_in_the_water_for_the_time_of_travel() =>
        Near(Math.Exp(-2 * OnePipeH / 24), Chlorine($"{Dosed}[REACTIONS]|Global Bulk -2", "J", 5), 2e-4);

    [Theory]
    [InlineData(0, double.PositiveInfinity)]
    // Re = 31,148 and Sc = 846.2, so Sh = 1,268 and the flow brings chlorine to the wall at 0.6617 m a day.
    [InlineData(1, 0.6617)]
    public void The_wall_takes_no_more_than_the_flow_brings_to_it(double diffusivity, double transferMPerDay)
    {
        var inp = $"{Dosed}[REACTIONS]|Wall P -0.2|[OPTIONS]|Diffusivity {diffusivity}";
        var perDay = 4 / 0.2 / ((1 / 0.2) + (1 / transferMPerDay));

        Near(Math.Exp(-perDay * OnePipeH / 24), Chlorine(inp, "J", 5), 5e-4);
    }

    [Theory]
    [InlineData("", Math.PI * 25 * 2)]
    [InlineData(" 300", 300 + (Math.PI * 25))]
    public void A_mixed_tank_nears_its_steady_state_exponentially(string minimumVolume, double volumeM3)
    {
        var inp = $"{ThroughTank}{minimumVolume}|[SOURCES]|In CONCEN 1|[REACTIONS]|Tank T -1.2";
        var stayH = volumeM3 / 0.01 / 3600;
        var lossPerH = (1 / stayH) + (1.2 / 24);

        Near(stayH * (1 - Math.Exp(-6 / stayH)), Age(inp, "Out", 6), 0.01);
        Near((1 - Math.Exp(-6 * lossPerH)) / (stayH * lossPerH), Chlorine(inp, "Out", 6), 0.002);
    }

    [Fact]
    public void Water_in_a_dead_end_grows_old_and_loses_its_chlorine()
    {
        var inp = $"{Dosed}End 1|[JUNCTIONS]|End 0|[PIPES]|Spur J End 50 100 100|[REACTIONS]|Global Bulk -1";

        Near(24, Age(inp, "End", 24), 1e-9);
        Near(Math.Exp(-1), Chlorine(inp, "End", 24), 2e-4);
    }

    [Fact]
    public void Where_the_flow_turns_the_last_water_in_is_the_first_out()
    {
        // J gives for an hour and then takes. Half an hour later it gets what it gave half an hour before the turn.
        var inp = $"{OnePipe}[DEMANDS]|J 5 turn|[PATTERNS]|turn -1 1";

        Near(1, Age(inp, "J", 1.5), 0.02);
    }

    [Fact]
    public void Water_that_a_pump_drives_round_a_loop_stays_for_the_volume_over_the_throughflow()
    {
        var loop = "[JUNCTIONS]|Out 0|[PUMPS]|Stir J Out HEAD h|[CURVES]|h 50 3|[PIPES]|Back Out J 500 200 100";

        // Parcels within 0.01 h are joined. A lag of one step in each round would add nine times that.
        Near(1.5 * OnePipeH, Age(OnePipe + loop, "J", 24), 0.01);
    }

    [Fact]
    public void A_part_that_is_cut_off_has_no_value_and_its_water_ages_until_it_is_opened()
    {
        var inp =
            $"{OnePipe}[JUNCTIONS]|A 0|B 0 1|[PIPES]|Gate J A 1 100 100 0 Closed|Far A B 900 100 100"
            + "|[CONTROLS]|LINK Gate OPEN AT TIME 10";

        Assert.Null(Age(inp, "B", 9));
        Near(11, Age(inp, "B", 11), 1e-9);
    }

    [Theory]
    [InlineData("R CONCEN 2", 2)]
    [InlineData("R 2 half", 1)]
    [InlineData("J CONCEN 2", 1)]
    [InlineData("J MASS 150", 1 + (0.0025 / (5 * LitreM3)))]
    [InlineData("J FLOWPACED 0.4 half", 1.2)]
    [InlineData("J SETPOINT 1.3", 1.3)]
    [InlineData("J SETPOINT 0.3", 1)]
    [InlineData("R SETPOINT 1.3", 1.3)]
    public void Each_kind_of_source_doses_as_the_manual_says(string source, double expectedMgL) =>
        Near(expectedMgL, Chlorine($"{Dosed}[PATTERNS]|half 0.5|[SOURCES]|{source}", "J", 5), 1e-6);

    [Fact]
    public void Decay_so_fast_that_a_step_takes_everything_leaves_nothing() =>
        Near(0, Chlorine($"{Dosed}[REACTIONS]|Global Bulk -1e6", "J", 5), 0);
}
