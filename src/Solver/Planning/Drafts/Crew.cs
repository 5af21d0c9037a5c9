namespace HydrantDispatch.Solver.Planning.Drafts;

/// <summary>Why a crew that is on a source cannot count on it at any flow.</summary>
internal enum Trouble
{
    OutOfService,
    NoPressure,
    Dry,
}

/// <summary>A source that an incident draws from, or is to, while its plan is being decided.</summary>
internal sealed class Crew(Candidate candidate, double flowLpm, double wantedLpm)
{
    public Candidate Candidate => candidate;

    public string Id => candidate.Id;

    public WaterSource Source => candidate.Source;

    /// <summary>What it may draw, and is taken to.</summary>
    public double FlowLpm { get; set; } = flowLpm;

    public double WantedLpm => wantedLpm;

    public bool IsReduced => FlowLpm < wantedLpm;

    /// <summary>Null for a source that has yet to be matched with a truck.</summary>
    public string? TruckId { get; init; }

    /// <summary>The last plan had checked it.</summary>
    public bool WasChecked { get; init; }

    /// <summary>Since when its crew says that it is on the source.</summary>
    public DateTimeOffset? TakenAt { get; init; }

    public bool IsTaken => TakenAt is not null;

    /// <summary>Only a crew that has taken its source stays on it in trouble.</summary>
    public Trouble? Trouble { get; set; }

    /// <summary>The other incident for whose sake its flow was last lowered.</summary>
    public string? LoweredFor { get; set; }

    /// <summary>It has only now come to have less than it wants, and would move for a whole flow.</summary>
    public bool WouldMove { get; set; }
}
