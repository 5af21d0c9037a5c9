using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Tests.Solver;

public class PropertyTests
{
    private static readonly string[] Formulas = ["H-W", "D-W", "C-M"];

    public static TheoryData<int> Seeds => Models.Seeds(25);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Pipes_agree_with_Hardy_Cross(int seed)
    {
        var random = new RandomNetwork(seed, mostJunctions: 30);
        var network = random.Read();
        var draws = random.Draws(network);

        var expected = HardyCross.Heads(network, draws);

        var pressures = WhatIf(network.Solve(), draws);
        Assert.All(network.Nodes.Index(), node =>
            Assert.Equal(
                expected[node.Index] - node.Item.ElevationM,
                pressures[node.Index]!.Value,
                GradientMethod.WhatIfToleranceM
            )
        );
    }

    [Fact]
    public void Mass_and_energy_balance_with_pumps_and_valves()
    {
        foreach (var seed in Enumerable.Range(1, 1500))
        {
            var random = new RandomNetwork(seed, equipped: true);
            var network = random.Read();
            var draws = random.Draws(network);
            var before = network.Solve();

            var state = new WhatIfSolver(before.Model).Settle(before, draws);

            Assert.True(before.Converged && state.Converged, $"seed {seed} did not converge");
            var owed = HardyCross.Demands(network, draws);
            foreach (var (index, link) in network.Links.Index())
            {
                var flow = state.FlowLpm(index) / 60_000;
                owed[link.From] += flow;
                owed[link.To] -= flow;
                if (
                    link is Pipe pipe
                    && state.Status(index) == LinkStatus.Open
                    && state.HeadM(link.From) - state.HeadM(link.To) is { } fall
                )
                {
                    Assert.Equal(HardyCross.LossM(pipe, flow), fall, 1e-4);
                }
            }

            Assert.All(network.Nodes.Index().Where(node => node.Item is Junction), node =>
                Assert.Equal(0, owed[node.Index], 1e-6)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_order_of_elements_changes_nothing(int seed)
    {
        var random = new RandomNetwork(seed, equipped: true, Formulas[seed % 3]);

        var (state, shuffled) = (
            random.Read().Solve().With(("J3", 900)),
            random.ReadShuffled().Solve().With(("J3", 900))
        );

        Assert.All(state.Model.Network.Nodes, node =>
            Assert.Equal(state.Pressure(node.Id) ?? -1, shuffled.Pressure(node.Id) ?? -1, 1e-4)
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_scenario_leaks_into_the_next(int seed)
    {
        var random = new RandomNetwork(seed, equipped: true, Formulas[seed % 3]);
        var state = random.Read().Solve();
        Draw[][] scenarios =
        [
            .. Enumerable.Range(0, 6).Select(_ => random.Draws(state.Model.Network)),
            [new Draw(0, 1e9)],
        ];
        var reused = new WhatIfSolver(state.Model);

        foreach (var draws in scenarios.Concat(scenarios.Reverse()))
        {
            Assert.Equal(WhatIf(state, draws), WhatIf(state, draws, reused));
            Assert.NotEmpty(reused.RunOn(state, draws, 1200, 600).ToList());
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Batched_equals_single(int seed)
    {
        var random = new RandomNetwork(seed, equipped: true, Formulas[seed % 3]);
        var state = random.Read().Solve();
        Draw[][] scenarios = [.. Enumerable.Range(0, 2 + (seed % 7)).Select(_ => random.Draws(state.Model.Network))];
        var solver = new WhatIfSolver(state.Model);

        solver.Begin(state, scenarios.Length);
        foreach (var (lane, draws) in scenarios.Index())
        {
            Array.ForEach(draws, draw => solver.Add(lane, draw));
        }

        solver.Solve();

        foreach (var (lane, draws) in scenarios.Index())
        {
            Assert.True(solver.Converged(lane));
            Assert.All(WhatIf(state, draws).Index(), single =>
                Assert.Equal(single.Item ?? -1, solver.PressureM(lane, single.Index) ?? -1, 1e-8)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Tapping_pipes_changes_no_base_pressure(int seed)
    {
        var network = new RandomNetwork(seed, equipped: true, Formulas[seed % 3]).Read();
        var random = new Random(seed);
        var pipes = network.Links.Count(link => link is Pipe);
        PipePoint[] points =
        [
            .. Enumerable
                .Range(0, 80)
                .Select(i => new PipePoint(random.Next(pipes), i < 8 ? i % 2 : random.NextDouble())),
        ];

        var (tapped, junctions) = network.Tap(points);

        var (before, after) = (network.Solve(7200), tapped.Solve(7200));
        Assert.All(network.Nodes.Index(), node =>
            Assert.Equal(before.PressureM(node.Index) ?? -1, after.PressureM(node.Index) ?? -1, 1e-3)
        );
        foreach (
            var (point, junction) in points
                .Zip(junctions)
                .Where(tap => before.Status(tap.First.Pipe) == LinkStatus.Open)
        )
        {
            var pipe = network.Links[point.Pipe];
            Assert.Equal(
                double.Lerp(before.PressureM(pipe.From)!.Value, before.PressureM(pipe.To)!.Value, point.Fraction),
                after.PressureM(junction)!.Value,
                1e-3
            );
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    public void A_solve_allocates_nothing(int scenarios)
    {
        var state = new RandomNetwork(3, equipped: true).Read().Solve();
        var solver = new WhatIfSolver(state.Model);

        double? Solve()
        {
            solver.Begin(state, scenarios);
            solver.Add(scenarios - 1, new Draw(5, 1000));
            solver.Solve();
            return solver.PressureM(scenarios - 1, 5);
        }

        var first = Solve();
        var before = GC.GetAllocatedBytesForCurrentThread();
        var second = Solve();

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(first!.Value, second);
    }

    [Fact]
    public void A_dense_grid_balances()
    {
        // Its last columns are too wide for their targets to be listed.
        const int Side = 40;
        var cells = Enumerable.Range(0, Side * Side).ToList();
        var network = Models.Read(
            $"[RESERVOIRS]|R 80|[JUNCTIONS]|{string.Join('|', cells.Select(cell => $"J{cell} 0 0.1"))}|[PIPES]|Feed R J0 10 500 120|"
                + string.Join(
                    '|',
                    cells
                        .Where(cell => cell % Side > 0)
                        .Select(cell => $"A{cell} J{cell - 1} J{cell} 50 200 120")
                        .Concat(cells.Skip(Side).Select(cell => $"B{cell} J{cell - Side} J{cell} 50 200 120"))
                )
        );

        var state = network.Solve();

        Assert.True(state.Converged);
        Assert.Equal(Side * Side * 6, state.Flow("Feed"), 0.1);
        Assert.Equal(state.Pressure($"J{Side - 1}")!.Value, state.Pressure($"J{Side * (Side - 1)}")!.Value, 1e-6);
    }

    private static double?[] WhatIf(HydraulicState state, Draw[] draws, WhatIfSolver? solver = null)
    {
        solver ??= new WhatIfSolver(state.Model);
        solver.Begin(state);
        Array.ForEach(draws, draw => solver.Add(0, draw));
        solver.Solve();
        return [.. state.Model.Network.Nodes.Select((_, node) => solver.PressureM(0, node))];
    }
}
