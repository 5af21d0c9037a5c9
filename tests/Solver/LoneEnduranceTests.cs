using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Tests.Solver;

public class LoneEnduranceTests
{
    /// <summary>A hydrant under a tank that its draw lowers by 2 cm a minute.</summary>
    private const string UnderTank = "[JUNCTIONS]|H 0|[TANKS]|T 40 4 0 5 8 0|[PIPES]|P T H 300 150 110";

    private const string ThenShut = "THEN PIPE P STATUS IS CLOSED";

    private static readonly TimeSpan Hold = TimeSpan.FromMinutes(40);

    [Theory]
    [InlineData("[CONTROLS]|LINK P CLOSED IF NODE T BELOW 3.7", 16)]
    [InlineData("[CONTROLS]|LINK P CLOSED IF NODE H BELOW 41", 11)]
    [InlineData($"[RULES]|RULE 1|IF TANK T LEVEL BELOW 3.7|{ThenShut}", 16)]
    [InlineData($"[RULES]|RULE 1|IF TANK T HEAD BELOW 43.7|{ThenShut}", 16)]
    [InlineData($"[RULES]|RULE 1|IF JUNCTION H PRESSURE BELOW 43|{ThenShut}", 1)]
    [InlineData($"[RULES]|RULE 1|IF LINK P FLOW ABOVE 10|{ThenShut}", 1)]
    public void A_hydrant_fails_when_its_own_draw_shuts_its_feed(string operation, int minute)
    {
        var hydrant = Hydrants(Models.Read($"{UnderTank}|{operation}"))[0];

        Assert.Equal([minute], LoneEndurance.FailureMinutes(hydrant.Mains!, [hydrant], Hold, default));
    }

    [Theory]
    [InlineData("[CONTROLS]|LINK P CLOSED IF NODE T BELOW 3")]
    [InlineData("[CONTROLS]|LINK P OPEN IF NODE T ABOVE 1")]
    [InlineData("[CONTROLS]|LINK P CLOSED AT TIME 2")]
    [InlineData($"[RULES]|RULE 1|IF TANK T LEVEL BELOW 3|OR SYSTEM TIME > 2|{ThenShut}")]
    [InlineData("[TANKS]|Empty 45 0 0 5 8 0|[PIPES]|Q Empty H 300 150 110")]
    public void What_the_draw_cannot_set_off_costs_no_run(string addition)
    {
        var hydrant = Hydrants(Models.Read($"{UnderTank}|{addition}"))[0];

        Assert.Equal([hydrant], LoneEndurance.SureToLast(hydrant.Mains!, [hydrant], Hold, default));
    }

    [Fact]
    public void With_controls_and_rules_every_verdict_is_that_of_a_plain_run()
    {
        var late = 0;
        var spared = 0;
        foreach (var seed in Enumerable.Range(1, 400))
        {
            var random = new Random(seed);
            var hydrants = Hydrants(OperatedNetwork(seed, random));
            hydrants = Array.ConvertAll(hydrants, hydrant => WithLittleToSpare(hydrant, random));
            var mains = hydrants[0].Mains!;

            var expected = Array.ConvertAll(hydrants, PlainRun);
            var actual = LoneEndurance.FailureMinutes(mains, hydrants, Hold, default);

            Assert.True(expected.SequenceEqual(actual), $"seed {seed} differs from plain runs");
            late += expected.Count(minute => minute > 0);
            spared += LoneEndurance.SureToLast(mains, hydrants, Hold, default).Length;
        }

        Assert.True(late > 200 && spared > 200, $"{late} late failures and {spared} spared runs prove too little");
    }

    [Fact]
    public void A_hydrant_fails_when_its_draw_starts_a_pump_that_takes_its_water()
    {
        // The draw turns the bypass round, so that the tank falls to the level at which the pump starts.
        var hydrant = Hydrants(
            Models.Read(
                "[JUNCTIONS]|H 0|Out 0|[RESERVOIRS]|R 40|[TANKS]|T 40 4 0 5 6 0|[PIPES]|Feed R H 1500 150 110|"
                    + "Bypass H T 600 50 110|Rising Out T 50 200 110|[PUMPS]|Lift H Out HEAD c|[CURVES]|c 30 45|"
                    + "[STATUS]|Lift Closed|[CONTROLS]|LINK Lift OPEN IF NODE T BELOW 3.9"
            )
        )[0];

        var minute = LoneEndurance.FailureMinutes(hydrant.Mains!, [hydrant], Hold, default)[0];

        Assert.InRange(minute ?? 0, 1, 39);
        Assert.Equal(PlainRun(hydrant), minute);
    }

