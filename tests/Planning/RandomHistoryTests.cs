using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Time;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Planning.Composing;
using HydrantDispatch.Tests.Solver;
using HydrantDispatch.Tests.Support;
using Json.Schema;

namespace HydrantDispatch.Tests.Planning;

/// <summary>
/// Plays random events, and after each holds every standing plan against a plain run of the whole story: each
/// published pressure, and each warning that is absent.
/// </summary>
public class RandomHistoryTests
{
    private const int Events = 40;
    private const int HoldMinutes = 40;
    private const double ThresholdM = 10;
    private const double ToleranceM = 0.05;

    /// <summary>In these, a crew is on a hydrant that a closure cuts off.</summary>
    private static readonly int[] SeedsWithDryCrews = [25, 40];

    [Fact]
    public void No_plan_ever_says_more_than_is_true()
    {
        var seeds = int.Parse(Environment.GetEnvironmentVariable("HYDRANT_TEST_SEEDS") ?? "16", null);
        var issued = Enumerable.Range(1, seeds).Union(SeedsWithDryCrews).SelectMany(Play).ToList();

        var released = JsonSchema.FromFile(Paths.InRepository("tests/Upgrade/Release/hydrants-assigned.schema.json"));
        foreach (
            var plan in issued
                .Select(change => change.Plan)
                .DistinctBy(plan => $"{plan.Status} {string.Join(' ', plan.Codes().Distinct())}")
        )
        {
            var message = JsonSerializer.SerializeToNode(plan, MessageJson.Options)!;
            Assert.True(released.Evaluate(message).IsValid, $"A client of the last release cannot read {message}");
        }

        // The histories must have reached the cases that matter.
        HashSet<string> codes = [.. issued.SelectMany(change => change.Plan.Codes())];
        Assert.Superset(
            new HashSet<string>
            {
                "will-not-hold",
                "source-withdrawn",
                "no-model",
                "negative-pressure",
                "reduced-flow",
                "long-lay",
                "taken-unsafe",
                "taken-twice",
                "low-intake",
                "no-route",
                "relay-unmanned",
            },
            codes
        );
        Assert.Contains(issued, change => change.Cause == PlanCause.Reviewed);
        Assert.Contains(issued.SelectMany(change => change.Plan.Warnings), warning =>
            warning is { Code: "reduced-flow", OtherIncidentId: not null }
        );
    }

    private static List<PlanChange> Play(int seed)
    {
        var world = new RandomTown(seed);
        var random = new Random(seed);
        var promises = new CrewPromises(world.Town);
        for (var step = 0; step < Events; step++)
        {
            var alreadyIssued = world.Town.Issued.Count;
            var what = Happen(world, promises, random, step);
            var when = $"seed {seed}, step {step}, minute {world.Minute}, after {what}";
            Check(world, alreadyIssued, when);
            promises.Check(when);
        }

        return world.Town.Issued;
    }

    private static string Happen(RandomTown world, CrewPromises promises, Random random, int step)
    {
        var town = world.Town;
        var open = town.OpenPlans.ToList();
        var some = open.Count == 0 ? null : open[random.Next(open.Count)];
        IncidentReported Fire(string id) =>
            PlanningTown.Fire(id, random.Next(1, 4), random.Next(900)) with
            {
                FlowLpm = 300 * random.Next(1, 5),
            };

        string AnySource() => random.GetItems([.. town.Sources.Keys], 1)[0];

        switch (random.Next(14))
        {
            case 10 or 11 or 12 when some is not null:
                var truck = $"{some.IncidentId}{random.Next(1, 4)}";
                var told = some.Assignments.FirstOrDefault(order => order.TruckId == truck)?.HydrantId;
                var source = random.GetItems([told, AnySource(), AnySource(), null], 1)[0];
                var flowLpm = random.GetItems<double?>([null, null, 400, 1500], 1)[0];
                promises.Take(truck, source, flowLpm, intakeM: random.Next(4) == 0 ? random.Next(25) : null);
                return "a crew's word";
            case 13 when some is { Assignments: [var blocked, ..] }:
                town.Block(some.IncidentId, blocked.HydrantId);
                return "a block";
            case 0 when some is not null:
                promises.Report(Fire(some.IncidentId) with { Revision = some.Revision + 1 });
                return "a revision";
            case 1 or 2 when open.Count > 1:
                town.Close(some!.IncidentId);
                return "a close";
            case 3:
                var hydrant = $"H{random.Next(RandomTown.Side * RandomTown.Side)}";
                town.SetInService(hydrant, !town.Sources[hydrant].InService);
                return "a hydrant's change";
            case 4:
                var shut = town.LinkChanges.Count % 2 == 1 ? town.LinkChanges[^1].LinkId : null;
                town.SetLink(shut ?? random.GetItems(world.Mains, 1)[0], open: shut is not null);
                return "a main's change";
            case 5 or 6 or 7:
                town.Wait(random.Next(1, 20));
                return "a wait";
            default:
                promises.Report(Fire($"f{step}-"));
                return "a report";
        }
    }

