using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Planning;

/// <summary>Why a version of a plan was issued.</summary>
public enum PlanCause
{
    Reported,
    Revised,

    /// <summary>
    /// Water was freed, data was imported, an unverified plan could be checked, or the forecast changed.
    /// </summary>
    Reviewed,

    /// <summary>One of its sources had become unusable.</summary>
    Unsafe,
    Closed,
    Expired,
}

/// <summary>A new version of a plan, with what it was made from.</summary>
public sealed record PlanChange(
    HydrantsAssigned Plan,
    PlanCause Cause,
    IncidentReported? Report,
    string? District,
    Policy Policy
);

/// <summary>What must be stored and published after an event.</summary>
public sealed record Decision(IReadOnlyList<PlanChange> Changes)
{
    /// <summary>The incident whose latest plan is to be sent again, unchanged.</summary>
    public string? Repeated { get; init; }

    /// <summary>Incidents whose plans are now as good as this snapshot allows.</summary>
    public IReadOnlyList<string> Settled { get; init; } = [];

    /// <summary>Incidents for which time, a model or ranked sources were lacking. They want a review at once.</summary>
    public IReadOnlyList<string> Unfinished { get; init; } = [];

    /// <summary>Some draw has ended or become smaller, so other plans may be bettered.</summary>
    public bool FreesWater { get; init; }
}
