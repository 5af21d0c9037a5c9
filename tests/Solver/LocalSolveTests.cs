using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Local;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Tests.Solver;

/// <summary>Local solves, held against the finest solve of the whole network.</summary>
public class LocalSolveTests
{
    private const double ToleranceM = 0.005;

    [Fact]
    public void A_local_pressure_is_never_5_mm_too_high_nor_lower_than_its_slack_admits()
    {
        var (answered, vague, switched) = (0, 0, 0);
        foreach (var seed in Enumerable.Range(1, 24))
        {
            var (mains, sites) = FocusedQuarter(seed);
            var random = new Random(seed);
            for (var trial = 0; trial < 40; trial++)
            {
                var draws = RandomDraws(sites, random);
                var truth = mains.Solver.Settle(mains.State, draws);
                switched += truth.Operations.SequenceEqual(mains.State.Operations) ? 0 : 1;
                foreach (var local in new[] { mains.Focus!.Rough!, mains.Focus.Fine! })
                {
                    local.Begin(mains.State, 1);
                    Array.ForEach(draws, draw => local.Add(0, draw));
                    local.Solve();
                    var slackM = local.SlackM(0);
                    foreach (var (node, _) in double.IsFinite(slackM) ? draws : [])
                    {
                        var tooLowM = truth.PressureM(node) - local.PressureM(0, node);
                        var isWithin = tooLowM >= -ToleranceM && tooLowM <= slackM + ToleranceM;
                        Assert.True(isWithin, $"seed {seed}, trial {trial}: {tooLowM} m too low, with slack {slackM}");
                        answered++;
                        vague += tooLowM > ToleranceM ? 1 : 0;
                    }
                }
            }
        }

        Assert.True(
            answered > 500 && vague > 100 && switched > 100,
            $"{answered} answers, {vague} of them vague, and {switched} trials that switch a device prove too little"
        );
    }

