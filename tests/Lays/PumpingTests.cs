using System.ComponentModel.DataAnnotations;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Streets;
using static HydrantDispatch.Tests.Incidents.Street;

namespace HydrantDispatch.Tests.Lays;

public sealed class PumpingTests
{
    private const double MetresPerBar = 10.197;

    private static readonly Pumping Usual = new Policy().Pumping();
    private static readonly Pumping AtEightBar = new Policy { PumpPressureM = 8 * MetresPerBar }.Pumping();

    [Theory]
    [InlineData("B-75", 800, 1.2)]
    [InlineData("b-75", 1000, 1.7)]
    [InlineData("b-75", 400, 0.3)]
    [InlineData("2.5in", 757.08, 1.81)] // 8 psi in 100 feet, at 200 gpm
    [InlineData("3in", 1892.7, 4.52)] // 20 psi, at 500 gpm
    [InlineData("4in", 3785.4, 4.52)] // 20 psi, at 1,000 gpm
    [InlineData("5in", 3785.4, 1.81)] // 8 psi
    [InlineData("65mm", 500, 1.01)]
    public void A_preset_loses_what_its_source_says(string preset, double flowLpm, double barPer100M) =>
        Assert.Equal(barPer100M, 100 * Hose.Presets[preset].LossPerMetre(flowLpm) / MetresPerBar, tolerance: 0.01);

    [Theory]
    [InlineData(0, 540)]
    [InlineData(0.05, 380)]
    [InlineData(-0.03, 700)]
    public void B_hose_at_800_litres_and_8_bar_has_a_relay_every_540_metres_on_the_level(double slope, double spacingM)
    {
        var chain = AtEightBar.Plan(Straight(2000, eastM => slope * eastM), 800, _ => true);

        Assert.Equal(1, chain.Lines);
        Assert.Equal([0, spacingM, 2 * spacingM], chain.Pumps.Take(3).Select(pump => pump.At.FromSourceM));
    }

    [Theory]
    [InlineData(100, 1000, 1, 1)]
    [InlineData(280, 1000, 1, 1)]
    [InlineData(300, 1000, 2, 1)]
    [InlineData(500, 1000, 2, 1)]
    [InlineData(520, 1000, 1, 2)]
    [InlineData(1200, 1000, 1, 3)]
    [InlineData(100, 2000, 2, 1)]
    [InlineData(100, 5000, 4, 1)]
    public void More_lines_come_before_relays_in_a_short_lay(double lengthM, double flowLpm, int lines, int pumps)
    {
        var chain = Usual.Plan(Straight(lengthM, _ => 0), flowLpm, _ => true);

        Assert.Equal((lines, pumps), (chain.Lines, chain.Pumps.Count));
    }

    [Fact]
    public void The_pump_gives_the_friction_the_climb_and_what_the_nozzles_need()
    {
        var pump = Assert.Single(Usual.Plan(Straight(100, eastM => eastM / 10), 1000, _ => true).Pumps);

        Assert.Equal((1.7 * MetresPerBar) + 10 + 51, pump.PressureM, tolerance: 0.01);
    }

    [Fact]
    public void The_water_must_get_over_a_ridge_even_if_the_fire_lies_low()
    {
        var overRidge = Straight(200, eastM => 70 - (0.7 * Math.Abs(eastM - 100)));
        var pump = Assert.Single(Usual.Plan(overRidge, 800, _ => true).Pumps);

        // Places are rounded to a tenth of a metre, and the slope is steep.
        Assert.Equal((1.2 * MetresPerBar) + 70 + 15.3, pump.PressureM, tolerance: 0.05);
    }

    [Fact]
    public void A_relay_stands_on_a_road_unless_that_takes_another_pump()
    {
        double RelayM(double roadEndsM) =>
            Usual.Plan(Straight(700, _ => 0), 1000, place => EastM(place) < roadEndsM).Pumps[1].At.FromSourceM;

        Assert.Equal((440, 500), (RelayM(roadEndsM: 450), RelayM(roadEndsM: 300)));
    }

    [Fact]
    public void A_climb_is_known_only_if_both_ends_are()
    {
        var profile = Straight(400, eastM => eastM < 210 ? eastM / 10 : null);

        Assert.Null(profile.ClimbM);
        Assert.Equal(20, profile.Couplings[^1].HeightM, tolerance: 0.01);
    }

    [Fact]
    public void On_any_hills_every_pump_can_do_its_part_and_relays_come_only_where_needed()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 300; trial++)
        {
            var (heightM, waveM) = (random.Next(40), random.Next(100, 600));
            var lay = Straight(random.Next(3000), eastM => heightM * Math.Sin(eastM / waveM));
            var flowLpm = 100 * random.Next(2, 30);
            var (lines, pumps) = Usual.Plan(lay, flowLpm, place => Math.Sin(EastM(place) / 50) > 0);

            var lossPerMetre = Usual.Hose.LossPerMetre((double)flowLpm / lines);
            double LeftM(Coupling at)
            {
                var pump = pumps.LastOrDefault(one => one.At.FromSourceM < at.FromSourceM, pumps[0]);
                var frictionM = lossPerMetre * (at.FromSourceM - pump.At.FromSourceM);
                return pump.PressureM - frictionM - (at.HeightM - pump.At.HeightM) + 1e-9;
            }

            Assert.All(pumps, pump => Assert.InRange(pump.PressureM, 15.3, 102));
            Assert.All(lay.Couplings, coupling => Assert.InRange(LeftM(coupling), 15.3, double.MaxValue));
            Assert.InRange(LeftM(lay.Couplings[^1]), 51, double.MaxValue);
            Assert.Equal(pumps.Count > 1, Usual.FlowWithoutRelays(lay, lines, flowLpm) < flowLpm);
        }
    }

    [Fact]
    public void Settings_that_no_pump_could_work_with_are_refused()
    {
        static string Faults(Policy policy) => string.Concat(policy.Validate(new ValidationContext(policy)));

        Assert.Empty(Faults(new Policy { Hose = "5IN" }));
        Assert.Contains(
            "Hose must be one of b-75, 65mm",
            Faults(new Policy { Hose = "garden" }),
            StringComparison.Ordinal
        );
        Assert.Contains("PumpPressureM must be", Faults(new Policy { PumpPressureM = 55 }), StringComparison.Ordinal);
    }

    private static double EastM(GeoPoint place) => place.MetresTo(At(0));

    private static LayProfile Straight(double lengthM, Func<double, double?> heightAtEastM) =>
        LayProfile.Of([At(0), At(lengthM)], lengthM, hoseLengthM: 20, place => heightAtEastM(EastM(place)));
}
