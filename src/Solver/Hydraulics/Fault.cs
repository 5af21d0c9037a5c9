namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>Why the pressure that a solve gives a node is not one that a gauge could show.</summary>
/// <param name="LinkId">The pump or valve that causes it, where one does.</param>
public sealed record Fault(FaultKind Kind, string? LinkId);

public enum FaultKind
{
    /// <summary>The solve gave up, most often because a device kept changing.</summary>
    Unsettled,

    /// <summary>More is drawn than can get there, as behind a valve that limits its flow.</summary>
    Starved,

    /// <summary>The pressure would burst any main: a pump meets a dead end, or a height is wrong.</summary>
    Overpressure,
}
