using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Supply;

/// <summary>
/// The state of a network at a real moment, before any hydrant is opened: its model's at that second, changed by what
/// has been shut, opened and drawn, each from when it began. It remembers its way there, but answers as if it had not.
/// One thread uses it at a time.
/// </summary>
public sealed class SupplyTimeline
{
    private readonly UsualSupply _usual;
    private readonly OperatedModels _models;
    private readonly DisturbedRun _run;
    private readonly HashSet<string> _alwaysShut;
    private Answer? _last;

    public SupplyTimeline(UsualSupply usual)
    {
        _usual = usual;
        _models = new OperatedModels(usual.Model);
        _run = new DisturbedRun(usual, _models);
        _alwaysShut = usual.Model.Network.LinksAlwaysShut();
    }

    public HydraulicState At(DateTimeOffset now, SupplyHistory history, CancellationToken cancellation = default) =>
        Find(now, history, atPeak: !_usual.Calendar.HasClock, cancellation);

    /// <summary>The hour of highest demand, with links as they stand at a moment and tanks as short as they are then.</summary>
    public HydraulicState AtPeak(DateTimeOffset now, SupplyHistory history, CancellationToken cancellation = default) =>
        Find(now, history, atPeak: true, cancellation);

    private HydraulicState Find(DateTimeOffset now, SupplyHistory history, bool atPeak, CancellationToken cancellation)
    {
        var tick = _usual.Calendar.TickAt(now);
        var disturbances = new Disturbances(history, _alwaysShut, now, tick);
        var isKnown = _last?.Tick == tick && _last.AtPeak == atPeak && disturbances.AgreesWith(_last.History, tick);
        if (!isKnown)
        {
            _last = new Answer(tick, atPeak, disturbances, Solve(tick, disturbances, atPeak, cancellation));
        }

        return _last!.State;
    }

    private HydraulicState Solve(long tick, Disturbances disturbances, bool atPeak, CancellationToken cancellation)
    {
        HydraulicState Usual() => atPeak ? _usual.Peak : _usual.At(tick);

        if (disturbances.Start is null)
        {
            return Usual();
        }

        // Only tanks remember.
        var links = disturbances.At(tick) with { Draws = [] };
        if (_usual.Model.Tanks.Length == 0)
        {
            var usual = Usual();
            return _models.Impose(links, usual, usual.TankVolumes);
        }

        var moment = _run.At(tick, disturbances, cancellation);
        if (atPeak)
        {
            return _models.Impose(links, _usual.Peak, moment.Shares.Of(_usual.Peak));
        }

        var isDrawnOn = moment.Conditions.Draws.Length > 0;
        return isDrawnOn ? _models.Impose(links, moment.State, moment.State.TankVolumes) : moment.State;
    }

    private sealed record Answer(long Tick, bool AtPeak, Disturbances History, HydraulicState State);
}
