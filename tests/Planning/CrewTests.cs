using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;
using static HydrantDispatch.Tests.Planning.PlanningTown;
using static HydrantDispatch.Tests.Planning.Towns;

namespace HydrantDispatch.Tests.Planning;

/// <summary>What a crew says that it has done is a fact, and the plans are made around it.</summary>
public class CrewTests
{
    /// <summary>At 10 m, A gives 1,300 L/min in all, Weak 730, Tiny 340, and High nothing.</summary>
    private const string Mixed =
        ThinMain
        + "|[JUNCTIONS]|Strong 0|Weak 5|Tiny 5|High 38"
        + "|[PIPES]|S R Strong 300 300 110|W R Weak 800 100 110|T R Tiny 3300 100 110|U R High 100 300 110";

    [Fact]
    public void The_plan_follows_a_crew_to_another_hydrant_and_frees_the_first()
    {
        var town = TrunkTown();
        town.Report("a");

        town.Take("a1", "H3");

        Assert.Equal(["a1 H3 1000*"], town["a"].Orders());
        Assert.Equal((PlanStatus.Complete, 2), (town["a"].Status, town["a"].Version));
        Assert.Empty(town["a"].Warnings);
        Assert.Equal(["b1 H1 1000"], town.Report("b").Orders());
    }

    [Theory]
    [InlineData("b1", "b1 of incident b")]
    [InlineData("a2", "a2")]
    public void Whoever_was_promised_the_hydrant_is_sent_to_another(string taker, string named)
    {
        var town = TrunkTown();
        town.Report("a", trucks: taker == "a2" ? 2 : 1);
        town.Report("b");

        town.Take(taker, "H1");

        Assert.Contains("a1 H2 1000", town["a"].Orders());
        Assert.Contains($"{taker} H1 1000*", town[taker[..1]].Orders());
        Assert.Equal($"a1 must leave H1, because {named} has taken it.", town["a"].Warning("source-withdrawn").Message);
    }

    [Fact]
    public void A_crew_that_is_not_yet_connected_gives_way_even_to_a_later_fire()
    {
        var town = new PlanningTown(Mixed).Hydrant("H1", "A", 10).Hydrant("H2", "B", 20).Hydrant("S", "Strong", 300);
        town.Report("a");
        town.Report("b");

        town.Take("b1", "H2");

        Assert.Equal(["b1 H2 1000*"], town["b"].Orders());
        Assert.Equal(["a1 S 1000"], town["a"].Orders());
    }

    [Fact]
    public void Two_connected_crews_that_starve_each_other_are_told_what_is_safe_and_neither_is_moved()
    {
        var town = new PlanningTown(Mixed).Hydrant("H1", "A", 10).Hydrant("H2", "A", 20).Hydrant("S", "Strong", 300);
        town.Report("a");
        town.Report("b");
        town.Take("a1", "H1");

        town.Take("b1", "H2");

        Assert.Equal(["a1 H1 500*"], town["a"].Orders());
        Assert.Equal(["b1 H2 800*"], town["b"].Orders());
        Assert.Equal("b", town["a"].Warning("reduced-flow").OtherIncidentId);

        town.Take("b1", null);
        Assert.Equal(["a1 H1 1000*"], town["a"].Orders());
        Assert.Equal(["b1 S 1000"], town["b"].Orders());
    }

