using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Supply;

/// <summary>
/// Which moment of a model stands for a real one. The time of day is the local clock's. The day is the model's day
/// for that weekday, where it is known which weekday the model starts on and it runs that far, and else its heaviest.
/// </summary>
public sealed class ModelCalendar(Network network, TimeZoneInfo zone, DayOfWeek? startsOn = null)
{
    private const int DaysInWeek = 7;

    private readonly int _wholeDays = DayRun.WholeDays(network);
    private readonly int _heaviestDay = DayRun.HeaviestDay(network);

    /// <summary>False for a model shorter than a day, whose time zero stands for every moment.</summary>
    public bool HasClock => _wholeDays > 0;

    /// <summary>The days of the model that stand for some real day.</summary>
    internal IEnumerable<int> DaysInUse => Enumerable.Range(0, DaysInWeek).Select(day => ModelDayOf(day)).Distinct();

    /// <summary>The elapsed model time that stands for an instant.</summary>
    public long TimeAt(DateTimeOffset instant) => HasClock ? TimeAt(TickAt(instant)) : 0;

    /// <summary>
    /// An instant in seconds of the local clock, counted so that a day of the model starts at each 86,400.
    /// </summary>
    internal long TickAt(DateTimeOffset instant)
    {
        var localS = TimeZoneInfo.ConvertTime(instant, zone).DateTime.Ticks / TimeSpan.TicksPerSecond;
        return localS - (network.Timing.StartClockS % Timing.DayS);
    }

    internal long TimeAt(long tick) => ((long)ModelDayOf(tick / Timing.DayS) * Timing.DayS) + (tick % Timing.DayS);

    private int ModelDayOf(long dayNumber)
    {
        if (startsOn is not { } firstWeekday)
        {
            return _heaviestDay;
        }

        var weekday = DateOnly.FromDayNumber((int)dayNumber).DayOfWeek;
        var day = (weekday - firstWeekday + DaysInWeek) % DaysInWeek;
        return day < _wholeDays ? day : _heaviestDay;
    }
}
