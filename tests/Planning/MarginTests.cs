using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Lays;
using static HydrantDispatch.Tests.Planning.PlanningTown;
using static HydrantDispatch.Tests.Planning.Towns;

namespace HydrantDispatch.Tests.Planning;

/// <summary>A model is somewhat wrong, and a plan allows for that.</summary>
public class MarginTests
{
    /// <summary>Thin, at about 19 m, is at the end of a long narrow main. The trunk has A, B and C.</summary>
    private const string Model = Trunk + "|Narrow A Thin 500 100 110|[JUNCTIONS]|Thin 0";

    [Fact]
    public void A_surer_hydrant_is_preferred_and_a_thin_one_is_taken_with_a_warning_where_it_is_wanted()
    {
        var town = Untested().Hydrant("Thin", "Thin", 10).Hydrant("Sure", "B", 200);

        var one = town.Report("a");
        var two = town.Report(Fire("a", 2) with { Revision = 2 });

        Assert.Equal(("Sure", "thin-margin"), (one.Sources().Single(), one.Why("Thin")));
        Assert.Empty(one.Warnings);
        Assert.InRange(one.Assignments[0].PressureLowM!.Value, 40, one.Assignments[0].PressureM!.Value - 1);
        Assert.Equal((PlanStatus.Complete, "Thin"), (two.Status, two.Warning("thin-margin").HydrantId));
    }

    [Theory]
    [InlineData(200, "Sure")]
    [InlineData(480, "Thin")]
    public void A_surer_hydrant_is_not_worth_a_relay_pump(double sureEastM, string taken)
    {
        var town = Untested().Hydrant("Thin", "Thin", 10).Hydrant("Sure", "B", sureEastM);
        town.Policy = town.Policy with { TwinLinesUpToM = 300 };
        town.Streets = new StreetNetwork([Sketch.Road((-2000, 0), (2000, 0))]);

        var plan = town.Report("a");

        var order = Assert.Single(plan.Assignments);
        Assert.Equal((taken, null), (order.HydrantId, order.Relays));
        Assert.Equal(taken == "Thin" ? ["thin-margin"] : [], plan.Codes());
    }

    [Fact]
    public void One_setting_gives_the_published_methods_choice_and_keeps_the_warning()
    {
        var town = Untested().Hydrant("Thin", "Thin", 10).Hydrant("Sure", "B", 200);
        town.Policy = town.Policy with { PreferSureSources = false };

        var plan = town.Report("a");

        Assert.Equal(("Thin", "Thin"), (plan.Sources().Single(), plan.Warning("thin-margin").HydrantId));
    }

    [Fact]
    public void A_new_fire_spares_another_fires_margin_where_it_can()
    {
        const string Shared = Trunk + "|Side A S 200 100 110|[JUNCTIONS]|S 0";
        var town = new PlanningTown(Shared) { IsUntested = true };
        town.Hydrant("First", "S", 0).Hydrant("Beside", "S", 900).Hydrant("Sure", "B", 1200);
        town.Report("a");

        var plan = town.Report(Fire("b", eastM: 900) with { FlowLpm = 500 });

        Assert.Equal(["Sure"], plan.Sources());
        Assert.Equal(("thin-margin", 1), (plan.Why("Beside"), town["a"].Version));
    }

    [Fact]
    public void Caution_never_gives_fewer_sources_than_the_published_method()
    {
        var differed = 0;
        foreach (var seed in Enumerable.Range(1, 120))
        {
            HydrantsAssigned Plan(bool cautious)
            {
                var town = new RandomTown(seed).Town;
                town.IsUntested = true;
                town.Policy = town.Policy with { PreferSureSources = cautious };
                return town.Report(Fire("a", 2 + (seed % 3), 450) with { FlowLpm = 600 });
            }

            var (cautious, plain) = (Plan(cautious: true), Plan(cautious: false));

            Assert.True(cautious.Assignments.Count >= plain.Assignments.Count, $"seed {seed}");
            differed += cautious.Sources().SequenceEqual(plain.Sources()) ? 0 : 1;
        }

        Assert.InRange(differed, 20, 120);
    }

    [Theory]
    [InlineData(1000, 4)]
    [InlineData(1500, 9)]
    public void A_crew_is_told_what_its_gauge_should_read(double flowLpm, double lossM)
    {
        var town = Untested().Hydrant("H", "A", 10).Hydrant("Loose", null, 20).Cistern("Pond", 30, null);
        town.Policy = town.Policy with { BranchLossM = 4 };

        var orders = town.Report(Fire("a", 3) with { FlowLpm = flowLpm }).Assignments;

        Assert.Equal(lossM, orders[0].PressureM!.Value - orders[0].GaugePressureM!.Value, tolerance: 0.011);
        Assert.All(orders.Skip(1), order => Assert.True(order is { PressureLowM: null, GaugePressureM: null }));
    }

    private static PlanningTown Untested() => new(Model) { IsUntested = true };
}
