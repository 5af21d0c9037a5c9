namespace HydrantDispatch.Solver.Planning;

public enum NoticeKind
{
    /// <summary>The crew must leave its source.</summary>
    Move,

    /// <summary>The crew must leave its place as a relay in that source's lay.</summary>
    MoveRelay,

    /// <summary>The crew must draw less than it did, or was told to.</summary>
    LowerFlow,
}

/// <summary>A change of orders that somebody must pass on. A later version of the plan does not take it back.</summary>
/// <param name="TruckId">Null for a source that has no truck.</param>
public sealed record CrewNotice(NoticeKind Kind, string? TruckId, string SourceId);