    [Fact]
    public void Verdicts_are_those_of_the_whole_network_however_near_the_threshold()
    {
        var (local, whole) = (0, 0);
        foreach (var seed in Enumerable.Range(31, 12))
        {
            var (mains, sites) = FocusedQuarter(seed);
            var random = new Random(seed);
            Draw[][] scenarios = [.. Enumerable.Range(0, 64).Select(_ => RandomDraws(sites, random))];
            double?[][] expected = [.. Trials.Run(mains, scenarios, default)];

            // From a millimetre to ten metres, on either side of the lowest pressure.
            double Near(double? pressureM) =>
                (pressureM ?? 0) + (Math.Pow(10, 1 - (4 * random.NextDouble())) * (random.Next(2) - 0.5) * 2);
            var thresholdsM = Array.ConvertAll(expected, pressuresM => Near(pressuresM.Min()));
            bool Holds(int index, double?[] pressuresM) => pressuresM.All(one => one > thresholdsM[index]);

            var actual = Trials.Run(mains, scenarios, Holds, mostSlackM: double.PositiveInfinity, default);
            var published = Trials.Run(mains, scenarios, Holds, mostSlackM: 0, default);

            for (var index = 0; index < scenarios.Length; index++)
            {
                Assert.Equal(Holds(index, expected[index]), Holds(index, actual[index]));
                Assert.Equal(expected[index][0] ?? 0, published[index][0] ?? 0, 2 * ToleranceM);
                var isLocal = expected[index][0] - actual[index][0] > 1e-6;
                (local, whole) = isLocal ? (local + 1, whole) : (local, whole + 1);
            }
        }

        Assert.True(local > 50 && whole > 50, $"{local} local and {whole} whole verdicts prove too little");
    }

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(8)]
    public void A_flow_that_was_rated_locally_holds_and_a_little_more_does_not(int seed)
    {
        var (mains, sites) = FocusedQuarter(seed);
        FireDraw[] hydrants = [.. sites.Take(32).Select(node => new FireDraw($"{node}", mains, node, 1000, 10))];

        foreach (var rated in Capacity.Of(mains, hydrants))
        {
            var (node, flowLpm) = (rated.FireDraw.Node, rated.AvailableFlowLpm);
            double? PressureM(double lpm) => mains.Solver.Settle(mains.State, [new Draw(node, lpm)]).PressureM(node);

            Assert.Equal(PressureM(1000) ?? 0, rated.ResidualPressureM ?? 0, ToleranceM);
            Assert.True(flowLpm == 0 || PressureM(flowLpm) > 10 - ToleranceM, $"{node} cannot give {flowLpm}");
            var more = PressureM(flowLpm + FlowCurve.PrecisionLpm(flowLpm));
            Assert.False(flowLpm < FlowCurve.CapLpm && more > 10 + ToleranceM, $"{node} gives more than {flowLpm}");
        }
    }

    [Fact]
    public void A_draw_that_could_trip_a_control_outside_the_excerpt_gets_no_local_answer()
    {
        // The watched junction is on a dead end, which no fire's water passes.
        var state = Models
            .Read(
                "[RESERVOIRS]|R 60|[JUNCTIONS]|H 0|Far 0|[PIPES]|A R H 900 150 110|B R H 900 150 110|"
                    + "Spur H Far 50 100 110|[CONTROLS]|LINK B CLOSED IF NODE Far BELOW 35"
            )
            .Solve();
        var hydrant = state.Model.Network.Node("H");
        var mains = Focused(state, [hydrant]);
        var local = mains.Focus!.Rough!;

        local.Begin(state, 2);
        local.Add(0, new Draw(hydrant, 500));
        local.Add(1, new Draw(hydrant, 4000));
        local.Solve();

        Assert.Equal(LinkStatus.Closed, state.With(("H", 4000)).Status("B"));
        Assert.Equal(state.With(("H", 500)).Pressure("H")!.Value, local.PressureM(0, hydrant)!.Value, ToleranceM);
        Assert.Equal((null, double.PositiveInfinity), (local.PressureM(1, hydrant), local.SlackM(1)));
    }

    [Fact]
    public void A_search_s_local_verdicts_beside_another_fire_are_the_whole_network_s()
    {
        List<bool> settled = [];
        foreach (var seed in Enumerable.Range(1, 12))
        {
            var (mains, sites) = FocusedQuarter(seed);
            var random = new Random(seed);
            FireDraw Hydrant(int node, double spareM) =>
                new($"{node}", mains, node, random.Next(100, 600), mains.State.PressureM(node)!.Value - spareM);

            // Each candidate has from a centimetre to ten metres to spare.
            random.Shuffle(sites);
            FireDraw[] own = [Hydrant(sites[0], spareM: 10)];
            var network = new MainsUnderDraw(new PressureForecast(mains, [Hydrant(sites[1], spareM: 5)]));
            var candidates = sites[2..].Select(node => Hydrant(node, Math.Pow(10, 1 - (3 * random.NextDouble()))));
            foreach (var batch in candidates.Chunk(WhatIfSolver.MostScenarios))
            {
                var local = network.HoldsEach(mains.Focus!.Fine!, own, batch);
                var whole = network.TryEach(own, batch).Select(verdict => verdict.Refusal is null);
                Assert.Equal(whole, local.Zip(whole, (holds, truth) => holds ?? truth));
                settled.AddRange(local.OfType<bool>());
            }
        }

        var (held, failed) = (settled.Count(holds => holds), settled.Count(holds => !holds));
        Assert.True(held > 20 && failed > 20, $"{held} sets that hold and {failed} that fail prove too little");
    }

    [Fact]
    public void A_long_search_in_a_city_goes_local_and_finds_what_the_whole_network_finds()
    {
        var state = Models.Read(Blocks(count: 280, side: 6)).Solve();
        var mains = new Mains(new WhatIfSolver(state.Model), state);
        var block = state
            .Model.Network.Nodes.Index()
            .Where(node => node.Item.Id.StartsWith("0_", StringComparison.Ordinal));
        FireDraw[] hydrants =
        [
            .. block.Skip(12).Select(node => new FireDraw(node.Item.Id, mains, node.Index, 1000, 10)),
        ];
        var forecast = new PressureForecast(mains, []);
        var search = new LocalSearch(forecast, new MainsUnderDraw(forecast));

        var pairs = hydrants[1..].Select(other => search.Holds(hydrants[..1], other, hydrants[1..])).ToList();
        var quick = Selector.Choose(new JointCheck([]), [], hydrants, wanted: 3, searchBudget: 100);
        var whole = Selector.Choose(new JointCheck([], forbidNegativePressure: true), [], hydrants, 3, 100);

        Assert.True(LocalSearch.Pays(mains));
        Assert.Equal([null, null, false], pairs[..3]);
        Assert.Single(quick.Chosen);
        Assert.Equal(whole.Chosen, quick.Chosen);
        Assert.Equal(whole.Refused, quick.Refused);
    }

    /// <summary>Square grids of mains, each fed by one pipe that can give one truck its water, but not two.</summary>
    private static string Blocks(int count, int side)
    {
        var places = Enumerable
            .Range(0, count * side * side)
            .Select(at => (at / (side * side), at / side % side, at % side));
        List<string> junctions = [];
        List<string> pipes = [.. Enumerable.Range(0, count).Select(block => $"F{block} R {block}_0_0 500 100 110")];
        foreach (var (block, row, column) in places)
        {
            var id = $"{block}_{row}_{column}";
            junctions.Add($"{id} 0");
            pipes.AddRange(row > 0 ? [$"N{id} {id} {block}_{row - 1}_{column} 100 150 110"] : []);
            pipes.AddRange(column > 0 ? [$"W{id} {id} {block}_{row}_{column - 1} 100 150 110"] : []);
        }

        return $"[RESERVOIRS]|R 60|[JUNCTIONS]|{string.Join('|', junctions)}|[PIPES]|{string.Join('|', pipes)}";
    }

    private static (Mains Mains, int[] Sites) FocusedQuarter(int seed)
    {
        var town = new EquippedTown(seed);
        var sites = town.Quarter(60);
        Assert.True(LocalSolver.Suits(town.State), $"the town of seed {seed} does not balance");
        return (Focused(town.State, sites), sites);
    }

    private static Mains Focused(HydraulicState state, int[] sites)
    {
        var solver = new WhatIfSolver(state.Model);
        var focus = new Focus(solver, state, new Neighbourhood(solver, state, sites)) { IsForced = true };
        return new Mains(solver, state) { Focus = focus };
    }

    private static Draw[] RandomDraws(int[] sites, Random random) =>
        [.. random.GetItems(sites, random.Next(1, 4)).Select(node => new Draw(node, random.Next(100, 1500)))];
}
