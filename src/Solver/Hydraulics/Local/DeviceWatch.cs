using System.Runtime.Intrinsics;
using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Networks;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace HydrantDispatch.Solver.Hydraulics.Local;

/// <summary>
/// Watches the devices that a local solve could be wrong about: those that hold water back, the pressure valves, and
/// every control on a junction's pressure. Any other can only pass less than its conductance says. Immutable.
/// </summary>
internal sealed class DeviceWatch
{
    /// <summary>The falls in head outside an excerpt are estimates, so each is taken this many times.</summary>
    private const double Exaggeration = 2;

    /// <summary>The drop across a device is a difference of two falls, and in doubt by this share of them.</summary>
    private const double DoubtfulShare = 0.1;

    /// <summary>A control changes the network by a leap, so it must stay this much further from acting.</summary>
    private const double SwitchMarginM = 0.05;

    private readonly HydraulicState _state;
    private readonly int[] _devices;
    private readonly (Control.AtHead Control, int Row)[] _switches;

    public DeviceWatch(HydraulicState state)
    {
        var (skeleton, equipment) = (state.Model.Skeleton, state.Model.Equipment);
        bool HoldsBack(int device) => state.Operations[device].Mode != Mode.Open;
        bool WouldAct(Control.AtHead control) =>
            DeviceLane.Changes(control.Action.Operation, state.OperationOf(control.Action.Link));

        _state = state;
        _devices = [.. equipment.SelfActing.Where(HoldsBack).Union(equipment.PressureValves)];
        _switches = [.. equipment.PressureSwitches.Where(WouldAct).Select(one => (one, skeleton.RowOf[one.Node]))];
    }

    /// <summary>The rows whose falls it reads.</summary>
    public IEnumerable<int> Rows =>
        _devices
            .Select(device => _state.Model.Skeleton.Edges[_state.Model.Equipment.All[device].Edge])
            .SelectMany(edge => new[] { edge.From, edge.To })
            .Concat(_switches.Select(watched => watched.Row));

    /// <summary>Whether the falls in head of one scenario could change a device.</summary>
    public bool CouldSwitch(ReadOnlySpan<Doubles> fallsM, int lane)
    {
        foreach (var (control, row) in _switches)
        {
            var aboveM = _state.Head[row] - (Exaggeration * fallsM[row].GetElement(lane)) - control.HeadM;
            if ((control.Above ? aboveM : -aboveM) > -SwitchMarginM)
            {
                return true;
            }
        }

        foreach (var device in _devices)
        {
            if (ModeAfter(device, fallsM, lane) != _state.Operations[device].Mode)
            {
                return true;
            }
        }

        return false;
    }

    private Mode ModeAfter(int number, ReadOnlySpan<Doubles> fallsM, int lane)
    {
        var device = _state.Model.Equipment.Links[number];
        var operation = _state.Operations[number];
        var (from, to, _) = _state.Model.Skeleton.Edges[device.Edge];
        var (fromFallM, toFallM) = (fallsM[from].GetElement(lane), fallsM[to].GetElement(lane));
        var doubtM = DoubtfulShare * Math.Max(Math.Abs(fromFallM), Math.Abs(toFallM));

        // A greater drop opens what is shut, and a smaller one ends a valve's throttling.
        var fromM = _state.Head[from] - (Exaggeration * fromFallM);
        var toM = _state.Head[to] - (Exaggeration * toFallM) + (operation.IsShut ? -doubtM : doubtM);
        var flowM3s = operation.IsShut ? (fromM - toM) / Losses.ShutGradient : _state.Flow[device.Edge];
        var at = new Reading(flowM3s, fromM, toM);

        var regulated = device is PressureValve valve ? valve.Regulate(operation, at) : operation.Mode;
        return regulated == operation.Mode && device.ActsAlone ? device.Review(operation, at) : regulated;
    }
}
