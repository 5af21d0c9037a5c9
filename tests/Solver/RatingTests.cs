using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Tests.Solver;

public class RatingTests
{
    public static TheoryData<int> Seeds => Models.Seeds(20);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_available_flow_holds_and_a_little_more_does_not(int seed)
    {
        var hydrants = Hydrants(new RandomNetwork(seed, equipped: true).Read(), 1000, 25);
        var state = hydrants[0].Mains!.State;

        foreach (var rated in Capacity.Of(hydrants[0].Mains!, hydrants))
        {
            foreach (var (flow, threshold) in new[] { (rated.AvailableFlowLpm, 25), (rated.FlowAt20PsiLpm, 14.06) })
            {
                Assert.True(
                    flow == 0 || state.With((rated.FireDraw.Id, flow)).Pressure(rated.FireDraw.Id) > threshold - 0.005,
                    $"{rated} cannot give {flow}"
                );
                Assert.True(
                    flow == 10_000
                        || !(
                            state.With((rated.FireDraw.Id, Math.Max(1.01 * flow, flow + 5))).Pressure(rated.FireDraw.Id)
                            > threshold + 0.005
                        ),
                    $"{rated} gives more than {flow}"
                );
            }
        }
    }

    [Fact]
    public void A_hydrant_whose_pressure_a_valve_holds_is_rated_by_the_main_above_the_valve()
    {
        var hydrants = Hydrants(
            Models.Read(
                "[RESERVOIRS]|R 60|[JUNCTIONS]|H 0|Above 0|[PIPES]|P R Above 400 150 110|[VALVES]|V Above H 150 PRV 30"
            ),
            1000,
            10
        );

        var rated = Capacity.Of(hydrants[0].Mains!, hydrants);

        Assert.Equal(30, rated[0].ResidualPressureM!.Value, 1e-3);
        Assert.Equal(rated[1].AvailableFlowLpm, rated[0].AvailableFlowLpm, 0.01 * rated[1].AvailableFlowLpm);
    }

    [Fact]
    public void A_hydrant_that_is_dry_until_its_draw_opens_a_valve_is_rated_by_what_it_then_gives()
    {
        var hydrant = Hydrants(
            Models.Read(
                "[RESERVOIRS]|R 60|Low 5|[JUNCTIONS]|H 0|[PIPES]|Feed Low H 400 150 110|Reserve R H 400 150 110 0 Closed|[CONTROLS]|LINK Reserve OPEN IF NODE H BELOW 4.9"
            ),
            1000,
            10
        )[0];

        var rated = Capacity.Of(hydrant.Mains!, [hydrant])[0];

        Assert.True(rated is { StaticPressureM: < 10, AvailableFlowLpm: > 1000 }, rated.ToString());
    }

    [Fact]
    public void Pairs_and_pre_plans_equal_plain_solves_one_by_one()
    {
        var (failing, refusals) = (0, 0);
        foreach (var seed in Enumerable.Range(1, 40))
        {
            var hydrants = Hydrants(new RandomNetwork(seed, equipped: true, mostJunctions: 22).Read(), 1500, 30);
            var check = new RememberingCheck(forbidNegativePressure: false);
            check.Rate(hydrants[..5]);
            check.Probe(hydrants[5..], 4500);
            (FireDraw First, FireDraw Second)[] pairs =
            [
                .. hydrants.SelectMany((first, index) => hydrants.Skip(index + 1).Select(second => (first, second))),
            ];

            var plain = new PlainCheck();
            var expected = pairs
                .Where(pair =>
                    PlainCheck.Holds([pair.First])
                    && PlainCheck.Holds([pair.Second])
                    && !PlainCheck.Holds([pair.First, pair.Second])
                )
                .ToList();
            Assert.Equal(expected, check.FailingPairs(pairs).Select(pair => (pair.First, pair.Second)));
            failing += expected.Count;

            var random = new Random(seed);
            for (var cell = 0; cell < 10; cell++)
            {
                FireDraw[] ranked = [.. hydrants.OrderBy(_ => random.Next()).Take(6)];
                check.Anticipate(cell % 2 == 0 ? [ranked[..3]] : []);
                var choice = Selector.Choose(plain, [], ranked, 3, 512);
                Assert.Equal(choice.Chosen, Selector.Choose(check, [], ranked, 3, 512).Chosen);
                refusals += choice.Refused.Count;
            }
        }

        Assert.True(failing > 50 && refusals > 50, $"{failing} failing pairs and {refusals} refusals prove too little");
    }

