using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;
using static HydrantDispatch.Tests.Planning.Towns;

namespace HydrantDispatch.Tests.Planning;

/// <summary>Measured levels and pump states correct the model, and lose weight as they age.</summary>
public class MeasurementTests
{
    /// <summary>The model has the tank at 12 m at 10:00, falling by 0.2 m an hour.</summary>
    private const string FallingTank = "[TANKS]|T 20 14 0 16 20 0|[JUNCTIONS]|A 0 17.453|[PIPES]|Out T A 10 600 120";

    /// <summary>A pump that just meets the street's demand, beside a tank that therefore stands at 4 m.</summary>
    private const string PumpedTank =
        "[RESERVOIRS]|Well 0|[TANKS]|T 30 4 0 8 10 0|[JUNCTIONS]|A 0 20|[PIPES]|Out T A 10 400 120"
        + "|[PUMPS]|PU Well A HEAD C|[CURVES]|C 20 34";

    [Theory]
    [InlineData(Day, 0, 25.0)]
    [InlineData(Day, 1, 24.91)]
    [InlineData(Day, 8, 28.84)]
    [InlineData(Day, 30, 32.0)]
    [InlineData("", 0, 25.0)]
    [InlineData("", 8, 30.69)]
    public void A_level_is_carried_forward_by_the_model_and_fades(string times, double hoursAgo, double pressureM)
    {
        var town = new PlanningTown(FallingTank + times).Hydrant("H", "A", 10);
        town.TankReadings.Add(new("T", LevelM: 5, town.Now.AddHours(-hoursAgo)));

        Assert.Equal(pressureM, town.Report("a").PressureAt("H")!.Value, tolerance: 0.02);
    }

    [Fact]
    public void A_tank_that_is_found_empty_takes_an_open_plans_pressure_back()
    {
        var town = new PlanningTown(FallingTank + Day).Hydrant("H", "A", 10);
        town.Report("a");

        town.TankReadings.Add(new("T", LevelM: 0, town.Now));
        town.Review();

        Assert.Equal((PlanStatus.None, "cut-off"), (town["a"].Status, town["a"].Why("H")));
    }

    [Fact]
    public void What_a_fire_took_before_a_level_was_measured_is_not_taken_off_again()
    {
        var town = new PlanningTown("[TANKS]|T 30 9 0 9 4 0|[JUNCTIONS]|A 0|[PIPES]|Out T A 10 600 120").Hydrant(
            "H",
            "A",
            10
        );
        town.Report("a");
        town.Wait(30);

        town.TankReadings.Add(new("T", LevelM: 4, town.Now));
        town.Review();

        Assert.Equal(34, town["a"].PressureAt("H")!.Value, tolerance: 0.02);
    }

    [Theory]
    [InlineData(0, 34.0)]
    [InlineData(2, 32.17)]
    [InlineData(7, 34.0)]
    public void A_pump_that_has_stopped_against_the_model_lets_its_tank_drain(double hoursAgo, double pressureM)
    {
        var town = new PlanningTown(PumpedTank + Day).Hydrant("H", "A", 10);
        var then = town.Now.AddHours(-hoursAgo);
        town.PumpReadings.Add(new("PU", Running: false, then, then));

        Assert.Equal(pressureM, town.Report("a").PressureAt("H")!.Value, tolerance: 0.03);
    }

    [Theory]
    [InlineData("", false, PlanStatus.Partial)]
    [InlineData("|[STATUS]|PU Closed", true, PlanStatus.Complete)]
    [InlineData("|[STATUS]|PU Closed|[CONTROLS]|LINK PU OPEN IF NODE A BELOW 15", false, PlanStatus.Complete)]
    public void A_measured_pump_overrides_the_model_but_a_booster_at_rest_can_still_start(
        string model,
        bool running,
        PlanStatus status
    )
    {
        const string Boosted =
            "[RESERVOIRS]|Well 0|Low 20|[JUNCTIONS]|A 0|[PIPES]|Spare Low A 400 100 110|[PUMPS]|PU Well A HEAD C|[CURVES]|C 40 45";
        var town = new PlanningTown(Boosted + model + Day).Hydrant("H", "A", 10);
        town.PumpReadings.Add(new("PU", running, town.Now, town.Now));

        Assert.Equal(status, town.Report("a").Status);
    }
}
