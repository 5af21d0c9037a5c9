using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Tests.Incidents;
using static HydrantDispatch.Tests.Solver.OddModelTests;

namespace HydrantDispatch.Tests.Planning;

/// <summary>No plan rests on an answer that cannot be true, and each refusal names the device.</summary>
public class OddModelPlanTests
{
    private const string Oversized = DeadEnd + "[JUNCTIONS]|Far 0 1|[PUMPS]|Giant B Far POWER 500";

    [Theory]
    [InlineData(Sustained, "Zone", "low-pressure", "V", "valve V would not pass enough water for it")]
    [InlineData(Hunting, "A", "not-converged", "Gate", "Gate never settles with it open")]
    public void A_refusal_names_the_device(string model, string junction, string reason, string device, string because)
    {
        var town = new PlanningTown(model) { Policy = new() { AllowReducedFlow = false } };

        var plan = town.Hydrant("H", junction, 10).Report("a");

        var skipped = Assert.Single(plan.Skipped);
        Assert.Empty(plan.Assignments);
        Assert.Equal((reason, device, because), (skipped.Reason, skipped.LimitingLinkId, skipped.Because()));
    }

    [Fact]
    public void One_odd_corner_leaves_the_rest_of_the_town_checked()
    {
        var town = new PlanningTown(DeadEnd + "[JUNCTIONS]|Pit -9999|[PIPES]|P A Pit 10 150 110");

        var plan = town.Hydrant("Odd", "Pit", 10).Hydrant("Sound", "B", 50).Report("a");

        Assert.Equal(["Sound"], plan.Sources());
        Assert.Equal(50, plan.PressureAt("Sound")!.Value, 0.2);
        Assert.Equal("unchecked", plan.Why("Odd"));
    }

    [Fact]
    public void A_fire_in_the_odd_corner_gets_its_hydrant_unchecked()
    {
        var plan = new PlanningTown(Oversized).Hydrant("H", "Far", 10).Report("a");

        Assert.Equal((PlanStatus.Unverified, null), (plan.Status, plan.PressureAt("H")));
        Assert.Equal(
            "H is NOT checked: pump Giant gives it an impossible pressure.",
            plan.Warning("not-checked").Message
        );
    }

    [Fact]
    public void A_model_that_is_absurd_throughout_gives_unchecked_hydrants()
    {
        var plan = new PlanningTown(DeadEnd.Replace("R 50", "R 5000")).Hydrant("H", "B", 10).Report("a");

        Assert.Equal(PlanStatus.Unverified, plan.Status);
        Assert.Null(plan.PressureAt("H"));
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(1500)]
    public void A_hydrant_that_makes_a_sustaining_valve_drain_its_zone_is_warned_of(double flowLpm)
    {
        var town = new PlanningTown(Sustained) { Policy = new Policy { FlowLpm = flowLpm } };

        var plan = town.Hydrant("H", "Inlet", 10).Report("a");

        Assert.Equal(["H"], plan.Sources());
        Assert.Contains("negative-pressure", plan.Codes());
    }
}
