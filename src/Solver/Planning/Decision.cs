using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Planning;

/// <summary>Why a version of a plan was issued.</summary>
public enum PlanCause
{
    Reported,
    Revised,

    /// <summary>
    /// Water was freed or shared, a crew reported, data was imported, or the forecast changed.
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
)
{
    /// <summary>The ids of the crews' reports that it takes in.</summary>
    public IReadOnlyList<long> Heard { get; init; } = [];

    /// <summary>What those reports add to the evidence for calibration.</summary>
    public IReadOnlyList<IntakeTest> Tests { get; init; } = [];

    /// <summary>What it newly asks of crews that already had an order.</summary>
    public IReadOnlyList<CrewNotice> Notices { get; init; } = [];
}

/// <summary>What must be stored and published after an event.</summary>
public sealed record Decision(IReadOnlyList<PlanChange> Changes)
{
    /// <summary>The incident whose latest plan is to be sent again, unchanged.</summary>
    public string? Repeated { get; init; }

    /// <summary>
    /// Incidents that are short, and whose far sources were not ranked. Nothing has been decided: rank them, and ask
    /// again.
    /// </summary>
    public IReadOnlyList<string> WantFarSources { get; init; } = [];

    /// <summary>Incidents whose plans are now as good as this snapshot allows.</summary>
    public IReadOnlyList<string> Settled { get; init; } = [];

    /// <summary>Incidents for which time, a model or ranked sources were lacking. They want a review at once.</summary>
    public IReadOnlyList<string> Unfinished { get; init; } = [];

    /// <summary>Some draw has ended or become smaller, so other plans may be bettered.</summary>
    public bool FreesWater { get; init; }
}