    [Theory]
    [InlineData("Weak", PlanStatus.Partial, "a1 X 700*")]
    [InlineData("Tiny", PlanStatus.Partial, "a1 X 300*", "- S 1000")]
    [InlineData("High", PlanStatus.Unverified, "a1 X 1000*", "- S 1000")]
    public void A_crew_on_a_poor_hydrant_stays_and_a_better_is_held_ready_if_need_be(
        string junction,
        PlanStatus status,
        params string[] orders
    )
    {
        var town = new PlanningTown(Mixed).Hydrant("X", junction, 10).Hydrant("S", "Strong", 300);
        town.Report("a");

        town.Take("a1", "X");
        town.Wait(10);

        Assert.Equal(orders, town["a"].Orders());
        Assert.Equal((status, 2), (town["a"].Status, town["a"].Version));
        Assert.Equal(
            orders.Length > 1,
            town["a"].Warnings[0].Message.EndsWith("It can move to S.", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_connected_crew_that_is_on_a_thin_margin_anyway_sends_no_other_past_a_sure_hydrant()
    {
        var town = new PlanningTown(Mixed) { IsUntested = true };
        town.Hydrant("X", "Weak", 10).Hydrant("S", "Strong", 100).Cistern("C", 400, 100);

        town.Take("a1", "X");

        Assert.Equal(["a1 X 700*", "a2 S 1000"], town.Report("a", trucks: 2).Orders());
    }

    [Fact]
    public void A_draw_that_is_unsafe_or_unchecked_still_counts_against_the_neighbours()
    {
        const string Hill = ThinMain + "|[JUNCTIONS]|Top 40|[PIPES]|Up B Top 1 300 110";
        foreach (var isAssumed in new[] { false, true })
        {
            var town = new PlanningTown(Hill) { Policy = new() { ShareWater = !isAssumed } };
            town.Hydrant("X", "Top", 10, isAssumed).Hydrant("H", "A", 2000).Report("a");
            town.Take("a1", "X", flowLpm: 1000);

            Assert.Null(town["a"].PressureAt("X"));
            Assert.Equal("low-pressure", town.Report("b", eastM: 2000).Why("H"));
        }
    }

    [Fact]
    public void A_connected_crew_whose_main_is_shut_is_warned_and_is_checked_again_when_it_opens()
    {
        var town = new PlanningTown(Mixed).Hydrant("H", "A", 10).Hydrant("S", "Strong", 300);
        town.Report("a");
        town.Take("a1", "H");

        town.SetLink("RA", open: false);
        Assert.Equal(["a1 H 1000*", "- S 1000"], town["a"].Orders());
        Assert.Equal(
            "a1 is on H, which is cut off from every supply. It can move to S.",
            town["a"].Warning("taken-unsafe").Message
        );
        Assert.Null(town["a"].PressureAt("H"));

        town.SetLink("RA", open: true);
        Assert.Equal(["a1 H 1000*"], town["a"].Orders());
        Assert.Equal(PlanStatus.Complete, town["a"].Status);
    }

    [Fact]
    public void The_later_word_decides_whether_a_taken_hydrant_works()
    {
        var town = TrunkTown();
        town.SetInService("H1", false);
        town.Report("a");
        town.Wait(1);

        town.Take("a1", "H1");
        Assert.Equal(PlanStatus.Complete, town["a"].Status);

        town.Wait(1);
        town.SetInService("H1", false);
        Assert.Equal(["a1 H1 1000*", "- H2 1000"], town["a"].Orders());
        Assert.Null(town["a"].PressureAt("H1"));
    }

    [Fact]
    public void A_word_that_comes_before_the_report_holds_its_source_and_loads_the_mains()
    {
        var town = new PlanningTown(Mixed).Hydrant("H1", "A", 10).Hydrant("H2", "B", 20).Hydrant("S", "Strong", 300);

        town.Take("a1", "H1");
        var other = town.Report("b");

        Assert.Equal(("held", "low-pressure"), (other.Why("H1"), other.Why("H2")));
        Assert.Equal(["a1 H1 1000*"], town.Report("a").Orders());
    }

    [Fact]
    public void A_truck_that_was_never_listed_counts_and_costs_no_other_its_source()
    {
        var town = TrunkTown();
        town.Report("a");

        town.Take("a7", "H3", flowLpm: 1500);
        town.Report(Fire("a") with { Revision = 2 });

        Assert.Equal(["a1 H1 1000", "a7 H3 1500*"], town["a"].Orders());
    }

    [Fact]
    public void A_revision_moves_no_connected_crew_but_frees_the_source_of_a_truck_that_has_gone()
    {
        var town = TrunkTown();
        town.Report("a", trucks: 2);
        town.Take("a1", "H1");
        town.Take("a2", "H2");

        var plan = town.Report(Fire("a", eastM: 3000) with { Revision = 2 });

        Assert.Equal(["a1 H1 1000*"], plan.Orders());
        Assert.Equal(["long-lay"], plan.Codes());
    }

    [Fact]
    public void Two_crews_on_one_hydrant_both_count()
    {
        var town = new PlanningTown(Mixed).Hydrant("H", "A", 10).Hydrant("S", "Strong", 300);
        town.Report("a", trucks: 2);

        town.Take("a1", "H");
        town.Take("a2", "H");

        Assert.Equal(1300, town["a"].Assignments.Sum(order => order.FlowLpm));
        Assert.Equal(2, town["a"].Codes().Count(code => code == "taken-twice"));
    }

    [Fact]
    public void An_id_that_no_list_has_frees_nothing_and_is_pointed_out_until_it_is_corrected()
    {
        var town = TrunkTown();
        town.Report("a");

        town.Take("a1", "H-1");
        town.Wait(10);
        Assert.Equal(["a1 H1 1000"], town["a"].Orders());
        Assert.Equal("H-1", town["a"].Warning("taken-unknown").HydrantId);

        town.Take("a1", "H1");
        Assert.Empty(town["a"].Warnings);
    }

    [Fact]
    public void A_block_keeps_a_source_from_one_incident_only()
    {
        var town = TrunkTown();
        town.Report("a");

        town.Block("a", "H1");

        Assert.Equal(("H2", "blocked"), (town["a"].Sources().Single(), town["a"].Why("H1")));
        Assert.Equal(["b1 H1 1000"], town.Report("b").Orders());
    }

    [Fact]
    public void A_reading_near_the_prediction_changes_nothing_and_is_kept_for_calibration()
    {
        var town = TrunkTown();
        var predictedM = town.Report("a").PressureAt("H1");

        town.Take("a1", "H1", flowLpm: 1000, intakeM: 44);

        Assert.Equal(predictedM, town["a"].PressureAt("H1"));
        Assert.Empty(town["a"].Warnings);
        Assert.Equal((1000, 44), (town.Issued[^1].Tests.Single().FlowLpm, town.Issued[^1].Tests.Single().ResidualM));
    }

    [Fact]
    public void A_reading_far_below_the_prediction_remakes_the_plan_until_a_later_one_is_better()
    {
        var town = new PlanningTown(Trunk + "|[JUNCTIONS]|Apart 0|[PIPES]|Own R Apart 100 300 120");
        town.Hydrant("H1", "C", 10).Hydrant("H2", "C", 20).Hydrant("Apart", "Apart", 300).Report("a", trucks: 2);

        town.Take("a1", "H1", intakeM: 12);
        town.Wait(10);

        // 12 m at the pump is 15 m at the main. H2 is on the same main, and a second draw there would take the rest.
        Assert.Equal(["a1 H1 1000*", "a2 Apart 1000"], town["a"].Orders());
        Assert.Equal(15, town["a"].PressureAt("H1")!.Value, tolerance: 0.05);
        Assert.InRange(town["a"].PressureAt("Apart")!.Value, 49, 50);
        Assert.Equal("H1", town["a"].Warning("low-intake").HydrantId);
        Assert.Empty(town.Issued.SelectMany(change => change.Tests));

        town.Take("a1", "H1", intakeM: 45);
        Assert.InRange(town["a"].PressureAt("H1")!.Value, 49, 50);
    }

    [Fact]
    public void A_crew_that_reads_too_little_is_told_a_lower_flow_and_is_not_sent_back_there_as_if_nothing_were_known()
    {
        var town = new PlanningTown(Trunk).Hydrant("H", "C", 10);
        town.Report("a");

        town.Take("a1", "H", intakeM: 2);
        Assert.Equal(["a1 H 800*"], town["a"].Orders());

        town.Take("a1", null);
        Assert.Equal(["a1 H 800"], town["a"].Orders());
    }

    private static PlanningTown TrunkTown() =>
        new PlanningTown(Trunk).Hydrant("H1", "A", 10).Hydrant("H2", "B", 100).Hydrant("H3", "C", 200);
}
