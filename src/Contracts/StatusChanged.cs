namespace HydrantDispatch.Contracts;

/// <summary>A source has gone out of service, or come back.</summary>
public sealed record HydrantStatusChanged
{
    public required string HydrantId { get; init; }

    public required bool InService { get; init; }

    /// <summary>The latest change wins. Without a time, this one does.</summary>
    public DateTimeOffset? ChangedAt { get; init; }

    /// <summary>When an outage ends by itself, if it does.</summary>
    public DateTimeOffset? Until { get; init; }

    public string? Reason { get; init; }
}

/// <summary>A main has been shut off, or opened.</summary>
public sealed record PipeStatusChanged
{
    public required string Network { get; init; }

    public required string PipeId { get; init; }

    public required bool Open { get; init; }

    /// <summary>The latest change wins. Without a time, this one does.</summary>
    public DateTimeOffset? ChangedAt { get; init; }

    /// <summary>When an outage ends by itself, if it does.</summary>
    public DateTimeOffset? Until { get; init; }

    public string? Reason { get; init; }
}
