using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Tests.Incidents;
using static HydrantDispatch.Tests.Planning.PlanningTown;
using static HydrantDispatch.Tests.Planning.Towns;

namespace HydrantDispatch.Tests.Planning;

/// <summary>Which sources are taken, in which order, and which truck goes to each.</summary>
public class ChoiceTests
{
    [Theory]
    [InlineData(Trunk + "|[STATUS]|RA Closed")]
    [InlineData("[RESERVOIRS]|R 8|[JUNCTIONS]|A 0|[PIPES]|RA R A 100 400 120")]
    public void No_number_of_dry_or_weak_hydrants_hides_a_cistern(string model)
    {
        var town = new PlanningTown(model).Cistern("Pond", 480, null);
        for (var number = 1; number <= 150; number++)
        {
            town.Hydrant($"H{number}", "A", 2 * number);
        }

        Assert.Equal(["Pond"], town.Report("a").Sources());
    }

    [Fact]
    public void Dry_hydrants_do_not_hide_a_live_one_either()
    {
        var town = new PlanningTown(Trunk + "|[STATUS]|AB Closed").Hydrant("Live", "A", 480);
        for (var number = 1; number <= 100; number++)
        {
            town.Hydrant($"H{number}", "C", 2 * number);
        }

        Assert.Equal(["Live"], town.Report("a").Sources());
    }

    [Theory]
    [InlineData(1, "Full")]
    [InlineData(2, "Full H")]
    [InlineData(3, "Half Full H")]
    [InlineData(4, "Half Loose Full H")]
    [InlineData(5, "Puddle Half Loose Full H")]
    public void Sources_that_last_come_first_and_one_that_is_soon_dry_comes_last(int trucks, string taken)
    {
        var town = new PlanningTown(Trunk).Hydrant("H", "A", 50).Hydrant("Loose", null, 30);
        town.Cistern("Puddle", 10, 2).Cistern("Half", 20, 20).Cistern("Full", 40, 40);

        var plan = town.Report("a", trucks);

        Assert.Equal(taken.Split(' '), plan.Sources());
        Assert.All(plan.Skipped, skipped =>
            Assert.Equal(skipped.HydrantId == "Loose" ? "unchecked" : "small-volume", skipped.Reason)
        );
    }

    [Fact]
    public void A_hydrant_that_will_not_last_gives_way_to_one_that_will_but_is_taken_if_wanted()
    {
        const string Model = Trunk + "|Out T Near 50 250 110|[TANKS]|T 30 1 0 4 4 0|[JUNCTIONS]|Near 0";
        var town = new PlanningTown(Model).Hydrant("Near", "Near", 10).Hydrant("Far", "A", 200);

        var one = town.Report("a");
        var two = town.Report(Fire("a", 2) with { Revision = 2 });

        Assert.Equal(("Far", "thin-margin"), (one.Sources().Single(), one.Why("Near")));
        Assert.Empty(one.Warnings);
        Assert.Equal((PlanStatus.Complete, "Near"), (two.Status, two.Warning("will-not-hold").HydrantId));
    }

    [Fact]
    public void In_a_town_with_no_model_a_near_hydrant_comes_before_a_far_cistern()
    {
        var town = new PlanningTown(Trunk).Hydrant("Loose", null, 10).Cistern("Far", 400, 100);

        Assert.Equal(["Loose"], town.Report("a").Sources());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void With_more_sources_than_trucks_the_trucks_go_to_the_checked_ones(bool hasPosition)
    {
        var town = new PlanningTown(Trunk).Hydrant("Loose", null, -10).Hydrant("H", "A", 200);
        var truck = new Truck { TruckId = "only", Location = hasPosition ? Street.At(-300) : null };

        var plan = town.Report(Fire("a") with { Trucks = [truck], HydrantCount = 2 });

        Assert.Equal(("only", null), (plan.TruckAt("H"), plan.TruckAt("Loose")));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(-35, 137)]
    public void A_truck_whose_position_is_absurd_is_matched_last(double lat, double lon)
    {
        var town = new PlanningTown(Trunk).Hydrant("H", "A", 10);
        Truck[] trucks = [new() { TruckId = "first" }, new() { TruckId = "lost", Location = new GeoPoint(lat, lon) }];

        var plan = town.Report(Fire("a") with { Trucks = trucks, HydrantCount = 1 });

        Assert.Equal("first", plan.TruckAt("H"));
    }

    [Fact]
    public void A_hydrant_whose_listed_main_is_not_the_models_is_no_clean_complete()
    {
        var town = new PlanningTown(Trunk).Hydrant("H", "A", 10);
        town.Sources["H"] = town.Sources["H"] with { Mismatch = new MainMismatch(100, 400) };

        Assert.Contains("100 mm", town.Report("a").Warning("main-mismatch").Message);
    }

    [Theory]
    [InlineData("late")]
    [InlineData("loading")]
    [InlineData("broken")]
    public void A_hydrant_that_was_found_unsafe_is_never_offered_as_merely_unchecked(string trouble)
    {
        var town = new PlanningTown(ThinMain).Hydrant("H1", "A", 10).Hydrant("H2", "B", 20).Hydrant("Loose", null, 300);
        Assert.Equal("low-pressure", town.Report("a", trucks: 2).Why("H2"));

        town.NetworksInstead = trouble switch
        {
            "loading" => [],
            "broken" => BrokenModel,
            _ => null,
        };
        town.Report(Fire("a", 3) with { Revision = 2 }, new CancellationToken(trouble == "late"));
        var plan = town.Report(Fire("a", 3) with { Revision = 3 }, new CancellationToken(trouble == "late"));

        Assert.Equal(["H1", "Loose"], plan.Sources());
        Assert.Equal(
            (PlanStatus.Unverified, null, "low-pressure"),
            (plan.Status, plan.PressureAt("H1"), plan.Why("H2"))
        );
    }

    [Fact]
    public void Nor_is_it_offered_unchecked_to_another_fire()
    {
        var town = new PlanningTown(ThinMain).Hydrant("H1", "A", 10).Hydrant("H2", "B", 20);
        town.Report("a", trucks: 2);

        var plan = town.Report(Fire("b"), new CancellationToken(canceled: true));

        Assert.Equal((PlanStatus.None, "low-pressure"), (plan.Status, plan.Why("H2")));
    }

    [Fact]
    public void A_guess_that_harms_an_earlier_fire_is_the_one_that_must_move()
    {
        var town = new PlanningTown(ThinMain) { Policy = new() { ShareWater = false } };
        town.Hydrant("H1", "A", 10).Hydrant("H2", "B", 20).Report("a");

        var late = town.Decide(town.Reporting(Fire("b")), new CancellationToken(canceled: true));
        Assert.Equal(["b"], late.Unfinished);
        Assert.Equal((PlanStatus.Unverified, "H2"), (town["b"].Status, town["b"].Warning("not-checked").HydrantId));
        town.Review();

        Assert.Equal((PlanStatus.None, 1), (town["b"].Status, town["a"].Version));
    }
}
