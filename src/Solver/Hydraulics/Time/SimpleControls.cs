using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Time;

/// <summary>The controls that act between steps: those on the time and on the level of a tank.</summary>
internal sealed class SimpleControls(Workspace work, Storage storage)
{
    private readonly Network _network = work.Model.Network;

    private readonly (Control Control, int Device)[] _controls =
    [
        .. from control in work.Model.Network.Controls
        where control is not Control.AtHead watch || work.Model.Network.Nodes[watch.Node] is not Junction
        let device = work.Model.Equipment.Find(control.Action.Link)
        where device is not null
        select (control, device.Value),
    ];

    public void Apply(long timeS)
    {
        foreach (var (control, device) in _controls)
        {
            var due = control is Control.AtHead watch
                ? HasReached(watch)
                : SecondsUntil((Control.AtTime)control, timeS) == 0;
            if (due)
            {
                new DeviceLane(work, 0).Operate(device, control.Action.Operation);
            }
        }
    }

    /// <summary>Whole seconds until a control will change something.</summary>
    public long SecondsToNext(long timeS)
    {
        var soonest = long.MaxValue;
        foreach (var (control, device) in _controls)
        {
            if (control.Action.Operation != work.Operations(0)[device])
            {
                var seconds = control is Control.AtHead watch
                    ? SecondsUntil(watch)
                    : SecondsUntil((Control.AtTime)control, timeS);
                soonest = Storage.Sooner(soonest, seconds);
            }
        }

        return soonest;
    }

    private long SecondsUntil(Control.AtTime control, long timeS) =>
        control.Daily
            ? (control.TimeS - _network.Timing.ClockAt(timeS) + Timing.DayS) % Timing.DayS
            : control.TimeS - timeS;

    private double SecondsUntil(Control.AtHead control) =>
        _network.Nodes[control.Node] is Tank tank && control.Above == (storage.InflowOf(control.Node) > 0)
            ? storage.SecondsTo(control.Node, control.HeadM - tank.ElevationM)
            : 0;

    /// <summary>Steps are whole seconds, so a tank within a second's flow of the level has reached it.</summary>
    private bool HasReached(Control.AtHead control)
    {
        var head = work.HeadsM(control.Node)[0];
        if (_network.Nodes[control.Node] is not Tank tank)
        {
            return control.Above ? head >= control.HeadM : head <= control.HeadM;
        }

        var excessM3 = tank.VolumeAt(head - tank.ElevationM) - tank.VolumeAt(control.HeadM - tank.ElevationM);
        var beyondM3 = control.Above ? excessM3 : -excessM3;
        return beyondM3 >= -Math.Abs(storage.InflowOf(control.Node));
    }
}
