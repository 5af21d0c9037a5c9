using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Tests.Incidents;
using static HydrantDispatch.Tests.Planning.PlanningTown;
using static HydrantDispatch.Tests.Planning.Towns;

namespace HydrantDispatch.Tests.Planning;

/// <summary>A plan is made on the state of now, and is kept true as that moves on.</summary>
public class TimeTests
{
    /// <summary>A pump lifts the street to over 40 m. Without it, a low reservoir leaves 7 m.</summary>
    private const string Pumped =
        "[RESERVOIRS]|Well 0|Low 7|[JUNCTIONS]|A 0 1|[PIPES]|Spare Low A 50 200 110 0 CV|[PUMPS]|PU Well A HEAD C|[CURVES]|C 30 45";

    [Fact]
    public void A_pump_that_stopped_seconds_ago_has_stopped()
    {
        var town = new PlanningTown(Pumped + "|[CONTROLS]|LINK PU CLOSED AT TIME 10:02" + Day).Hydrant("H", "A", 10);
        town.Now = town.Now.AddSeconds(125);

        var plan = town.Report("a");

        Assert.Equal((PlanStatus.None, "low-pressure"), (plan.Status, plan.Why("H")));
        Assert.Equal(36_125, plan.Basis.ModelTimeS);
    }

    [Fact]
    public void A_crew_is_warned_before_its_pump_stops_and_moved_once_it_has()
    {
        var town = new PlanningTown(Pumped + "|[CONTROLS]|LINK PU CLOSED AT TIME 10:17" + Day).Hydrant("H", "A", 10);

        Assert.Equal(17, town.Report("a").Warning("will-not-hold").Minutes);
        town.Wait(16);
        Assert.Equal(1, town["a"].Version);
        town.Wait(1);
        Assert.Equal((PlanStatus.None, "H"), (town["a"].Status, town["a"].Warning("source-withdrawn").HydrantId));
    }

    [Fact]
    public void The_hold_check_sees_past_midnight_into_the_next_days_timetable()
    {
        const string Timetable = "|[CONTROLS]|LINK PU CLOSED AT TIME 0:10|LINK PU OPEN AT TIME 5";
        var town = new PlanningTown(Pumped + Timetable + Day).Hydrant("H", "A", 10);
        town.Now = Midnight.AddMinutes(-10);

        Assert.Equal(20, town.Report("a").Warning("will-not-hold").Minutes);
    }

    [Theory]
    [InlineData("0 0|V 4 10", 10)]
    [InlineData("0 0|V 40000 4", null)]
    public void A_tank_whose_volume_curve_is_the_wrong_way_round_does_not_fail_every_plan(string curve, int? minutes)
    {
        const string Model = "[TANKS]|T 30 3.9 0 4 1 0 V|[JUNCTIONS]|A 0|[PIPES]|Out T A 100 250 110|[CURVES]|V ";
        var town = new PlanningTown(Model + curve).Hydrant("H", "A", 10);

        var warning = town.Report("a").Warnings.SingleOrDefault(warning => warning.Code == "will-not-hold");

        Assert.Equal(minutes, warning?.Minutes);
    }

    [Theory]
    [InlineData(Day, 0.1, 33.8)]
    [InlineData(Day, 4, 32.0)]
    [InlineData(Day, 9, null)]
    [InlineData(Day, 72, null)]
    [InlineData(Day, 24 * 400, null)]
    [InlineData("", 4, 32.0)]
    [InlineData("", 72, null)]
    public void An_outage_drains_a_tank_from_when_it_began(string times, double hoursAgo, double? pressureM)
    {
        var town = new PlanningTown(FedTank + times).Hydrant("H", "A", 10);
        town.Now = Midnight.AddHours(2);
        town.SetLink("Feed", open: false, TimeSpan.FromHours(hoursAgo));

        var given = town.Report("a").Assignments.SingleOrDefault()?.PressureM;

        Assert.Equal(pressureM is null, given is null);
        Assert.Equal(pressureM ?? 0, given ?? 0, tolerance: 0.15);
    }

    [Fact]
    public void A_tank_whose_feed_has_just_been_opened_takes_time_to_fill()
    {
        var town = new PlanningTown(FedTank + Day).Hydrant("H", "A", 10);
        town.SetLink("Feed", open: false, TimeSpan.FromDays(3));
        town.SetLink("Feed", open: true, TimeSpan.FromMinutes(2));

        Assert.Contains("will-not-hold", town.Report("a").Codes());
        town.Close("a");
        town.Wait(12 * 60);
        Assert.Empty(town.Report("b").Warnings);
    }

    [Fact]
    public void Water_that_a_fire_has_taken_is_gone_even_after_it_is_closed()
    {
        // 25 m³, and nothing to refill it.
        var town = new PlanningTown("[TANKS]|T 30 2 0 4 4 0|[JUNCTIONS]|A 0|[PIPES]|Out T A 100 250 110").Hydrant(
            "H",
            "A",
            10
        );

        Assert.Equal(26, town.Report("a").Warning("will-not-hold").Minutes);
        town.Wait(16);
        town.Close("a");

        Assert.Equal(11, town.Report("b").Warning("will-not-hold").Minutes);
    }

    [Theory]
    [InlineData(null, PlanStatus.None)]
    [InlineData(DayOfWeek.Monday, PlanStatus.Complete)]
    [InlineData(DayOfWeek.Sunday, PlanStatus.Complete)]
    [InlineData(DayOfWeek.Saturday, PlanStatus.None)]
    [InlineData(DayOfWeek.Tuesday, PlanStatus.None)]
    public void A_long_model_gives_the_weekday_where_that_is_known_and_else_its_heaviest_day(
        DayOfWeek? startsOn,
        PlanStatus onMonday
    )
    {
        // Of its four days, only the third is heavy.
        const string Week = "|[DEMANDS]|B 10 W|[PATTERNS]|W 0.1 0.1 2 0.1|[TIMES]|Duration 96|Pattern Timestep 24";
        var town = new PlanningTown(ThinMain + Week, startsOn).Hydrant("H", "A", 10);

        Assert.Equal(onMonday, town.Report("a").Status);
    }

    [Fact]
    public void A_published_pressure_is_replaced_once_it_has_fallen_by_a_metre_and_not_for_less()
    {
        var town = new PlanningTown("[TANKS]|T 30 9 0 9 5 0|[JUNCTIONS]|A 0|[PIPES]|Out T A 100 250 110").Hydrant(
            "H",
            "A",
            10
        );
        var first = town.Report("a");

        town.Wait(15);
        Assert.Equal(1, town["a"].Version);
        town.Wait(10);

        Assert.Equal((2, PlanCause.Reviewed), (town["a"].Version, town.Issued[^1].Cause));
        Assert.Equal(1.22, first.PressureAt("H")!.Value - town["a"].PressureAt("H")!.Value, tolerance: 0.02);
    }

    [Fact]
    public void An_incident_that_nobody_speaks_of_expires_and_a_higher_revision_reopens_it()
    {
        var town = new PlanningTown(Trunk).Hydrant("H", "A", 10);
        town.Report("a");

        town.Wait((24 * 60) + 1);

        Assert.Equal((PlanStatus.Released, "expired"), (town["a"].Status, town["a"].Codes().Single()));
        Assert.Equal(["H"], town.Report(Fire("a") with { Revision = 2 }).Sources());
    }
}
