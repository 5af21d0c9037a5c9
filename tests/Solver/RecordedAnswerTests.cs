using System.Text.Json;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Networks;

namespace HydrantDispatch.Tests.Solver;

/// <summary>
/// Holds all three ways of solving to pressures that EPANET 2.3.5 gave for the same models and draws.
/// </summary>
public class RecordedAnswerTests
{
    private static readonly string OwnFolder = Paths.InRepository("tests/Solver/Models");

    public static TheoryData<string> OwnModels => [.. Names(OwnFolder, "*.inp")];

    public static TheoryData<string> PublicModels =>
        Directory.Exists(Paths.PublicDataFolder) ? [.. Names(Paths.PublicData("reference"), "*.json")] : ["absent"];

    [Theory]
    [MemberData(nameof(OwnModels))]
    public void Each_element_gives_EPANETs_pressures(string name) =>
        Check(Path.Combine(OwnFolder, $"{name}.inp"), Path.Combine(OwnFolder, $"{name}.json"));

    [SkippableTheory]
    [MemberData(nameof(PublicModels))]
    public void Public_models_give_EPANETs_pressures(string name) =>
        Check(
            Directory.GetFiles(Paths.PublicData(""), $"{name}.inp", SearchOption.AllDirectories).Single(),
            Paths.PublicData($"reference/{name}.json")
        );

    [SkippableFact]
    public void A_model_with_EPANET_1_pump_lines_loads_and_balances()
    {
        var state = ModelFile.Read(Paths.PublicData("networks/wolf_cordera.inp"), null).Model.Network.Solve();

        Assert.True(state.Converged);
        Assert.True(state.Flow("5006") > 1000);
    }

    [SkippableFact]
    public void A_model_with_chains_of_pumps_and_reducing_valves_finds_EPANETs_state()
    {
        var state = ModelFile.Read(Paths.PublicData("faults/ky11.inp"), null).Model.Network.Solve();

        Assert.Equal(79.02, state.Pressure("I-RV-11")!.Value, 0.01);
    }

    [SkippableFact]
    public void A_leaky_town_that_is_short_of_water_balances_at_every_hour()
    {
        var network = ModelFile.Read(Paths.PublicData("faults/biws.inp"), null).Model.Network;
        var oneDay = network with { Timing = network.Timing with { DurationS = 86_400 } };

        Assert.All(DayRun.Simulate(new HydraulicModel(oneDay)).Hours, hour => Assert.True(hour.Converged));
    }

    private static IEnumerable<string> Names(string folder, string pattern) =>
        Directory.GetFiles(folder, pattern).Select(path => Path.GetFileNameWithoutExtension(path)).Order();

    private static void Check(string modelPath, string casesPath)
    {
        var network = ModelFile.Read(modelPath, null).Model.Network;
        var nodes = network.Nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        var solver = new WhatIfSolver(new HydraulicModel(network));
        var cases = JsonSerializer.Deserialize<Case[]>(File.ReadAllText(casesPath), JsonSerializerOptions.Web)!;
        Assert.NotEmpty(cases);

        foreach (var atHour in cases.GroupBy(one => one.Hour))
        {
            var state = solver.Model.StateAt(atHour.Key * 3600);
            foreach (var (hour, flows, pressures) in atHour)
            {
                Draw[] draws = [.. flows.Select(flow => new Draw(nodes[flow.Key], flow.Value))];

                void Compare(Func<int, double?> actual, double highestM)
                {
                    foreach (var (id, expected) in pressures.Where(pressure => pressure.Value is not null))
                    {
                        var got = actual(nodes[id]);
                        var agrees = Math.Abs((got - expected) ?? 1) <= (hour == 0 ? 0.01 : 0.05);
                        Assert.True(
                            expected > highestM ? got is null : agrees,
                            $"{id} at {hour}:00 with {draws.Length} draws has {got}, EPANET {expected}"
                        );
                    }
                }

                Compare(solver.Settle(state, draws).ComputedPressureM, double.PositiveInfinity);
                foreach (var lane in (int[])[0, 5])
                {
                    solver.Begin(state, lane + 1);
                    Array.ForEach(draws, draw => solver.Add(lane, draw));
                    solver.Solve();
                    Compare(node => solver.PressureM(lane, node), Plausibility.HighestPressureM);
                }
            }
        }
    }

    private sealed record Case(int Hour, Dictionary<string, double> Draws, Dictionary<string, double?> Pressures);
}
