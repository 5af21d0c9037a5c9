using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Tests.Solver;

public class SelectionTests
{
    /// <summary>H47 stands high on a thin main that H49 and H48 share. H51 and H45 are on the trunk.</summary>
    private const string PapersStory =
        "[RESERVOIRS]|R 45|[JUNCTIONS]|H51 0|H45 0|H49 0|H48 0|H47 20|[PIPES]|P1 R H51 300 300 110|P2 H51 H45 200 300 110|"
        + "P3 H51 H49 100 100 110|P4 H49 H48 30 100 110|P5 H48 H47 30 100 110";

    public static TheoryData<int> Seeds => Models.Seeds(30);

    [Fact]
    public void The_third_and_fourth_nearest_are_refused_for_the_first_and_the_fifth_is_taken()
    {
        var choice = Selector.Choose(
            new JointCheck([]),
            [],
            Hydrants(Models.Read(PapersStory), "H47", "H51", "H49", "H48", "H45"),
            3,
            searchBudget: 0
        );

        Assert.Equal(["H47", "H51", "H45"], choice.Chosen.Select(fireDraw => fireDraw.Id));
        Assert.Equal(["H49", "H48"], choice.Refused.Keys);
        Assert.All(choice.Refused.Values, refusal =>
            Assert.True(refusal is { Reason: RefusalReason.LowPressure, LimitingId: "H47", PressureM: < 10 })
        );
    }

