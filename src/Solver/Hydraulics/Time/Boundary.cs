using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Time;

/// <summary>
/// Sets what the patterns dictate in a workspace of one lane: demands, reservoir heads and pump speeds.
/// </summary>
internal sealed class Boundary(Workspace work)
{
    private readonly Network _network = work.Model.Network;
    private readonly Skeleton _skeleton = work.Model.Skeleton;
    private readonly Device[] _devices = work.Model.Equipment.All;
    private readonly double[] _byNode = new double[work.Model.Network.Nodes.Length];

    /// <summary>The pattern period last loaded.</summary>
    public long Period { get; private set; } = -1;

    /// <summary>What all consumers ask for in that period.</summary>
    public double ConsumptionM3s { get; private set; }

    public void LoadPeriod(long period, IReadOnlyList<Draw> draws)
    {
        Period = period;
        ConsumptionM3s = work.Model.Demands.Fill(period, _byNode);
        MoveConsumptionToOutlets();
        foreach (var draw in draws)
        {
            _byNode[draw.Node] += draw.FlowM3s;
        }

        CarryDemandsToRows();
        LoadRows(period);
    }

    /// <summary>Done at every step, so that a speed pattern overrides what a control did in the step before.</summary>
    public void SetPumpSpeeds(long period)
    {
        var equipment = work.Model.Equipment;
        foreach (var number in equipment.SelfActing)
        {
            if (_network.Links[equipment.Links[number].Link] is Pump { SpeedPattern: { } pattern })
            {
                var speed = Math.Max(pattern.At(period), 0);
                new DeviceLane(work, 0).Operate(number, Operation.Speed(speed));
            }
        }
    }

    private void MoveConsumptionToOutlets()
    {
        for (var number = 0; number < _devices.Length; number++)
        {
            if (_devices[number] is Consumption { Node: var node, Edge: var edge })
            {
                // An inflow does not depend on pressure, and stays a plain demand.
                var wanted = Math.Max(_byNode[node], 0);
                work.Operations(0)[number] = new Operation(wanted > 0 ? Mode.Open : Mode.Closed, wanted);
                work.Flow[edge] = wanted;
                _byNode[node] -= wanted;
            }
        }
    }

    /// <summary>From the tips inwards, each node that hangs hands its demand to its parent.</summary>
    private void CarryDemandsToRows()
    {
        for (var i = _skeleton.Outward.Length - 1; i >= 0; i--)
        {
            var node = _skeleton.Outward[i];
            var (parent, slot) = _skeleton.Hangs[node];
            work.Carried[slot] = _byNode[node];
            _byNode[parent] += _byNode[node];
        }
    }

    private void LoadRows(long period)
    {
        foreach (var (row, node) in _skeleton.NodeOf.Index())
        {
            work.Demand[row] = row == _skeleton.Datum ? 0 : _byNode[node];
            if (row > _skeleton.Datum && _network.Nodes[node] is Reservoir reservoir)
            {
                work.Head[row] = reservoir.ElevationM * reservoir.HeadPattern.At(period);
            }
        }
    }
}
