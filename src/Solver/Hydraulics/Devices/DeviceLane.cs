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
            var device = devices[number];
            var operation = _operations[number];
            var at = At(device.Edge);
            var friction = new Loss(work.Loss[at], work.Gradient[at]);
            (work.Loss[at], work.Gradient[at]) = operation.IsShut
                ? Losses.Shut(work.Flow[at])
                : device.Resist(operation, work.Read(device.Edge, lane), friction);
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
                var valve = (PressureValve)_equipment.All[number];
                var (pinned, other) = RowsOf(valve);
                var gapM = valve.TargetHeadM(_operations[number]) - work.Head[At(pinned)];
                work.PinGap[At(number)] = gapM;
                work.Matrix[At(skeleton.Elimination.EntryOf(pinned, skeleton.Datum))] += PinM2s;
                work.Rise[At(pinned)] -= PinM2s * gapM;

                // A backward flow is about to shut the valve, and never reaches its other side.
                var backward = Math.Min(work.Flow[At(valve.Edge)], 0);
                work.Rise[At(other)] -= valve.PinsDownstream ? backward : -backward;
            }
        }
    }

    /// <summary>Holds back the flows that need it, which leaves water unaccounted for until the next step.</summary>
    /// <returns>The head that this water could be worth.</returns>
    public double Restrain()
    {
        var unbalanced = 0.0;
        foreach (var number in _equipment.Restrained)
        {
            var at = At(_equipment.All[number].Edge);
            var proposed = work.Flow[at];
            work.Flow[at] = _equipment.All[number].Restrain(_operations[number], proposed - work.Loss[at], proposed);
            unbalanced += Math.Abs(work.Flow[at] - proposed);
        }

        return unbalanced * WorstResistance;
    }

    /// <summary>
    /// Lets each pressure valve change its mode or, if it stays active, take over what its pin supplied.
    /// </summary>
    /// <returns>The head that this water could be worth; infinite where a mode changed.</returns>
    public double Regulate(bool mayChangeModes)
    {
        var unbalanced = 0.0;
        foreach (var number in _equipment.PressureValves)
        {
            var valve = (PressureValve)_equipment.All[number];
            var changed = mayChangeModes && RegulateValve(number, valve);
            if (changed)
            {
                unbalanced = double.PositiveInfinity;
            }
            else if (_operations[number].Mode == Mode.Active)
            {
                var supplied = PinM2s * (work.PinGap[At(number)] - work.Rise[At(RowsOf(valve).Pinned)]);
                work.Flow[At(valve.Edge)] += valve.PinsDownstream ? supplied : -supplied;
                unbalanced += Math.Abs(supplied);
            }
        }

        return unbalanced * WorstResistance;
    }

    /// <returns>Whether a pump, a check valve, a flow valve or a tank's link changed its mode.</returns>
    public bool Review()
    {
        var changed = false;
        foreach (var number in _equipment.SelfActing)
        {
            changed |= ReviewLink(number);
        }

        return changed;
    }

    /// <summary>
    /// Gives the first link that wants another mode its way. The search starts at a place that moves with
    /// <paramref name="turn"/>.
    /// </summary>
    public bool ChangeOneMode(int turn)
    {
        for (var i = 0; i < _equipment.Links.Length; i++)
        {
            var number = (i + turn) % _equipment.Links.Length;
            var regulated = _equipment.Links[number] is PressureValve valve && RegulateValve(number, valve);
            if (regulated || ReviewLink(number))
            {
                return true;
            }
        }

        return false;
    }

    /// <returns>Whether a control that watches a junction's pressure changed its link.</returns>
    public bool ApplyPressureSwitches()
    {
        var changed = false;
        foreach (var control in _equipment.PressureSwitches)
        {
            var aboveM = work.HeadsM(control.Node)[lane] - control.HeadM;
            var beyondM = control.Above ? aboveM : -aboveM;
            var isDue = beyondM >= -LinkDevice.HeadMarginM;
            if (!isDue || _equipment.Find(control.Action.Link) is not { } number)
            {
                continue;
            }

            var ordered = control.Action.Operation;
            if (Changes(ordered, _operations[number]))
            {
                Operate(number, ordered);
                changed = true;
            }
        }

        return changed;
    }

    /// <summary>
    /// Carries out an order. A pump known only by its power cannot start from rest, so it is given a flow.
    /// </summary>
    public void Operate(int number, Operation ordered)
    {
        if (_operations[number].IsShut && !ordered.IsShut && _equipment.All[number] is PowerPump pump)
        {
            work.Flow[At(pump.Edge)] = UsUnits.CubicFoot;
        }

        _operations[number] = ordered;
    }

    /// <summary>An order with a setting changes only that: the mode then follows from the water.</summary>
    private static bool Changes(Operation ordered, Operation present)
    {
        if (!ordered.Setting.Equals(present.Setting))
        {
            return true;
        }

        return !ordered.HasSetting && (ordered.Mode == Mode.Closed) != (present.Mode == Mode.Closed);
    }

    private int At(int element) => (element * work.Width) + lane;

    private bool RegulateValve(int number, PressureValve valve) =>
        SetMode(number, valve.Regulate(_operations[number], work.Read(valve.Edge, lane)));

    private bool ReviewLink(int number)
    {
        var device = _equipment.Links[number];
        return SetMode(number, device.Review(_operations[number], work.Read(device.Edge, lane)));
    }

    /// <returns>Whether that is a change.</returns>
    private bool SetMode(int number, Mode mode)
    {
        var changed = _operations[number].Mode != mode;
        _operations[number] = _operations[number] with { Mode = mode };
        return changed;
    }

    private (int Pinned, int Other) RowsOf(PressureValve valve)
    {
        var edge = work.Model.Skeleton.Edges[valve.Edge];
        return valve.PinsDownstream ? (edge.To, edge.From) : (edge.From, edge.To);
    }
}
