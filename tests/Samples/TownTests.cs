using HydrantDispatch.Samples;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Tests.Samples;

public sealed class TownTests
{
    [Theory]
    [InlineData(SampleTown.Junctions, SampleTown.Seed)]
    [InlineData(2_000, 7)]
    [InlineData(2_550, 22)]
    [InlineData(4_850, 3)]
    [InlineData(10_000, 1)]
    public void A_town_has_the_build_and_the_pressures_of_a_real_one(int junctions, int seed)
    {
        var town = Town.Generate(junctions, seed);
        var (network, warnings) = InpReader.Read(town.Inp);
        var mainsM = network.Links.OfType<Pipe>().Sum(pipe => pipe.LengthM);
        var day = DayRun.Simulate(new HydraulicModel(network));

        Assert.Empty(warnings);
        Assert.Equal(junctions, network.Nodes.OfType<Junction>().Count());
        Assert.InRange(network.Links.Length / (double)junctions, 1.15, 1.27);
        Assert.InRange(mainsM / network.Links.Length, 45, 60);
        Assert.InRange(
            mainsM / town.HydrantCsv.Split('\n').Count(line => line.StartsWith("H-", StringComparison.Ordinal)),
            145,
            155
        );
        Assert.Equal(24, day.Hours.Count(hour => hour.Converged));

        // The Japanese range for mains in normal use, 0.15 to 0.74 MPa.
        double[] pressures =
        [
            .. day.Hours.SelectMany(hour => Enumerable.Range(0, junctions).Select(node => hour.PressureM(node) ?? 0)),
        ];
        Assert.InRange(pressures.Min(), 15.3, 75.5);
        Assert.InRange(pressures.Max(), 15.3, 75.5);
    }

    [Fact]
    public void Nearly_every_junction_can_feed_one_truck_but_not_every_one_can_feed_three()
    {
        const int Junctions = 5_000;
        var day = DayRun.Simulate(new HydraulicModel(InpReader.Read(Town.Generate(Junctions).Inp).Network));
        var solver = new WhatIfSolver(day.Model);

        int PercentHolding(double flowLpm) =>
            Enumerable
                .Range(0, 100)
                .Select(index => index * Junctions / 100)
                .Count(node => solver.Settle(day.Peak, [new Draw(node, flowLpm)]).PressureM(node) > 10);

        Assert.InRange(PercentHolding(1000), 93, 100);
        Assert.InRange(PercentHolding(3000), 60, 90);
    }

    [Fact]
    public void The_seed_decides_the_town()
    {
        Assert.Equal(Town.Generate(2_000, seed: 5), Town.Generate(2_000, seed: 5));
        Assert.NotEqual(Town.Generate(2_000, seed: 5).Inp, Town.Generate(2_000, seed: 6).Inp);
    }

    [Theory]
    [InlineData(1_999)]
    [InlineData(200_001)]
    public void A_size_out_of_range_is_refused(int junctions) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Town.Generate(junctions));
}