    private static void Check(RandomTown world, int alreadyIssued, string when)
    {
        var plans = world.Town.OpenPlans.ToList();
        var orders = plans.SelectMany(plan => plan.Assignments).ToList();
        var promised = orders.FindAll(order => !order.Taken).ConvertAll(order => order.HydrantId);
        Assert.True(
            promised.TrueForAll(id => orders.Count(order => order.HydrantId == id) == 1),
            $"{when}: a source is promised twice"
        );
        Assert.True(promised.TrueForAll(id => world.Town.Sources[id].InService), $"{when}: a source is out of service");

        // As in EPANET, a demand that is cut off would be drawn through the closure. A dry hydrant gives nothing.
        var still = Run(world, flowsFromNow: _ => false, 0)[0];
        var flowing = Run(world, flowsFromNow: junction => still.Pressure(junction) is not null, HoldMinutes);
        var fresh = world.Town.Issued.Skip(alreadyIssued).Select(change => change.Plan).LastOrDefault();
        foreach (var plan in plans)
        {
            CheckLays(plan, hasStreets: world.Town.Streets is not null, when);
            foreach (var order in plan.Assignments.Where(order => order.Kind == SourceKind.Hydrant))
            {
                var isGivenUp = plan.Warnings.Any(one => one.Code == "taken-unsafe" && one.TruckId == order.TruckId);
                var isUnchecked = world.Town.Sources[order.HydrantId].IsAssumed || isGivenUp;
                Assert.True(
                    isUnchecked == order.PressureM is null,
                    $"{when}: {order.HydrantId} is wrongly called checked, or not"
                );
                if (!isUnchecked)
                {
                    CheckHydrant(
                        plan,
                        order,
                        flowing,
                        still,
                        ReferenceEquals(plan, fresh),
                        $"{when}: {order.HydrantId}"
                    );
                }
            }
        }

        var junctions = Enumerable.Range(0, RandomTown.Side * RandomTown.Side).Select(cell => $"J{cell}");
        var negative = junctions.FirstOrDefault(id =>
            flowing[0].Pressure(id) < -ToleranceM && still.Pressure(id) > ToleranceM
        );
        var isWarned = plans.Exists(plan => plan.Codes().Contains("negative-pressure"));
        Assert.True(negative is null || isWarned, $"{when}: nobody is warned that {negative} is below zero");
    }

    private static void CheckLays(HydrantsAssigned plan, bool hasStreets, string when)
    {
        foreach (var order in plan.Assignments)
        {
            var codes = plan.Warnings.Where(one => one.HydrantId == order.HydrantId).Select(one => one.Code).ToList();
            var isOwnedUp = codes.Contains("no-route") || codes.Contains("no-crossing");
            Assert.True(
                isOwnedUp == (hasStreets && order.Route is null),
                $"{when}: {order.HydrantId} is {string.Join(' ', codes)}"
            );
            Assert.True(!(order.PumpPressureM > 102), $"{when}: no pump gives {order.PumpPressureM} m");

            var lacksTruck = order.Relays?.Any(relay => relay.TruckId is null) == true;
            Assert.True(!lacksTruck || codes.Contains("relay-unmanned"), $"{when}: a relay has no truck, unwarned");
        }

        var relaying = plan.Assignments.SelectMany(order => order.Relays ?? []).Select(relay => relay.TruckId);
        var trucks = relaying.OfType<string>().ToList();
        Assert.True(
            trucks.Count == trucks.Intersect(plan.UnassignedTruckIds).Count(),
            $"{when}: a truck has two tasks"
        );
    }

    private static void CheckHydrant(
        HydrantsAssigned plan,
        Assignment order,
        List<HydraulicState> flowing,
        HydraulicState still,
        bool isFresh,
        string which
    )
    {
        bool IsWarned(string code) => plan.Warnings.Any(one => one.Code == code && one.HydrantId == order.HydrantId);

        var junction = $"J{order.HydrantId[1..]}";
        var realM = flowing[0].Pressure(junction);
        var allowedM = ToleranceM + (isFresh ? 0 : PlanComparison.NoticeableFallM);
        Assert.True(realM > ThresholdM - ToleranceM, $"{which} has {realM} m");
        Assert.True(
            order.PressureM - realM <= allowedM,
            $"{which} is said to have {order.PressureM} m, and has {realM}"
        );
        Assert.True(
            !isFresh || plan.Basis.LowIntakes.Count > 0 || realM - order.PressureM <= ToleranceM,
            $"{which} is given {order.PressureM} m of its {realM}"
        );

        Assert.True(order.PressureLowM <= order.PressureM, $"{which} has a low pressure of {order.PressureLowM} m");
        Assert.Equal(order.PressureLowM <= ThresholdM, IsWarned("thin-margin"));

        var failsAt = flowing.FindIndex(state => !(state.Pressure(junction) > ThresholdM - ToleranceM));
        Assert.True(failsAt < 0 || IsWarned("will-not-hold"), $"{which} fails at minute {failsAt}, unwarned");

        var aloneM = still.With((junction, order.FlowLpm)).Pressure(junction);
        Assert.True(
            aloneM > ThresholdM - ToleranceM || IsWarned("open-last"),
            $"{which} has {aloneM} m alone, unwarned"
        );
    }

    /// <summary>The state now, and at each of the minutes that follow.</summary>
    private static List<HydraulicState> Run(RandomTown world, Func<string, bool> flowsFromNow, int minutesAhead)
    {
        var model = world.AsPlainModel(flowsFromNow, minutesAhead);
        var simulation = Simulation.From(model.StateAt(0), []);
        return
        [
            .. Enumerable
                .Range(world.Minute, minutesAhead + 1)
                .Select(minute => simulation.StateAt(60L * minute, default)),
        ];
    }
}
