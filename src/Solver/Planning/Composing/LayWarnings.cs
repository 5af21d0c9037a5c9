using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Streets;

namespace HydrantDispatch.Solver.Planning.Composing;

/// <summary>
/// What must be said of one plan's hose: that it is long, that its way is not known, or that it needs relays.
/// </summary>
internal sealed class LayWarnings(Snapshot snapshot, PlanDraft draft, HoseOrders hoses)
{
    public static PlanWarning? LongLay(PlanDraft draft, Order order)
    {
        var (crew, assignment) = order;
        var isDetoured = assignment.HoseLayM > draft.Policy.SearchRadiusM * draft.Policy.HoseDetour;
        if (draft.IsInRange(crew.Candidate) && !isDetoured)
        {
            return null;
        }

        var length = assignment.HoseLayM is { } layM
            ? $"{layM:#,0} m by street, or {assignment.HoseCount} hoses."
            : $"{assignment.DistanceToFireM:#,0} m, or about {assignment.HoseCount} hoses. It may need a relay pump.";
        return order.Warning(WarningCodes.LongLay, $"{crew.Id} is a long lay: {length}");
    }

    public IEnumerable<PlanWarning> For(Order order)
    {
        var relays = order.Assignment.Relays ?? [];
        PlanWarning?[] warnings =
        [
            Unmapped(order),
            .. relays.Where(relay => relay.TruckId is not null).Select(relay => Relay(order, relay)),
            Unmanned(order, relays.Count(relay => relay.TruckId is null)),
        ];
        return warnings.OfType<PlanWarning>();
    }

    private static PlanWarning Relay(Order order, RelayPump relay)
    {
        var access = relay.OffRoad ? " No road is known there: it may need a portable pump." : "";
        var message =
            $"{relay.TruckId} is to relay the water from {order.Crew.Id}, {relay.FromSourceM:#,0} m along the hose, "
            + $"and pump at {relay.PumpPressureM} m.{access}{UnknownClimb(order)}";
        return order.Warning(WarningCodes.Relay, message) with { TruckId = relay.TruckId };
    }

    private static string UnknownClimb(Order order) =>
        order.Assignment.ClimbM is null ? " The climb is not known, and is not allowed for." : "";

    private static PlanWarning NoRoute(Order order, string why) =>
        order.Warning(
            WarningCodes.NoRoute,
            $"The hose from {order.Crew.Id} is estimated from the straight line: {why}."
        );

    private static PlanWarning NoCrossing(Order order, WayKind barrier)
    {
        var what = barrier switch
        {
            WayKind.Railway => "A railway",
            WayKind.Motorway => "A motorway",
            _ => "Water",
        };
        var message = $"{what} lies between {order.Crew.Id} and the fire, and no way across is known.";
        return order.Warning(WarningCodes.NoCrossing, $"{message} Its hose is estimated from the straight line.");
    }

    private PlanWarning? Unmapped(Order order) =>
        draft.Measured(order.Crew).Lay switch
        {
            null => WithoutStreets(order),
            { Kind: LayKind.Mapped } => null,
            { Barrier: { } barrier } => NoCrossing(order, barrier),
            { Kind: LayKind.Indirect } => NoRoute(order, "by the streets that are known it is kilometres away"),
            _ => NoRoute(order, "the streets that are known do not lead there"),
        };

    /// <summary>While the streets are not to hand, what they showed before stands.</summary>
    private PlanWarning? WithoutStreets(Order order)
    {
        if (!snapshot.LacksStreets)
        {
            return null;
        }

        if (!draft.Had(order.Crew.Id) || draft.HasFireMoved)
        {
            return NoRoute(order, "the streets are not loaded");
        }

        var earlier = draft.Previous!.Warnings.FirstOrDefault(warning =>
            warning.HydrantId == order.Crew.Id && warning.Code is WarningCodes.NoRoute or WarningCodes.NoCrossing
        );
        return earlier is null ? null : order.Warning(earlier.Code, earlier.Message);
    }

    private PlanWarning? Unmanned(Order order, int missing)
    {
        if (missing == 0)
        {
            return null;
        }

        var aloneLpm = hoses.FlowWithoutRelays(order);
        var pumps = missing == 1 ? "a relay pump" : $"{missing} relay pumps";
        var alone = aloneLpm > 0 ? $"about {aloneLpm:#,0} L/min" : "nothing";
        var message =
            $"The lay from {order.Crew.Id} needs {pumps} for which no truck is spare. "
            + $"One pump alone delivers {alone}.{UnknownClimb(order)}";
        return order.Warning(WarningCodes.RelayUnmanned, message) with { FlowLpm = aloneLpm };
    }
}
