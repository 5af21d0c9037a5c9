using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Supply;
using HydrantDispatch.Tests.Planning;

namespace HydrantDispatch.Tests.Solver;

public class SupplyTests
{
    /// <summary>Its tank ends each day lower than it began.</summary>
    private const string Drifting =
        "[RESERVOIRS]|R 41|[TANKS]|T 40 6 0 9 20 0|[JUNCTIONS]|A 0 1|B 0 4|C 0 1|Aside 0"
        + "|[PIPES]|RA R A 900 100 110|AB A B 100 150 110|BC B C 100 150 110|CT C T 100 150 110|Spur A Aside 50 100 110"
        + "|[PATTERNS]|1 1 2 5 3|[TIMES]|Duration 24";

    private static readonly DateTimeOffset Midnight = PlanningTown.Midnight;

    [Theory]
    [InlineData(6, 0, 0)]
    [InlineData(7, 59, 119)]
    [InlineData(5, 30, 1410)]
    public void Model_time_follows_the_local_clock_and_the_models_start(int hour, int minute, int elapsedMinutes)
    {
        var tokyo = TimeZoneInfo.FindSystemTimeZoneById("Asia/Tokyo");
        var usual = new UsualSupply(Models.Read(Drifting + "|Start ClockTime 6 AM"), tokyo, null, default);
        var now = new DateTimeOffset(2026, 6, 1, hour, minute, 0, TimeSpan.FromHours(9)).ToUniversalTime();

        var state = new SupplyTimeline(usual).At(now, SupplyHistory.Uneventful);

        Assert.Equal((60 * elapsedMinutes, 60 * elapsedMinutes), (state.TimeS, usual.Calendar.TimeAt(now)));
        Assert.Equal(usual.Model.StateAt(state.TimeS).Pressure("T")!.Value, state.Pressure("T")!.Value, 1e-6);
        Assert.Equal(2 * Timing.HourS, usual.Peak.TimeS);
    }

    [Fact]
    public void A_model_shorter_than_a_day_has_its_first_state_at_every_hour()
    {
        var timeline = Timeline(Models.Read(Drifting.Replace("Duration 24", "Duration 12")));

        Assert.Equal(0, timeline.At(Midnight.AddHours(9), SupplyHistory.Uneventful).TimeS);
    }

    [Fact]
    public void A_closure_cuts_off_taps_and_leaves_tanks_as_they_were_at_that_moment()
    {
        var network = Models.Read(Drifting);
        var (tapped, taps) = network.Tap([new PipePoint(network.Link("AB"), 0.5)]);
        var now = Midnight.AddHours(5);

        var broken = Timeline(tapped).At(now, new SupplyHistory([new("AB", false, now)], []));

        Assert.Null(broken.PressureM(taps[0]));
        Assert.Equal(network.Solve(5 * Timing.HourS).Pressure("T")!.Value, broken.Pressure("T")!.Value, 1e-4);
    }

    [Fact]
    public void An_old_outage_that_harms_nothing_does_not_let_the_tanks_drift_from_the_model()
    {
        var network = Models.Read(Drifting);
        var now = Midnight.AddHours(15);

        var state = Timeline(network).At(now, new SupplyHistory([new("Spur", false, now.AddDays(-200))], []));

        Assert.InRange(network.Solve(Timing.DayS).Pressure("T")!.Value, 0.5, 4);
        Assert.Equal(network.Solve(15 * Timing.HourS).Pressure("T")!.Value, state.Pressure("T")!.Value, 1e-3);
    }

    [Fact]
    public void A_closure_counts_through_the_hour_that_comes_twice_when_the_clocks_go_back()
    {
        var berlin = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");
        var timeline = new SupplyTimeline(new UsualSupply(Models.Read(Drifting), berlin, null, default));
        var shutAt = new DateTimeOffset(2026, 10, 25, 0, 50, 0, TimeSpan.Zero);
        var history = new SupplyHistory([new("Spur", false, shutAt)], []);

        Assert.Null(timeline.At(shutAt.AddMinutes(5), history).Pressure("Aside"));
        Assert.Null(timeline.At(shutAt.AddMinutes(20), history).Pressure("Aside"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_timeline_that_has_been_asked_before_answers_as_a_new_one_does(int seed)
    {
        var network = Models.Read(Drifting);
        var random = new Random(seed);
        var used = Timeline(network);
        var now = Midnight;
        List<LinkChange> changes = [];
        List<FireUse> uses = [];
        for (var step = 0; step < 25; step++)
        {
            // Word comes late, and two askers' clocks differ.
            now = now.AddSeconds(random.Next(-30, 3400));
            var then = now.AddSeconds(-random.Next(step % 5 == 0 ? 20_000 : 20));
            if (random.Next(2) == 0 && (changes.Count == 0 || then > changes[^1].At))
            {
                changes.Add(new LinkChange("RA", changes.Count % 2 == 1, then));
            }
            else
            {
                uses.Add(new FireUse(new Draw(network.Node("B"), 300), then, then.AddMinutes(random.Next(30))));
            }

            var history = new SupplyHistory([.. changes], [.. uses]);
            var expectedM = Timeline(network).At(now, history).Pressure("T")!.Value;
            Assert.Equal(expectedM, used.At(now, history).Pressure("T")!.Value, 1e-4);
        }
    }

    private static SupplyTimeline Timeline(Network network) =>
        new(new UsualSupply(network, TimeZoneInfo.Utc, null, default));
}
