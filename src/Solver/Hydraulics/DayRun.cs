using HydrantDispatch.Solver.Hydraulics.Time;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>One day of a model as its author wrote it, kept hour by hour. Immutable.</summary>
public sealed class DayRun
{
    private const int HoursInDay = 24;

    /// <summary>Of a longer model, only the first month is looked at.</summary>
    private const int MostDays = 31;

    private const double LeastDeliveryLpm = 0.1;

    private DayRun(HydraulicModel model, HydraulicState[] hours)
    {
        Model = model;
        Hours = hours;
        Peak = hours.MaxBy(hour => ConsumptionM3s(model, hour.TimeS))!;
    }

    public HydraulicModel Model { get; }

    public IReadOnlyList<HydraulicState> Hours { get; }

    /// <summary>The first hour of highest demand.</summary>
    public HydraulicState Peak { get; }

    /// <summary>The model's heaviest day. One that is shorter than a day has only its time-zero state.</summary>
    public static DayRun Simulate(HydraulicModel model, CancellationToken cancellation = default)
    {
        if (WholeDays(model.Network) == 0)
        {
            return new DayRun(model, [model.StateAt(0, cancellation)]);
        }

        var heaviest = HeaviestDay(model.Network);
        return Simulate(model, [heaviest], cancellation)[heaviest];
    }

    /// <summary>The pumps that are switched on at some hour, and deliver no water at any.</summary>
    public IEnumerable<Link> IdlePumps() =>
        from link in Model.Network.Links.Index()
        where link.Item is Pump
        where Hours.Any(hour => hour.OperationOf(link.Index).Mode != Mode.Closed)
        where Hours.All(hour => hour.FlowLpm(link.Index) < LeastDeliveryLpm)
        select link.Item;

    /// <summary>These days, counted from 0, whatever duration the model states.</summary>
    internal static Dictionary<int, DayRun> Simulate(
        HydraulicModel model,
        IEnumerable<int> days,
        CancellationToken cancellation
    )
    {
        var simulation = Simulation.Start(model);
        var runs = new Dictionary<int, DayRun>();
        foreach (var day in days.Distinct().Order())
        {
            var hours = HoursOf(day).Select(timeS => simulation.StateAt(timeS, cancellation));
            runs[day] = new DayRun(model, [.. hours]);
        }

        return runs;
    }

    internal static int WholeDays(Network network) => (int)Math.Min(network.Timing.WholeDays, MostDays);

    /// <summary>The first of the days on which most water is used.</summary>
    internal static int HeaviestDay(Network network)
    {
        var demands = new DemandTable(network);
        var byNode = new double[network.Nodes.Length];
        double Consumption(int day) => HoursOf(day).Sum(timeS => demands.Fill(network.Timing.PeriodAt(timeS), byNode));

        return WholeDays(network) <= 1 ? 0 : Enumerable.Range(0, WholeDays(network)).MaxBy(Consumption);
    }

    private static IEnumerable<long> HoursOf(int day) =>
        Enumerable.Range(day * HoursInDay, HoursInDay).Select(hour => (long)hour * Timing.HourS);

    private static double ConsumptionM3s(HydraulicModel model, long timeS) =>
        model.Demands.Fill(model.Network.Timing.PeriodAt(timeS), new double[model.Network.Nodes.Length]);
}
