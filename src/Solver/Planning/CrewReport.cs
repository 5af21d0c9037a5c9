namespace HydrantDispatch.Solver.Planning;

/// <summary>A crew's word that it is on a source, or has left it.</summary>
/// <param name="SourceId">Null where it has left.</param>
public sealed record CrewReport(long Id, string IncidentId, string TruckId, string? SourceId, DateTimeOffset At)
{
    /// <summary>Null also where no list has that id.</summary>
    public WaterSource? Source { get; init; }

    /// <summary>Zero where it is connected, and not yet drawing.</summary>
    public double? FlowLpm { get; init; }

    public double? IntakePressureM { get; init; }
}

/// <summary>One incident cannot use a source.</summary>
public sealed record SourceBlock(string IncidentId, string SourceId, DateTimeOffset Since);

/// <summary>A crew's reading as a flow test: what its gauge would have shown with no other crew drawing.</summary>
public sealed record IntakeTest(string HydrantId, DateTimeOffset At, double FlowLpm, double ResidualM);
