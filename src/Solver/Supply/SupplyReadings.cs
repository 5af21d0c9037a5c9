namespace HydrantDispatch.Solver.Supply;

/// <param name="LevelM">Above the tank's floor.</param>
public sealed record TankReading(string TankId, double LevelM, DateTimeOffset At)
{
    private static readonly TimeSpan FadingTime = TimeSpan.FromHours(8);

    /// <summary>
    /// How much of its gap to the model still stands: 98% after an hour, half after seven, and none after a day.
    /// </summary>
    internal double WeightAt(DateTimeOffset now) => Math.Exp(-Math.Pow((now - At) / FadingTime, 2));

    internal bool CountsAt(DateTimeOffset now) => now - At < 3 * FadingTime;
}

/// <param name="Since">The first of the unbroken run of readings that have said the same.</param>
public sealed record PumpReading(string PumpId, bool Running, DateTimeOffset At, DateTimeOffset Since)
{
    /// <summary>Bad news is believed for longer.</summary>
    internal bool CountsAt(DateTimeOffset now) => now - At < TimeSpan.FromHours(Running ? 1 : 6);
}

/// <summary>The latest measurement of each tank and pump.</summary>
public sealed record SupplyReadings(IReadOnlyList<TankReading> Tanks, IReadOnlyList<PumpReading> Pumps)
{
    /// <summary>When the latest was taken; null if there are none.</summary>
    public DateTimeOffset? LatestAt =>
        Tanks.Select(tank => (DateTimeOffset?)tank.At).Concat(Pumps.Select(pump => (DateTimeOffset?)pump.At)).Max();

    /// <summary>Those that are not too old to say anything.</summary>
    public SupplyReadings CountingAt(DateTimeOffset now) =>
        new([.. Tanks.Where(tank => tank.CountsAt(now))], [.. Pumps.Where(pump => pump.CountsAt(now))]);

    internal bool SameAs(SupplyReadings other) => Tanks.SequenceEqual(other.Tanks) && Pumps.SequenceEqual(other.Pumps);
}
