using HydrantDispatch.Samples;
using HydrantDispatch.Samples.Evidence;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Union;

namespace HydrantDispatch.Tests.Samples;

public sealed class SampleTownTests(MappedTown town) : IClassFixture<MappedTown>
{
    private const double FlowLpm = 1000;
    private const double ThresholdM = 10;

    [Fact]
    public void The_files_are_what_the_generator_makes()
    {
        var made = Town.Generate(SampleTown.Junctions, SampleTown.Seed);

        Assert.Equal(made.Inp, MappedTown.Read("town.inp"));
        Assert.Equal(made.HydrantCsv, MappedTown.Read("hydrants.csv"));
        Assert.Equal(made.DistrictGeoJson, MappedTown.Read("districts.geojson"));
        Assert.Equal(made.StreetGeoJson, MappedTown.Read("streets.geojson"));
        Assert.Equal(SampleTown.IncidentJson, MappedTown.Read("incident.json"));
        Assert.Equal(FlowTests.Csv(made, SampleTown.Seed), MappedTown.Read("flow-tests.csv"));
        Assert.Equal(Loggers.Csv(made, SampleTown.Seed), MappedTown.Read("loggers.csv"));
        Assert.Equal(Leaks.StepTestCsv(SampleTown.Seed), MappedTown.Read("step-test.csv"));
        Assert.Equal(Leaks.ByDistrictCsv(made, SampleTown.Seed), MappedTown.Read("leakage.csv"));
        Assert.Equal(Leaks.RepairsCsv(made, SampleTown.Seed), MappedTown.Read("repairs.csv"));
    }

    [Fact]
    public void It_is_the_size_of_the_published_trial()
    {
        Pipe[] pipes = [.. town.Network.Links.OfType<Pipe>()];
        int[] outlets =
        [
            .. Enumerable
                .Range(0, town.Network.Links.Length)
                .Where(link => town.Network.Nodes[town.Network.Links[link].From] is Reservoir),
        ];
        var dailyM3 = DayRun
            .Simulate(new HydraulicModel(town.Network))
            .Hours.Sum(hour => outlets.Sum(hour.FlowLpm) * 60 / 1000);

        Assert.InRange(pipes.Sum(pipe => pipe.LengthM), 175_000, 185_000);
        Assert.Equal(
            [75, 100, 150, 200, 250, 300, 350],
            pipes.Select(pipe => Math.Round(pipe.DiameterM * 1000)).Distinct().Order()
        );
        Assert.InRange(dailyM3, 29_000, 31_000);
        Assert.InRange(town.Hydrants.Length, 1150, 1250);
    }

    [Fact]
    public void The_pump_starts_and_stops_as_the_tank_drains_and_fills()
    {
        var pump = Assert.Single(town.Network.Links.Index(), link => link.Item is not Pipe).Index;
        var tank = Assert.Single(town.Network.Nodes.Index(), node => node.Item is Tank).Index;
        HydraulicState[] hours = [.. DayRun.Simulate(new HydraulicModel(town.Network)).Hours];

        Assert.InRange(hours.Count(hour => hour.FlowLpm(pump) > 0), 8, 16);
        Assert.All(hours, hour => Assert.InRange(hour.PressureM(tank)!.Value, 2.99, 4.61));
    }

    [Fact]
    public void Each_hydrant_stands_beside_its_main_and_away_from_junctions() => Assert.All(town.Hydrants, hydrant =>
        {
            var main = Assert.IsType<Pipe>(town.Network.Links[hydrant.Tap.Pipe]);
            Assert.Matches(@"^H-\d{4}$", hydrant.Id);
            Assert.InRange(hydrant.FromMainM, 1.5, 4.5);
            Assert.InRange(hydrant.Tap.Fraction, 0.2, 0.8);
            Assert.Equal(Math.Round(main.DiameterM * 1000), hydrant.DiameterMm);
        });

    [Fact]
    public void Other_sources_include_cisterns_too_small_for_the_standard()
    {
        Assert.Equal(
            ["cistern", "hydrant", "open-water", "well"],
            town.Sources.Select(source => source.Kind).Distinct().Order()
        );
        Assert.InRange(town.Sources.Count(source => source.VolumeM3 < 40), 1, 2);
        Assert.Distinct(town.Sources.Select(source => source.Id));
    }

    [Fact]
    public void Districts_tile_the_town_without_gap_or_overlap()
    {
        var whole = Assert.IsType<Polygon>(UnaryUnionOp.Union(town.Districts.Select(district => district.Geometry)));

        Assert.InRange(town.Districts.Count, 8, 12);
        Assert.All(town.Districts, district => Assert.True(Assert.IsType<Polygon>(district.Geometry).IsValid));
        Assert.Distinct(town.Districts.Select(district => district.Attributes["name"]));
        Assert.Empty(whole.Holes);
        Assert.Equal(1, town.Districts.Sum(district => district.Geometry.Area) / whole.Area, 1e-9);
        Assert.All(town.Sources, source => Assert.True(whole.Contains(source.Degrees), source.Id));
    }

    [Fact]
    public void At_every_hour_the_fire_needs_the_fourth_hydrant_because_the_third_would_starve_another()
    {
        MappedTown.Source[] nearest = [.. town.Sources.OrderBy(source => source.At.Distance(town.Fire)).Take(4)];
        var (network, taps) = town.Network.Tap([.. nearest.Select(source => source.Tap)]);
        var day = DayRun.Simulate(new HydraulicModel(network));
        var solver = new WhatIfSolver(day.Model);

        Assert.Equal(3, town.Incident.GetProperty("trucks").GetArrayLength());
        Assert.All(nearest, source => Assert.Equal("hydrant", source.Kind));
        Assert.InRange(nearest[^1].At.Distance(town.Fire), 0, 500);
        Assert.Equal(24, day.Hours.Count);
        Assert.All(day.Hours, hour =>
        {
            double LowestM(params int[] ranks)
            {
                var state = solver.Settle(hour, ranks.Select(rank => new Draw(taps[rank], FlowLpm)));
                Assert.True(state.Converged);
                return ranks.Min(rank => state.PressureM(taps[rank])!.Value);
            }

            // The steps of the greedy choice, each clear of the threshold by more than any solver's rounding.
            Assert.All([LowestM(0), LowestM(1), LowestM(2), LowestM(0, 1), LowestM(0, 1, 3)], lowest =>
                Assert.InRange(lowest, ThresholdM + 2, 75)
            );
            Assert.InRange(LowestM(0, 1, 2), double.MinValue, ThresholdM - 2);
        });
    }
}
