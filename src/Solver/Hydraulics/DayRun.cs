using HydrantDispatch.Solver.Hydraulics.Time;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>
/// The state at each of a model's first 24 hours, from which plans start. A model shorter than a day has
/// only its time-zero state. Safe to share between threads.
/// </summary>
public sealed class DayRun
{
    private readonly Lazy<HydraulicState>[] _hours;
    private readonly int _peakHour;

    private DayRun(HydraulicModel model, IEnumerable<Lazy<HydraulicState>> hours, int peakHour) =>
        (Model, _hours, _peakHour) = (model, [.. hours], peakHour);

    public HydraulicModel Model { get; }

    public IEnumerable<HydraulicState> Hours => _hours.Select(hour => hour.Value);

    /// <summary>The first hour of highest demand.</summary>
    public HydraulicState Peak => _hours[_peakHour].Value;

    public static DayRun Simulate(HydraulicModel model, CancellationToken cancellation = default)
    {
        var timing = model.Network.Timing;
        var simulation = Simulation.Start(model);
        HydraulicState[] hours =
        [
            .. Enumerable
                .Range(0, timing.DurationS < Timing.DayS ? 1 : 24)
                .Select(hour => simulation.StateAt(hour * Timing.HourS, cancellation)),
        ];

        var byNode = new double[model.Network.Nodes.Length];
        var peak = hours.Index().MaxBy(hour => model.Demands.Fill(timing.PeriodAt(hour.Item.TimeS), byNode)).Index;
        return new DayRun(model, hours.Select(state => new Lazy<HydraulicState>(state)), peak);
    }

    /// <summary>The state of the hour in which a time on the local clock falls.</summary>
    public HydraulicState At(TimeOnly clock) => _hours[ElapsedS(clock) / Timing.HourS % _hours.Length].Value;

    /// <summary>How far that time lies after the state's own. A model with one state has no clock.</summary>
    public long SecondsIntoHour(TimeOnly clock) => _hours.Length == 1 ? 0 : ElapsedS(clock) % Timing.HourS;

    /// <summary>The same day with links as operators report them. Each hour is solved again when first wanted.</summary>
    public DayRun WithLinkStatus(IReadOnlySet<string> closed, IReadOnlySet<string> opened)
    {
        var model = new HydraulicModel(Model.Network.WithLinkStatus(closed, opened));
        return new DayRun(
            model,
            _hours.Select(hour => new Lazy<HydraulicState>(() => model.Adopt(hour.Value))),
            _peakHour
        );
    }

    private long ElapsedS(TimeOnly clock) =>
        ((long)clock.ToTimeSpan().TotalSeconds - Model.Network.Timing.StartClockS + Timing.DayS) % Timing.DayS;
}
