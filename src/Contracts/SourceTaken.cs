namespace HydrantDispatch.Contracts;

/// <summary>A crew is on a source, whatever its plan said. This is a fact, and not a request.</summary>
public sealed record SourceTaken
{
    public required string IncidentId { get; init; }

    public required string TruckId { get; init; }

    /// <summary>Null says that the crew has left its source.</summary>
    public required string? HydrantId { get; init; }

    /// <summary>What it draws, if not what it was told.</summary>
    public double? FlowLpm { get; init; }

    /// <summary>What the gauge at the pump's intake reads with the water flowing.</summary>
    public double? IntakePressureM { get; init; }

    /// <summary>A truck's latest word wins. Without a time, this one does.</summary>
    public DateTimeOffset? TakenAt { get; init; }
}

/// <summary>One incident cannot use a source, as when a car is parked on it. Other incidents still may.</summary>
public sealed record SourceBlocked
{
    public required string IncidentId { get; init; }

    public required string HydrantId { get; init; }

    /// <summary>False lifts the block.</summary>
    public bool Blocked { get; init; } = true;
}
