using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Supply;

/// <summary>Someone has shut a pipe, a valve or a pump, or opened it.</summary>
public sealed record LinkChange(string LinkId, bool Open, DateTimeOffset At);

/// <summary>Water taken for a fire, from when its source was assigned.</summary>
/// <param name="Until">Null while the source is held.</param>
public sealed record FireUse(Draw Draw, DateTimeOffset From, DateTimeOffset? Until);

/// <summary>What has happened to a network that its model does not know of.</summary>
/// <param name="LinkChanges">Each link's in the order in which they happened.</param>
public sealed record SupplyHistory(IReadOnlyList<LinkChange> LinkChanges, IReadOnlyList<FireUse> FireUses)
{
    /// <summary>
    /// An outage that is older counts from this long ago. No tank of a town holds more than a week's water.
    /// </summary>
    public static readonly TimeSpan LinkMemory = TimeSpan.FromDays(7);

    /// <summary>What a fire took earlier than this has been made good.</summary>
    public static readonly TimeSpan FireMemory = TimeSpan.FromDays(1);

    /// <summary>No crew has water flowing sooner than this after it was given its source.</summary>
    public static readonly TimeSpan TurnoutTime = TimeSpan.FromMinutes(1);

    public static SupplyHistory Uneventful { get; } = new([], []);

    public SupplyReadings Readings { get; init; } = new([], []);
}
