namespace HydrantDispatch.Tests.Planning;

public sealed class ClosureTests
{
    /// <summary>
    /// A, B and C are fed through a valve, or else by a long thin way round that bears one draw at A and none up at B.
    /// D is on a spur, and E and F are by the reservoir.
    /// </summary>
    private const string Loop =
        "[RESERVOIRS]|R 45|[JUNCTIONS]|E 0|F 0|A 0|B 20|C 0|D 0|[PIPES]|RE R E 50 400 120|EF E F 50 300 120"
        + "|Round E A 320 100 110|AB A B 20 200 110|AC A C 20 200 110|Spur F D 50 200 110|[VALVES]|V E A 200 TCV 0";

    [Fact]
    public void A_spur_cuts_off_its_own_hydrant_and_crew_and_no_other()
    {
        var town = Town();
        town.Report("spur", eastM: 900);
        town.Report("loop");

        var (crews, hydrants) = town.Preview("Spur");

        Assert.Equal(["D True"], hydrants.Lost.Select(loss => $"{loss.Draw.Id} {loss.CutOff}"));
        Assert.Equal(
            ["spur D True"],
            crews.Select(crew => $"{crew.IncidentId} {crew.Loss.Draw.Id} {crew.Loss.CutOff}")
        );
    }

    [Fact]
    public void Crews_are_judged_together_and_hydrants_alone_and_both_as_the_real_closure_turns_out()
    {
        var town = Town();
        var plan = town.Report("fire", trucks: 2);
        Assert.Equal(["A", "C"], plan.Assignments.Select(order => order.HydrantId).Order());

        var (crews, hydrants) = town.Preview("V");

        Assert.Equal(["A", "C"], crews.Select(crew => crew.Loss.Draw.Id).Order());
        Assert.All(crews, crew =>
            Assert.True(crew.Loss is { CutOff: false, PressureBeforeM: > 40, PressureAfterM: < 10 })
        );
        var high = Assert.Single(hydrants.Lost);
        Assert.Equal(("B", false, 0), (high.Draw.Id, high.CutOff, hydrants.Untried));
        Assert.Equal(plan.Version, town["fire"].Version);

        town.Close("fire");
        town.SetLink("V", open: false);
        var skipped = town.Report("after", eastM: 200).Skipped.First(source => source.HydrantId == "B");
        Assert.Equal(skipped.PressureM!.Value, high.PressureAfterM!.Value, 0.05);
    }

    [Fact]
    public void Where_not_all_can_be_tried_those_that_lean_on_the_link_are_and_the_rest_are_counted()
    {
        var (_, hydrants) = Town().Preview("V", mostTried: 3);

        Assert.Equal(("B", 3), (Assert.Single(hydrants.Lost).Draw.Id, hydrants.Untried));
    }

    [Fact]
    public void A_link_with_a_good_way_round_harms_nobody_and_earlier_harm_is_not_laid_to_it()
    {
        var town = Town();
        town.SetLink("Spur", open: false);
        town.Report("fire", trucks: 2);

        var (crews, hydrants) = town.Preview("Round");

        Assert.Empty(crews);
        Assert.Empty(hydrants.Lost);
    }

    private static PlanningTown Town() =>
        new PlanningTown(Loop)
            .Hydrant("D", "D", 900)
            .Hydrant("E", "E", -400)
            .Hydrant("F", "F", -450)
            .Hydrant("A", "A", 10)
            .Hydrant("C", "C", 20)
            .Hydrant("B", "B", 200);
}