    [Fact]
    public void The_search_fills_every_truck_where_greedy_falls_short()
    {
        var candidates = Hydrants(Models.Read(PapersStory), "H47", "H51", "H49", "H48");

        var greedy = Selector.Choose(new JointCheck([]), [], candidates, 3, searchBudget: 0);
        var searched = Selector.Choose(new JointCheck([]), [], candidates, 3, searchBudget: 100);

        Assert.Equal(["H47", "H51"], greedy.Chosen.Select(fireDraw => fireDraw.Id));
        Assert.Equal(["H51", "H49", "H48"], searched.Chosen.Select(fireDraw => fireDraw.Id));
        Assert.Equal("H47", Assert.Single(searched.Refused).Key);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_choice_is_the_nearest_of_the_largest_safe_sets(int seed)
    {
        var network = new RandomNetwork(seed, mostJunctions: 20).Read();
        var state = network.Solve();
        FireDraw[] candidates =
        [
            .. Hydrants(network, [.. Enumerable.Range(0, 8).Select(junction => $"J{7 - junction}")])
                .Select(fireDraw => fireDraw with { FlowLpm = 2500, ThresholdM = 38 }),
        ];

        bool IsSafe(FireDraw[] set) =>
            state.With([.. set.Select(fireDraw => (fireDraw.Id, fireDraw.FlowLpm))]) is var after
            && set.All(fireDraw => after.Pressure(fireDraw.Id) > fireDraw.ThresholdM + MainsUnderDraw.MarginM);

        // With the nearest candidate as the highest bit, falling masks run from the nearest set to the farthest.
        var expected = Enumerable
            .Range(0, 256)
            .Reverse()
            .Select(mask => candidates.Where((_, index) => (mask & (128 >> index)) != 0).ToArray())
            .Where(set => set.Length <= 5 && IsSafe(set))
            .MaxBy(set => set.Length);

        Assert.Equal(expected, Selector.Choose(new JointCheck([]), [], candidates, 5, searchBudget: 1000).Chosen);
    }

    [Fact]
    public void Another_incidents_hydrant_is_protected()
    {
        var all = Hydrants(Models.Read(PapersStory), "H47", "H49", "H45");

        var choice = Selector.Choose(new JointCheck([all[0]]), [], all[1..], 1, 0);

        Assert.Equal([all[2]], choice.Chosen);
        Assert.Equal("H47", choice.Refused["H49"].LimitingId);
    }

    [Fact]
    public void A_hydrant_already_too_low_blocks_only_what_lowers_it_noticeably()
    {
        var all = Hydrants(Models.Read(PapersStory), "H47", "H49", "H45");
        FireDraw[] candidates = [all[1], all[2] with { FlowLpm = 100 }];

        var choice = Selector.Choose(new JointCheck([all[0] with { ThresholdM = 30 }]), [], candidates, 2, 0);

        Assert.Equal([candidates[1]], choice.Chosen);
    }

    [Fact]
    public void A_cistern_always_passes_and_a_hydrant_that_is_cut_off_never_does()
    {
        FireDraw[] candidates =
        [
            .. Hydrants(Models.Read(PapersStory + "|[STATUS]|P3 Closed"), "H49"),
            new FireDraw("cistern", null, 0, 1000, 10),
        ];

        var choice = Selector.Choose(new JointCheck([]), [], candidates, 2, 100);

        Assert.Equal([candidates[1]], choice.Chosen);
        Assert.Equal(RefusalReason.CutOff, choice.Refused["H49"].Reason);
    }

    [Fact]
    public void A_solve_that_never_settles_accepts_nothing()
    {
        // Under the draw, each control undoes the other.
        var flapping = Models.Read(
            "[RESERVOIRS]|R 50|[JUNCTIONS]|H 0|[PIPES]|Thin R H 200 100 110|Wide R H 10 300 110 0 Closed|[CONTROLS]|LINK Wide OPEN IF NODE H BELOW 45|LINK Wide CLOSED IF NODE H ABOVE 48"
        );

        var choice = Selector.Choose(new JointCheck([]), [], Hydrants(flapping, "H"), 1, 0);

        Assert.Equal(RefusalReason.Unsolved, choice.Refused["H"].Reason);
    }

    [Fact]
    public void New_negative_pressure_is_reported_and_by_policy_refused_but_old_is_not()
    {
        var hydrant = Hydrants(
            Models.Read(PapersStory + "|P6 H49 Hill 50 100 110|P7 Hill Peak 50 100 110|[JUNCTIONS]|Hill 41|Peak 60"),
            "H49"
        );

        Assert.Equal(
            ["Hill"],
            new PressureForecast(hydrant[0].Mains!, hydrant)
                .NewlyNegativeSince(hydrant[0].Mains!.State)
                .Select(found => found.Id)
        );
        Assert.Single(Selector.Choose(new JointCheck([]), [], hydrant, 1, 0).Chosen);
        Assert.True(
            Selector.Choose(new JointCheck([], forbidNegativePressure: true), [], hydrant, 1, 0).Refused["H49"]
                is { Reason: RefusalReason.NegativePressure, LimitingId: "Hill" }
        );
    }

    [Theory]
    [InlineData(2.25, 29)]
    [InlineData(3.1, 39)]
    [InlineData(3.3, null)]
    public void A_draining_tank_fails_the_plan_in_the_minute_that_it_empties(double levelM, int? minute)
    {
        // Four metres across, the tank holds 12.57 m³ a metre, and the draw is 1 m³ a minute.
        var hydrant = Hydrants(
            Models.Read(
                FormattableString.Invariant($"[TANKS]|T 40 {levelM} 0 5 4|[JUNCTIONS]|H 0|[PIPES]|P T H 100 200 110")
            ),
            "H"
        );

        Assert.Equal(minute, Endurance.FailureMinuteAlone(hydrant[0].Mains!, hydrant[0], TimeSpan.FromMinutes(40)));
    }

    [Fact]
    public void Tanks_that_take_turns_at_being_full_do_not_slow_the_hold_check()
    {
        var state = Models
            .Read(
                "[RESERVOIRS]|R 70|[TANKS]|A 40 5 0 5 6|B 44 5 0 5 6|[JUNCTIONS]|J 0|[PIPES]|P R J 900 150 110|PA J A 10 300 110|PB J B 10 300 110"
            )
            .Solve();

        Assert.InRange(new WhatIfSolver(state.Model).RunOn(state, [new Draw(0, 1000)], 2400, 1200).Count(), 3, 165);
    }

    [Fact]
    public void A_plan_made_late_in_the_hour_meets_the_next_hours_demand()
    {
        var early = Hydrants(
            Models.Read("[RESERVOIRS]|R 40|[JUNCTIONS]|H 0 5|[PIPES]|P R H 200 100 110|[PATTERNS]|1 0 4"),
            "H"
        )[0];
        var mains = early.Mains!;
        var later = new Mains(mains.Solver, mains.State.Model.StateAt(45 * 60));

        Assert.Null(Endurance.FailureMinuteAlone(mains, early, TimeSpan.FromMinutes(40)));
        Assert.Equal(15, Endurance.FailureMinuteAlone(later, early with { Mains = later }, TimeSpan.FromMinutes(40)));
    }

    [Fact]
    public void Truck_matching_equals_brute_force()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 400; trial++)
        {
            var (trucks, sources) = (random.Next(7), random.Next(7));
            double[][] metres =
            [
                .. Enumerable
                    .Range(0, trucks)
                    .Select(_ =>
                        Enumerable
                            .Range(0, sources)
                            .Select(_ => (double)random.Next(trial % 2 == 0 ? 5 : 3000))
                            .ToArray()
                    ),
            ];

            double Best(int truck, int[] free) =>
                truck == trucks || free.Length == 0
                    ? 0
                    : Math.Min(
                        free.Min(source =>
                            metres[truck][source] + Best(truck + 1, [.. free.Where(other => other != source)])
                        ),
                        trucks - truck > free.Length ? Best(truck + 1, free) : double.PositiveInfinity
                    );

            var matched = TruckMatching.Match(trucks, sources, (truck, source) => metres[truck][source]);

            Assert.Equal(Math.Min(trucks, sources), matched.OfType<int>().Distinct().Count());
            Assert.Equal(
                Best(0, [.. Enumerable.Range(0, sources)]),
                matched.Select((source, truck) => source is { } taken ? metres[truck][taken] : 0).Sum()
            );
        }
    }

    private static FireDraw[] Hydrants(Network network, params string[] nearestFirst)
    {
        var state = network.Solve();
        var mains = new Mains(new WhatIfSolver(state.Model), state);
        return [.. nearestFirst.Select(id => new FireDraw(id, mains, network.Node(id), 1000, 10))];
    }
}
