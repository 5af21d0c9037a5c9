using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Supply;

/// <summary>
/// The state of a network at a real moment, before any hydrant is opened: its model's at that second, changed by what
/// has been shut, opened and drawn, each from when it began, and corrected by what has been measured. It remembers its
/// way there, but answers as if it had not. One thread uses it at a time.
/// </summary>
public sealed class SupplyTimeline
{
    private readonly UsualSupply _usual;
    private readonly OperatedModels _models;
    private readonly DisturbedRun _run;
    private readonly HashSet<string> _alwaysShut;
    private readonly Dictionary<long, PastVolumes> _pastVolumes = [];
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

    /// <summary>
    /// The hour of highest demand, with links as they stand at a moment and tanks as short as they are then.
    /// </summary>
    public HydraulicState AtPeak(DateTimeOffset now, SupplyHistory history, CancellationToken cancellation = default) =>
        Find(now, history, atPeak: true, cancellation);

    private HydraulicState Find(DateTimeOffset now, SupplyHistory history, bool atPeak, CancellationToken cancellation)
    {
        var tick = _usual.Calendar.TickAt(now);
        var disturbances = new Disturbances(history, _alwaysShut, now, tick);
        var readings = history.Readings.CountingAt(now);
        var isSameMoment = _last?.Tick == tick && _last.AtPeak == atPeak;
        if (isSameMoment && disturbances.AgreesWith(_last!.History, tick) && readings.SameAs(_last.Readings))
        {
            return _last.State;
        }

        // The past comes first, since the run goes forward more cheaply than back.
        RecallVolumes(
            [.. readings.Tanks.Select(tank => disturbances.TickOf(tank.At))],
            disturbances,
            atPeak,
            cancellation
        );

        var state = Solve(tick, disturbances, atPeak, cancellation);
        if (readings.LatestAt is not null)
        {
            var measured = new MeasuredSupply(_models, LinksAt(tick, disturbances), readings, now);
            state = measured.Correct(state, instant => _pastVolumes[disturbances.TickOf(instant)].Volumes);
        }

        _last = new Answer(tick, atPeak, disturbances, readings, state);
        return state;
    }

    private static Conditions LinksAt(long tick, Disturbances disturbances) =>
        disturbances.At(tick) with
        {
            Draws = [],
        };

    /// <summary>
    /// Sees to it that the tanks' calculated volumes are known for these moments, and forgets all others.
    /// </summary>
    private void RecallVolumes(
        SortedSet<long> ticks,
        Disturbances disturbances,
        bool atPeak,
        CancellationToken cancellation
    )
    {
        foreach (var (tick, past) in _pastVolumes)
        {
            if (!ticks.Contains(tick) || !disturbances.AgreesWith(past.History, tick))
            {
                _pastVolumes.Remove(tick);
            }
        }

        foreach (var tick in ticks.Where(tick => !_pastVolumes.ContainsKey(tick)))
        {
            _pastVolumes[tick] = new PastVolumes(
                disturbances,
                Solve(tick, disturbances, atPeak, cancellation).TankVolumes
            );
        }
    }

    private HydraulicState Solve(long tick, Disturbances disturbances, bool atPeak, CancellationToken cancellation)
    {
        HydraulicState Usual() => atPeak ? _usual.Peak : _usual.At(tick);

        if (!(disturbances.Start <= tick))
        {
            return Usual();
        }

        // Only tanks remember.
        var links = LinksAt(tick, disturbances);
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

    private sealed record Answer(
        long Tick,
        bool AtPeak,
        Disturbances History,
        SupplyReadings Readings,
        HydraulicState State
    );

    private sealed record PastVolumes(Disturbances History, double[] Volumes);
}