    [Fact]
    public void Pumps_that_tanks_switch_cost_few_runs_and_change_no_verdict()
    {
        var (spared, late) = (0, 0);
        foreach (var seed in new[] { 4, 8, 12 })
        {
            var town = new EquippedTown(seed);
            var random = new Random(seed);
            var nodes = town.State.Model.Network.Nodes;

            // In the evening demand is high, and tanks are small enough for a draw to start or stop their pumps.
            var network = town.State.Model.Network with
            {
                Nodes = [.. nodes.Select(node => node is Tank tank ? tank with { AreaM2 = 40 } : node)],
            };
            var state = network.Solve((17 * Timing.HourS) + (seed * 240));
            var mains = new Mains(new WhatIfSolver(state.Model), state);
            var sample = RatingTests.Hydrants(network, 1000, 10).Where((_, index) => index % 60 == 0);
            FireDraw[] hydrants = [.. sample.Select(one => WithLittleToSpare(one with { Mains = mains }, random))];

            var expected = Array.ConvertAll(hydrants, PlainRun);

            Assert.Equal(expected, LoneEndurance.FailureMinutes(mains, hydrants, Hold, default));
            late += expected.Count(minute => minute > 0);
            spared += LoneEndurance.SureToLast(mains, hydrants, Hold, default).Length;
        }

        Assert.True(late > 5 && spared > 5, $"{late} late failures and {spared} spared runs prove too little");
    }

    private static int? PlainRun(FireDraw hydrant) => Endurance.FailureMinuteAlone(hydrant.Mains!, hydrant, Hold);

    /// <summary>A random network with moving demand, a tank that may be nearly full, and one or two triggers.</summary>
    private static Network OperatedNetwork(int seed, Random random)
    {
        var generator = new RandomNetwork(seed, equipped: true, mostJunctions: 14);
        var operations = Enumerable.Range(0, random.Next(1, 3)).Select(number => Operation(number, random));
        var demands = $"[TIMES]|Pattern Timestep 0:{random.Next(15, 60)}|[PATTERNS]|1 1 {random.Next(4)} 2";
        var network = generator.ReadWith(string.Join('|', operations.Append(demands)));

        Node Resized(Tank tank) => tank with { AreaM2 = random.Next(40, 400), MaxLevelM = 3 + random.Next(4) + 0.05 };

        return network with
        {
            Nodes = [.. network.Nodes.Select(node => node is Tank tank ? Resized(tank) : node)],
        };
    }

    private static string Operation(int number, Random random)
    {
        var link = random.GetItems(["Pump", "P0", $"P{random.Next(8)}"], 1)[0];
        var status = random.Next(4) == 0 ? "OPEN" : "CLOSED";
        var side = random.Next(3) == 0 ? "ABOVE" : "BELOW";
        var level = FormattableString.Invariant($"{2.2 + (1.6 * random.NextDouble()):0.00}");
        var junction = $"J{random.Next(8)}";
        var control = $"[CONTROLS]|LINK {link} {status}";

        string Rule(string condition) => $"[RULES]|RULE {number}|IF {condition}|THEN LINK {link} STATUS IS {status}";

        return random.Next(9) switch
        {
            0 or 1 => $"{control} IF NODE T {side} {level}",
            2 => $"{control} IF NODE {junction} {side} {random.Next(35, 70)}",
            3 => $"{control} AT TIME 0:{random.Next(10, 50)}",
            4 or 5 => Rule($"TANK T LEVEL {side} {level}"),
            6 => Rule($"JUNCTION {junction} PRESSURE {side} {random.Next(35, 70)}"),
            7 => Rule($"LINK P{random.Next(8)} FLOW ABOVE {random.Next(5, 40)}"),
            _ => Rule($"SYSTEM TIME >= 0:{random.Next(10, 50)}"),
        };
    }

    /// <summary>Puts the threshold up to 4 m under the hydrant's first pressure, and mostly much nearer.</summary>
    private static FireDraw WithLittleToSpare(FireDraw hydrant, Random random)
    {
        var firstM = hydrant.Mains!.State.With((hydrant.Id, hydrant.FlowLpm)).Pressure(hydrant.Id) ?? 0;
        var spareM = 0.02 + (4 * Math.Pow(random.NextDouble(), 2));
        return hydrant with { ThresholdM = firstM - spareM };
    }

    private static FireDraw[] Hydrants(Network network) => RatingTests.Hydrants(network, 1000, 10);
}
