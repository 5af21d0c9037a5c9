using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Time;

/// <summary>Rule-based controls, judged on the last solve and the present tank levels.</summary>
internal sealed class RuleEngine(Workspace work, Storage storage, Boundary boundary)
{
    private readonly Network _network = work.Model.Network;
    private readonly Dictionary<int, (Operation Operation, double Priority)> _orders = [];

    /// <summary>Applies the rules at the end of an interval. Of two orders to one link, the higher priority wins, then the first.</summary>
    /// <returns>Whether any link changed.</returns>
    public bool Apply(long timeS, long intervalS)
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

        var changed = false;
        foreach (var (link, (ordered, _)) in _orders)
        {
            if (
                work.Model.Equipment.Find(link) is { } device
                && Changes(ordered, work.Operations(0)[device], _network.Links[link])
            )
            {
                new DeviceLane(work, 0).Operate(device, ordered);
                changed = true;
            }
        }

        return changed;
    }

    /// <summary>A rule's OPEN leaves alone a valve that is regulating, as in EPANET.</summary>
    private static bool Changes(Operation ordered, Operation present, Link link) =>
        !ordered.HasSetting
            ? ordered.IsShut != present.IsShut
            : !ordered.Setting.Equals(present.Setting) || (link is Pump && present.IsShut && !ordered.IsShut);

    private bool Holds(Condition condition, long timeS, long intervalS)
    {
        var (value, tolerance) = (condition.Value, condition.Tolerance);
        if (condition.Quantity is Quantity.Time or Quantity.ClockTime)
        {
            // A time is met when it fell within the interval just ended.
            var daily = condition.Quantity == Quantity.ClockTime;
            var ago = (daily ? _network.Timing.ClockAt(timeS) : timeS) - (long)value;
            var met = (daily && ago < 0 ? ago + Timing.DayS : ago) is >= 0 and var since && since < intervalS;
            return condition.Relation switch
            {
                Relation.Equal => met,
                Relation.NotEqual => !met,
                Relation.Below => ago < 0,
                Relation.AtMost => ago <= 0,
                Relation.Above => ago > 0,
                _ => ago >= 0,
            };
        }

        // The tolerance widens < and >, and narrows <= and >=. Odd, but models are tuned to EPANET doing so.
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
            Quantity.Demand => _network.Nodes[element] is Junction junction
                ? Outflow(junction, element)
                : storage.InflowOf(element),
            Quantity.Head => work.HeadsM(element)[0],
            Quantity.Pressure => work.HeadsM(element)[0] - _network.Nodes[element].ElevationM,
            Quantity.FillTime
                when _network.Nodes[element] is Tank tank && storage.InflowOf(element) > Storage.TrickleM3s =>
                storage.SecondsTo(element, tank.MaxLevelM),
            Quantity.DrainTime
                when _network.Nodes[element] is Tank tank && storage.InflowOf(element) < -Storage.TrickleM3s =>
                storage.SecondsTo(element, tank.MinLevelM),
            Quantity.Flow => work.Model.Skeleton.SlotOf[element] is not Skeleton.None and var slot
                ? Math.Abs(work.SlotFlow(0, slot))
                : 0,
            Quantity.Status => (double)(
                OperationOf(element) is { IsShut: false } operation ? operation.Mode : Mode.Closed
            ),
            Quantity.Setting => OperationOf(element).Setting,
            _ => double.NaN,
        };

    private Operation OperationOf(int link) =>
        work.Model.Equipment.Find(link) is { } device ? work.Operations(0)[device] : _network.Links[link].Initial;

    private double Outflow(Junction junction, int node)
    {
        var wanted = junction.Demands.Sum(demand => demand.BaseM3s * demand.Pattern.At(boundary.Period));
        var outlets = work
            .Model.Equipment.All.OfType<Outlet>()
            .Where(outlet => outlet.Node == node)
            .Sum(outlet => work.Flow[outlet.Edge]);
        return outlets + (_network.Physics.PressureDemand is null ? wanted : Math.Min(wanted, 0));
    }
}
