using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using static HydrantDispatch.Tests.Planning.PlanningTown;
using static HydrantDispatch.Tests.Planning.Towns;

namespace HydrantDispatch.Tests.Planning;

/// <summary>An operator's changes to a report, and the notices that changed orders raise.</summary>
public class DeskTests
{
    private readonly PlanningTown _town = new PlanningTown(Trunk)
        .Hydrant("H1", "A", 10)
        .Hydrant("H2", "B", 20)
        .Hydrant("H3", "C", 30)
        .Hydrant("H4", "C", 40);

    [Fact]
    public void A_second_alarm_uses_up_no_revision_and_outlasts_one_that_does_not_know_of_it()
    {
        _town.Report("a");

        var added = Add("x");
        var revised = _town.Report(Fire("a", trucks: 2) with { Revision = 2 });

        Assert.Equal((1, 2), (added.Revision, added.Version));
        Assert.Equal(["a1 H1 1000", "x H2 1000"], added.Orders());
        Assert.Equal(["a1 H1 1000", "x H2 1000", "a2 H3 1000"], revised.Orders());
    }

    [Fact]
    public void A_truck_that_dispatch_has_come_to_list_is_dispatchs_to_drop()
    {
        _town.Report("a");
        Add("a2");

        _town.Report(Fire("a", trucks: 2) with { Revision = 2 });

        Assert.Equal(["a1 H1 1000"], _town.Report(Fire("a") with { Revision = 3 }).Orders());
    }

    [Theory]
    [InlineData(0, null, 1, 3)]
    [InlineData(0, null, 4, 4)]
    [InlineData(2, 1, 1, 2)]
    [InlineData(1, 3, 1, 3)]
    [InlineData(1, 2, 2, 3)]
    public void Added_trucks_take_the_sources_that_have_none_and_never_lessen_their_number(
        int listed,
        int? count,
        int added,
        int sources
    )
    {
        _town.Report(Fire("a", listed) with { HydrantCount = count });

        var plan = Add([.. Enumerable.Range(1, added).Select(number => $"x{number}")]);

        Assert.Equal((PlanStatus.Complete, sources), (plan.Status, plan.Assignments.Count));
    }

    [Fact]
    public void A_change_that_starts_from_a_replaced_plan_does_nothing_and_none_reopens_a_closed_fire()
    {
        _town.Report("a");
        _town.Report(Fire("a", trucks: 2) with { Revision = 2 });

        var late = _town.Decide(_town.Reporting(Fire("a", trucks: 3)) with { AmendsVersion = 1 });
        _town.Close("a");
        var afterClose = _town.Decide(_town.Reporting(Fire("a", trucks: 3)) with { AmendsVersion = 3 });

        Assert.Equal((0, null), (late.Changes.Count, late.Repeated));
        Assert.Equal((0, "a"), (afterClose.Changes.Count, afterClose.Repeated));
    }

    [Fact]
    public void A_move_is_raised_once_although_its_warning_is_repeated()
    {
        _town.Report("a", trucks: 2);

        _town.SetInService("H1", false);
        _town.Take("a2", "H2");

        Assert.Contains("source-withdrawn", _town["a"].Codes());
        Assert.Equal([new CrewNotice(NoticeKind.Move, "a1", "H1")], Notices(_town));
    }

    [Fact]
    public void A_crew_that_goes_its_own_way_raises_a_notice_only_for_the_crew_that_it_displaces()
    {
        _town.Report("a", trucks: 2);

        _town.Take("a1", "H2");

        Assert.Equal([new CrewNotice(NoticeKind.Move, "a2", "H2")], Notices(_town));
    }

    [Fact]
    public void A_crew_is_told_again_each_time_that_it_says_it_draws_too_much()
    {
        var town = new PlanningTown(ThinMain).Hydrant("H", "A", 10);
        town.Report(Fire("a") with { FlowLpm = 2000 });
        var allowedLpm = town["a"].Assignments[0].FlowLpm;

        town.Take("a1", "H");
        Assert.Empty(Notices(town));

        town.Take("a1", "H", flowLpm: 2000);
        town.Take("a1", "H", flowLpm: allowedLpm);
        town.Take("a1", "H", flowLpm: 1900);
        Assert.Equal([NoticeKind.LowerFlow, NoticeKind.LowerFlow], Notices(town).Select(notice => notice.Kind));
    }

    private static CrewNotice[] Notices(PlanningTown town) => [.. town.Issued.SelectMany(change => change.Notices)];

    private HydrantsAssigned Add(params string[] truckIds)
    {
        var (plan, _, report, _, _) = _town.Issued[^1];
        var added = truckIds.Select(id => new Truck { TruckId = id, AddedFor = TruckPurpose.Source });
        var amended = report! with { Trucks = [.. report.Trucks, .. added] };
        _town.Decide(_town.Reporting(amended) with { AmendsVersion = plan.Version });
        return _town["a"];
    }
}