    [Theory]
    [InlineData("Spur A H 100 150 110", null, Article3Verdict.Pass, 2)]
    [InlineData("Spur A H 2000 75 110", 5000.0, Article3Verdict.Fail, 1)]
    [InlineData("Spur A H 5 50 110", null, Article3Verdict.Fail, 2)]
    [InlineData("Spur A H 30 75 110", null, Article3Verdict.AnalysisOnly, 3)]
    [InlineData("Spur A H 30 75 110", 1000.0, Article3Verdict.Pass, 3)]
    [InlineData("Spur A H 30 75 110", 900.0, Article3Verdict.Fail, 3)]
    [InlineData("West A H 90 75 110|East H B 90 75 110", null, Article3Verdict.Pass, 2)]
    [InlineData("West A H 90 75 110|East H B 95 75 110", null, Article3Verdict.AnalysisOnly, 3)]
    [InlineData("West A H 30 75 110|East H B 90 50 110", null, Article3Verdict.AnalysisOnly, 3)]
    [InlineData("West A H 30 75 110|East H B 90 75 110 0 Closed", null, Article3Verdict.AnalysisOnly, 3)]
    public void Each_clause_of_Article_3_decides_its_own_cases(
        string pipes,
        double? measuredLpm,
        Article3Verdict verdict,
        int clause
    )
    {
        var network = Models.Read(
            $"[RESERVOIRS]|R 50|[JUNCTIONS]|H 0|A 0|B 0|End 0|[PIPES]|Feed R A 100 300 110|Block A B 150 300 110|On B End 100 300 110|{pipes}"
        );

        var judged = Judge(network, measuredLpm);

        Assert.Equal((verdict, clause), (judged.Verdict, judged.Clause));
    }

    [Fact]
    public void A_hydrant_whose_tank_empties_within_forty_minutes_fails_clause_1()
    {
        var network = Models.Read("[TANKS]|T 40 2.25 0 5 4|[JUNCTIONS]|H 0|[PIPES]|P T H 100 200 110");

        Assert.Equal(new Article3(Article3Verdict.Fail, 1, 200, 29), Judge(network, null));
    }

    [Theory]
    [InlineData(1892, NfpaClass.C)]
    [InlineData(1893, NfpaClass.B)]
    [InlineData(3786, NfpaClass.A)]
    [InlineData(5678, NfpaClass.A)]
    [InlineData(5679, NfpaClass.AA)]
    public void Classes_change_at_500_1000_and_1500_gallons(double flowLpm, NfpaClass expected) =>
        Assert.Equal(expected, Standards.ClassOf(flowLpm));

    [Fact]
    public void The_fire_flow_follows_the_table() =>
        Assert.Equal(
            [1, 2, 4, 5, 6, 7, 8, 8, 9, 9, 10],
            Enumerable.Range(0, 11).Select(tens => Standards.FireFlowLpm(Math.Max(tens * 10_000, 4999)) / 1000)
        );

    [Fact]
    public void Screening_finds_the_same_failures_as_running_each_hydrant_through_the_time()
    {
        var (late, lasting) = (0, 0);
        foreach (var seed in Enumerable.Range(1, 60))
        {
            var network = new RandomNetwork(seed, equipped: true, mostJunctions: 20).Read();
            var smallTank = network with
            {
                Nodes = [.. network.Nodes.Select(node => node is Tank tank ? tank with { AreaM2 = 5 * seed } : node)],
            };

            // Each threshold lies a little under the hydrant's first pressure, where the screen has least room.
            FireDraw[] hydrants =
            [
                .. Hydrants(smallTank, 1000, 0)
                    .Select(
                        (hydrant, index) =>
                            hydrant with
                            {
                                ThresholdM =
                                    (hydrant.Mains!.State.With((hydrant.Id, 1000)).Pressure(hydrant.Id) ?? 0)
                                    - (0.05 * index * index)
                                    - 0.02,
                            }
                    ),
            ];
            var hold = TimeSpan.FromMinutes(40);

            int?[] expected =
            [
                .. hydrants.Select(hydrant => Endurance.FailureMinuteAlone(hydrant.Mains!, hydrant, hold)),
            ];

            Assert.Equal(expected, LoneEndurance.FailureMinutes(hydrants[0].Mains!, hydrants, hold, default));
            (late, lasting) = (
                late + expected.Count(minute => minute > 0),
                lasting + expected.Count(minute => minute is null)
            );
        }

        Assert.True(
            late > 10 && lasting > 100,
            $"{late} late failures and {lasting} lasting hydrants prove too little"
        );
    }

    private static Article3 Judge(Network network, double? measuredLpm)
    {
        var hydrant = Hydrants(network, 500, 10)[0];
        return Article3
            .Judge(hydrant.Mains!, new MainsLayout(network), [new(hydrant, hydrant.Node, measuredLpm)])
            .Single();
    }

    internal static FireDraw[] Hydrants(Network network, double flowLpm, double thresholdM)
    {
        var state = network.Solve();
        var mains = new Mains(new WhatIfSolver(state.Model), state);
        return
        [
            .. network
                .Nodes.Index()
                .Where(node => node.Item is Junction)
                .Select(node => new FireDraw(node.Item.Id, mains, node.Index, flowLpm, thresholdM)),
        ];
    }

    /// <summary>A fresh solver and a full solve for every set.</summary>
    private sealed class PlainCheck : ISafetyCheck
    {
        public static bool Holds(FireDraw[] set) =>
            set[0].Mains!.State.With([.. set.Select(fireDraw => (fireDraw.Id, fireDraw.FlowLpm))]) is var state
            && set.All(fireDraw => state.Pressure(fireDraw.Id) > fireDraw.ThresholdM + MainsUnderDraw.MarginM);

        public IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
            IReadOnlyList<FireDraw> chosen,
            IReadOnlyList<FireDraw> candidates
        ) =>
            candidates.Select(candidate =>
                (candidate, Holds([.. chosen, candidate]) ? null : new Refusal(RefusalReason.LowPressure))
            );
    }
}
