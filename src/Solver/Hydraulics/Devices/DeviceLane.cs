using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Devices;

/// <summary>The devices' part in an iteration, for one scenario.</summary>
internal readonly ref struct DeviceLane(Workspace work, int lane)
{
    /// <summary>The conductance that ties a pinned head to its target.</summary>
    private const double PinM2s = 1e8;

    /// <summary>Metres of head that one m³/s too many or too few could cost: a hydrant on a very poor main.</summary>
    private const double WorstResistance = 5000;

    /// <summary>The share of a pump's flow that is no more than seeps through shut links.</summary>
    private const double TrickleShare = 1e-4;

    /// <summary>The head of a shut-off zone moves further than this if it uses or gives a cupful a minute.</summary>
    private const double StillZoneM = 1000;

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
        foreach (var number in _equipment.PressureValves)
        {
            if (_operations[number].Mode == Mode.Active)
            {
                var valve = (PressureValve)_equipment.All[number];
                var (pinned, other) = RowsOf(valve);
                var targetM = valve.TargetHeadM(_operations[number]);
                work.PinGap[At(number)] = targetM - work.Head[At(pinned)];
                Tie(pinned, targetM, PinM2s);
                if (!valve.PinsDownstream)
                {
                    // A zone that wants more than its only valve passes then sinks, like one that is shut off.
                    Tie(other, targetM, 1 / Losses.ShutGradient);
                }

                // A backward flow is about to shut the valve, and never reaches its other side.
                var backward = Math.Min(work.Flow[At(valve.Edge)], 0);
                work.Rise[At(other)] -= valve.PinsDownstream ? backward : -backward;
            }
        }
    }

    /// <summary>Holds back the pumps that need it, which leaves water unaccounted for until the next step.</summary>
    /// <param name="primed">Whether a pump that is all but stopped is held back too.</param>
    /// <returns>The head that this water could be worth.</returns>
    public double Restrain(bool primed)
    {
        var unbalanced = 0.0;
        foreach (var number in _equipment.PowerPumps)
        {
            var pump = (PowerPump)_equipment.All[number];
            var at = At(pump.Edge);
            var proposed = work.Flow[at];
            var before = proposed - work.Loss[at];
            work.Flow[at] = pump.Restrain(_operations[number], before, proposed, primed ? TrickleShare : 0);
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

    /// <summary>
    /// Traces what is supplied. A valve that a passing backflow has shut finds no reason to open again where nobody
    /// beyond it uses water, and that zone would count as cut off, though the first draw would open it.
    /// </summary>
    /// <returns>Whether such a valve was opened.</returns>
    public bool OpenToStillZones()
    {
        var (zones, links) = (work.Model.Zones, _equipment.Links);
        var roots = work.ZoneRoots(lane);
        zones.Trace(_operations, roots);
        foreach (var number in _equipment.OneWayValves)
        {
            if (_operations[number].Mode != Mode.Closed || !zones.LeadsIntoDryZone(roots, number))
            {
                continue;
            }

            var at = work.Read(links[number].Edge, lane);
            var drawnDown = at with { FlowM3s = 0, HeadToM = double.NegativeInfinity };
            var mode = links[number] is PressureValve valve
                ? valve.Regulate(_operations[number], drawnDown)
                : Mode.Open;
            if (mode != Mode.Closed && Math.Abs(at.DropM) < StillZoneM && !HasOutletBeyond(links[number]))
            {
                return SetMode(number, mode);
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
                work.LastChanged[lane] = number;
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
    public static bool Changes(Operation ordered, Operation present)
    {
        if (!ordered.Setting.Equals(present.Setting))
        {
            return true;
        }

        return !ordered.HasSetting && (ordered.Mode == Mode.Closed) != (present.Mode == Mode.Closed);
    }

    private int At(int element) => (element * work.Width) + lane;

    /// <summary>A zone with an outlet takes its head from that, and so the valve is shut for a reason.</summary>
    private bool HasOutletBeyond(LinkDevice valve)
    {
        var (zones, beyond) = (work.Model.Zones, work.Model.Network.Links[valve.Link].To);
        var roots = work.ZoneRoots(lane);
        foreach (var device in _equipment.All.AsSpan(_equipment.Links.Length))
        {
            if (roots[zones.ZoneOf(((Outlet)device).Node)] == roots[zones.ZoneOf(beyond)])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Joins a row to a reservoir, for one step.</summary>
    private void Tie(int row, double headM, double conductanceM2s)
    {
        var skeleton = work.Model.Skeleton;
        work.Matrix[At(skeleton.Elimination.EntryOf(row, skeleton.Datum))] += conductanceM2s;
        work.Rise[At(row)] -= conductanceM2s * (headM - work.Head[At(row)]);
    }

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
        if (_operations[number].Mode == mode)
        {
            return false;
        }

        _operations[number] = _operations[number] with { Mode = mode };
        work.LastChanged[lane] = number;
        return true;
    }

    private (int Pinned, int Other) RowsOf(PressureValve valve) => valve.RowsIn(work.Model.Skeleton);
}
