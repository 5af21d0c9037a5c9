namespace HydrantDispatch.Contracts;

/// <summary>
/// Tank levels and pump states, as the utility has measured them. Those that it leaves out stand as they were.
/// </summary>
public sealed record SupplyMeasured
{
    public required string Network { get; init; }

    /// <summary>The default is now.</summary>
    public DateTimeOffset? MeasuredAt { get; init; }

    public IReadOnlyList<TankLevel> Tanks { get; init; } = [];

    public IReadOnlyList<PumpState> Pumps { get; init; } = [];
}

public sealed record TankLevel
{
    public required string TankId { get; init; }

    /// <summary>Above the tank's floor.</summary>
    public required double LevelM { get; init; }
}

public sealed record PumpState
{
    public required string PumpId { get; init; }

    public required bool Running { get; init; }
}
