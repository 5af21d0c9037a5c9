using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Time;

/// <summary>Rule-based controls, judged on the last solve and the present tank levels.</summary>
internal sealed class RuleEngine(Workspace work, Storage storage, Boundary boundary)
{
    private readonly Network _network = work.Model.Network;
    private readonly Dictionary<int, (Operation Operation, double Priority)> _orders = [];

    /// <summary>Applies the rules at the end of an interval.</summary>
    /// <returns>Whether any link changed.</returns>
    public bool Apply(long timeS, long intervalS)
    {
        CollectOrders(timeS, intervalS);
        var changed = false;
        foreach (var (link, (ordered, _)) in _orders)
        {
            if (work.Model.Equipment.Find(link) is not { } device)
            {
                continue;
            }

            if (Changes(ordered, work.Operations(0)[device], _network.Links[link]))
            {
                new DeviceLane(work, 0).Operate(device, ordered);
                changed = true;
            }
        }

        return changed;
    }

    /// <summary>A rule's OPEN leaves alone a valve that is regulating, as in EPANET.</summary>
    private static bool Changes(Operation ordered, Operation present, Link link)
    {
        if (!ordered.HasSetting)
        {
            return ordered.IsShut != present.IsShut;
        }

        var startsPump = link is Pump && present.IsShut && !ordered.IsShut;
        return startsPump || !ordered.Setting.Equals(present.Setting);
    }

    /// <summary>Of two orders to one link, the higher priority wins, then the first.</summary>
    private void CollectOrders(long timeS, long intervalS)
    {
        _orders.Clear();
        foreach (var rule in _network.Rules)
        {
            var holds = rule.Clauses.All(clause => clause.Any(condition => Holds(condition, timeS, intervalS)));
            foreach (var (link, operation) in holds ? rule.Then : rule.Else)
            {
                if (!_orders.TryGetValue(link, out var earlier) || rule.Priority > earlier.Priority)
                {
                    _orders[link] = (operation, rule.Priority);
                }
            }
        }
    }

    private bool Holds(Condition condition, long timeS, long intervalS) =>
        condition.Quantity is Quantity.Time or Quantity.ClockTime
            ? TimeHolds(condition, timeS, intervalS)
            : MeasureHolds(condition);

    /// <summary>A time is met when it fell within the interval just ended.</summary>
    private bool TimeHolds(Condition condition, long timeS, long intervalS)
    {
        var daily = condition.Quantity == Quantity.ClockTime;
        var nowS = daily ? _network.Timing.ClockAt(timeS) : timeS;
        var agoS = nowS - (long)condition.Value;
        var sinceLastS = daily && agoS < 0 ? agoS + Timing.DayS : agoS;
        var met = sinceLastS >= 0 && sinceLastS < intervalS;
        return condition.Relation switch
        {
            Relation.Equal => met,
            Relation.NotEqual => !met,
            Relation.Below => agoS < 0,
            Relation.AtMost => agoS <= 0,
            Relation.Above => agoS > 0,
            _ => agoS >= 0,
        };
    }

    private bool MeasureHolds(Condition condition)
    {
        // The tolerance widens < and >, and narrows <= and >=. Odd, but models are tuned to EPANET doing so.
        var value = condition.Value;
        var tolerance = condition.Tolerance;
        var measured = Measure(condition.Quantity, condition.Element);
        return condition.Relation switch
        {
            Relation.Equal => Math.Abs(measured - value) <= tolerance,
            Relation.NotEqual => Math.Abs(measured - value) >= tolerance,
            Relation.Below => measured <= value + tolerance,
            Relation.AtMost => measured <= value - tolerance,
            Relation.Above => measured >= value - tolerance,
            _ => measured >= value + tolerance,
        };
    }

    /// <summary>NaN, which fails every comparison, where the quantity does not apply.</summary>
    private double Measure(Quantity quantity, int element) =>
        quantity switch
        {
            Quantity.SystemDemand => boundary.ConsumptionM3s,
            Quantity.Demand => DemandAt(element),
            Quantity.Head => work.HeadsM(element)[0],
            Quantity.Pressure => work.HeadsM(element)[0] - _network.Nodes[element].ElevationM,
            Quantity.FillTime => SecondsToFill(element),
            Quantity.DrainTime => SecondsToDrain(element),
            Quantity.Flow => FlowIn(element),
            Quantity.Status => (double)StatusOf(element),
            Quantity.Setting => OperationOf(element).Setting,
            _ => double.NaN,
        };

    private double DemandAt(int node) =>
        _network.Nodes[node] is Junction junction ? Outflow(junction, node) : storage.InflowOf(node);

    private double SecondsToFill(int node) =>
        _network.Nodes[node] is Tank tank && storage.InflowOf(node) > Storage.TrickleM3s
            ? storage.SecondsTo(node, tank.MaxLevelM)
            : double.NaN;

    private double SecondsToDrain(int node) =>
        _network.Nodes[node] is Tank tank && storage.InflowOf(node) < -Storage.TrickleM3s
            ? storage.SecondsTo(node, tank.MinLevelM)
            : double.NaN;

    private double FlowIn(int link)
    {
        var slot = work.Model.Skeleton.SlotOf[link];
        return slot == Skeleton.None ? 0 : Math.Abs(work.SlotFlow(0, slot));
    }

    private Mode StatusOf(int link)
    {
        var operation = OperationOf(link);
        return operation.IsShut ? Mode.Closed : operation.Mode;
    }

    private Operation OperationOf(int link) =>
        work.Model.Equipment.Find(link) is { } device ? work.Operations(0)[device] : _network.Links[link].Initial;

    private double Outflow(Junction junction, int node)
    {
        var wanted = junction.Demands.Sum(demand => demand.BaseM3s * demand.Pattern.At(boundary.Period));
        var outlets = work
            .Model.Equipment.All.OfType<Outlet>()
            .Where(outlet => outlet.Node == node)
            .Sum(outlet => work.Flow[outlet.Edge]);
        // Consumption that depends on pressure leaves by an outlet, and only an inflow stays a plain demand.
        var plain = _network.Physics.PressureDemand is null ? wanted : Math.Min(wanted, 0);
        return outlets + plain;
    }
}
