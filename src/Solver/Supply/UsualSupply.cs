using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Time;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Supply;

/// <summary>
/// A network at any second of the week, when all is as its model says. Safe to share between threads.
/// </summary>
public sealed class UsualSupply
{
    private readonly Lazy<Dictionary<int, DayRun>> _days;
    private readonly Lock _gate = new();
    private (HydraulicState Hour, Simulation Run)? _latest;

    /// <param name="startsOn">The weekday of the model's first day, if that is known.</param>
    public UsualSupply(Network network, TimeZoneInfo zone, DayOfWeek? startsOn, CancellationToken cancellation)
    {
        Calendar = new ModelCalendar(network, zone, startsOn);
        Model = new HydraulicModel(DayRun.WholeDays(network) == 1 ? network.WithDailyTimetable() : network);

        // A model with no clock is run through a day only to see what a disturbance does to its tanks.
        _days = new(() => DayRun.Simulate(Model, Calendar.DaysInUse, cancellation));
        Peak = Calendar.HasClock ? _days.Value[DayRun.HeaviestDay(network)].Peak : Model.StateAt(0, cancellation);
    }

    public ModelCalendar Calendar { get; }

    public HydraulicModel Model { get; }

    /// <summary>The hour of highest demand on the heaviest day; time zero of a model with no clock.</summary>
    public HydraulicState Peak { get; }

    /// <summary>The state at a tick of the calendar.</summary>
    internal HydraulicState At(long tick) => Within(tick / Timing.HourS, tick % Timing.HourS);

    /// <summary>The state that an hour reaches after some seconds, up to its very end.</summary>
    internal HydraulicState Within(long hourNumber, long seconds)
    {
        var startS = Calendar.TimeAt(hourNumber * Timing.HourS);
        var day = _days.Value[(int)(startS / Timing.DayS)];
        var hour = day.Hours[(int)(startS % Timing.DayS / Timing.HourS)];
        lock (_gate)
        {
            // Time mostly moves on, so the last run through this hour is taken further.
            if (_latest is not { } latest || latest.Hour != hour || latest.Run.TimeS > startS + seconds)
            {
                _latest = (hour, Simulation.From(hour, []));
            }

            return _latest.Value.Run.StateAt(startS + seconds, CancellationToken.None);
        }
    }
}
