using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Devices;

/// <summary>The devices' part in an iteration, for one scenario.</summary>
internal readonly ref struct DeviceLane(Workspace work, int lane)
{
    /// <summary>The conductance that ties a pinned head to its target.</summary>
    private const double PinM2s = 1e8;

    /// <summary>Metres of head that one m³/s too many or too few could cost: a hydrant on a very poor main.</summary>
    private const double WorstResistance = 5000;

    private readonly Equipment _equipment = work.Model.Equipment;
    private readonly Span<Operation> _operations = work.Operations(lane);

    /// <summary>Replaces the friction of the devices' edges with their own laws.</summary>
    public void Resist()
    {
        var devices = _equipment.All;
        for (var number = 0; number < devices.Length; number++)
        {
            var (device, operation) = (devices[number], _operations[number]);
            var at = At(device.Edge);
            (work.Loss[at], work.Gradient[at]) = operation.IsShut
                ? Losses.Shut(work.Flow[at])
                : device.Resist(operation, work.Read(device.Edge, lane), new Loss(work.Loss[at], work.Gradient[at]));
        }
    }

    /// <summary>Ties the node that each active pressure valve holds to a reservoir at its target.</summary>
    public void PinHeads()
    {
        var skeleton = work.Model.Skeleton;
        foreach (var number in _equipment.PressureValves)
        {
            if (_operations[number].Mode == Mode.Active)
            {
                var (row, gapM) = Pin(number);
                work.Matrix[At(skeleton.Elimination.EntryOf(row, skeleton.Datum))] += PinM2s;
                work.Rise[At(row)] -= PinM2s * gapM;
                work.PinGap[At(number)] = gapM;
            }
        }
    }

    /// <summary>
    /// Has each active valve pass what its pin supplied, and restrains the flows that need it. Both leave
    /// water unaccounted for until the next step; returns the head that this could be worth.
    /// </summary>
    public double FinishStep()
    {
        var unbalanced = 0.0;
        foreach (var number in _equipment.PressureValves)
        {
            if (_operations[number].Mode == Mode.Active)
            {
                var valve = (PressureValve)_equipment.All[number];
                var supplied = PinM2s * (work.PinGap[At(number)] - work.Rise[At(Pin(number).Row)]);
                work.Flow[At(valve.Edge)] += valve.PinsDownstream ? supplied : -supplied;
                unbalanced += Math.Abs(supplied);
            }
        }

        foreach (var number in _equipment.Restrained)
        {
            var at = At(_equipment.All[number].Edge);
            var proposed = work.Flow[at];
            work.Flow[at] = _equipment.All[number].Restrain(_operations[number], proposed - work.Loss[at], proposed);
            unbalanced += Math.Abs(work.Flow[at] - proposed);
        }

        return unbalanced * WorstResistance;
    }

    /// <returns>Whether a pressure valve changed its mode.</returns>
    public bool Regulate()
    {
        var changed = false;
        foreach (var number in _equipment.PressureValves)
        {
            var valve = (PressureValve)_equipment.All[number];
            changed |= Set(number, valve.Regulate(_operations[number], work.Read(valve.Edge, lane)));
        }

        return changed;
    }

    /// <returns>Whether a pump, a check valve, a flow valve or a tank's link changed its mode.</returns>
    public bool Review()
    {
        var changed = false;
        foreach (var number in _equipment.SelfActing)
        {
            var device = _equipment.Links[number];
            changed |= Set(number, device.Review(_operations[number], work.Read(device.Edge, lane)));
        }

        return changed;
    }

    /// <returns>Whether a control that watches a junction's pressure changed its link.</returns>
    public bool ApplyPressureSwitches()
    {
        var changed = false;
        foreach (var control in _equipment.PressureSwitches)
        {
            var above = work.HeadM(lane, control.Node) - control.HeadM;
            if ((control.Above ? above : -above) >= -LinkDevice.HeadMarginM && _equipment.Find(control.Action.Link) is { } number
                && control.Action.Operation is var ordered
                && (!ordered.Setting.Equals(_operations[number].Setting) || (!ordered.HasSetting && (ordered.Mode == Mode.Closed) != (_operations[number].Mode == Mode.Closed))))
            {
                Operate(number, ordered);
                changed = true;
            }
        }

        return changed;
    }

    /// <summary>Carries out an order. A pump known only by its power cannot start from rest, so it is given a flow.</summary>
    public void Operate(int number, Operation ordered)
    {
        if (_operations[number].IsShut && !ordered.IsShut && _equipment.All[number] is PowerPump pump)
        {
            work.Flow[At(pump.Edge)] = UsUnits.CubicFoot;
        }

        _operations[number] = ordered;
    }

    private int At(int element) => (element * work.Width) + lane;

    private bool Set(int number, Mode mode)
    {
        var changed = _operations[number].Mode != mode;
        _operations[number] = _operations[number] with { Mode = mode };
        return changed;
    }

    private (int Row, double GapM) Pin(int number)
    {
        var valve = (PressureValve)_equipment.All[number];
        var edge = work.Model.Skeleton.Edges[valve.Edge];
        var row = valve.PinsDownstream ? edge.To : edge.From;
        return (row, valve.TargetHeadM(_operations[number]) - work.Head[At(row)]);
    }
}
