using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Solver.Streets;

namespace HydrantDispatch.Solver.Planning;

/// <summary>All that planning knows of the world at one moment.</summary>
/// <param name="Networks">
/// By name. One whose model cannot be used is null. One that is absent is still loading, or has no part in the event.
/// </param>
/// <param name="Incidents">The open ones, oldest first, and any released one that the event names.</param>
/// <param name="GeneralPolicy">For an incident whose place is not known.</param>
public sealed record Snapshot(
    DateTimeOffset Now,
    IReadOnlyDictionary<string, NetworkState?> Networks,
    IReadOnlyList<IncidentState> Incidents,
    Policy GeneralPolicy
)
{
    /// <summary>
    /// What crews have said that no plan has yet taken in, oldest first. Its incident may not have been reported.
    /// </summary>
    public IReadOnlyList<CrewReport> CrewReports { get; init; } = [];

    public IReadOnlyList<SourceBlock> Blocks { get; init; } = [];

    /// <summary>Null where none have been imported, or they are not to hand.</summary>
    public StreetNetwork? Streets { get; init; }

    /// <summary>Streets have been imported, but are still loading or cannot be used.</summary>
    public bool LacksStreets { get; init; }

    public IncidentState? Find(string incidentId) => Incidents.FirstOrDefault(incident => incident.Id == incidentId);
}

/// <summary>A network at the snapshot's moment, with the junction at which each hydrant draws.</summary>
public sealed record NetworkState(NetworkVersion Version, Mains Mains, IReadOnlyDictionary<string, int> NodeOfHydrant)
{
    /// <summary>When its model was fitted to field evidence, if it was.</summary>
    public DateTimeOffset? CalibratedAt { get; init; }

    /// <summary>The loss from a main to a hydrant's outlet at 1,000 L/min, where that evidence showed it.</summary>
    public double? BranchLossM { get; init; }

    /// <summary>The time of the latest tank level or pump state that went into its state, if any did.</summary>
    public DateTimeOffset? MeasuredAt { get; init; }

    /// <summary>The ground over its mains, where their place on the earth is known.</summary>
    public Terrain? Terrain { get; init; }
}

/// <summary>What is around a fire.</summary>
public sealed record Surroundings(string? District, Policy Policy)
{
    /// <summary>
    /// The sources in range, nearest first in a straight line. Null where they have not been ranked, so that none can
    /// be added.
    /// </summary>
    public IReadOnlyList<Candidate>? Candidates { get; init; }

    /// <summary>
    /// Those beyond the search radius but within reach. They are ranked only for a plan that is short.
    /// </summary>
    public IReadOnlyList<Candidate>? FarCandidates { get; init; }

    /// <summary>The sources of the nightly run's plan for this place, if that is current.</summary>
    public IReadOnlyCollection<string> PrePlanned { get; init; } = [];

    /// <param name="rankedToM">The distance up to which none is missing.</param>
    public Surroundings WithSources(IReadOnlyList<Candidate> nearestFirst, double rankedToM)
    {
        var near = nearestFirst.TakeWhile(candidate => candidate.DistanceM <= Policy.SearchRadiusM).ToList();
        var far = nearestFirst.Skip(near.Count).TakeWhile(candidate => candidate.DistanceM <= Policy.ReachM());
        return this with { Candidates = near, FarCandidates = rankedToM >= Policy.ReachM() ? [.. far] : null };
    }
}

/// <summary>An incident with its latest plan.</summary>
/// <param name="Report">Null only where it was closed before it was reported, or has been erased.</param>
public sealed record IncidentState(
    IncidentReported? Report,
    HydrantsAssigned Plan,
    PlanCause Cause,
    Surroundings Surroundings
)
{
    public string Id => Plan.IncidentId;

    public bool IsOpen => Plan.Status != PlanStatus.Released;

    /// <summary>
    /// Its sources as they stand now, under the ids that its plan has for them. One no longer listed is absent.
    /// </summary>
    public IReadOnlyDictionary<string, WaterSource> Held { get; init; } = new Dictionary<string, WaterSource>();

    public DateTimeOffset LastWordAt { get; init; }

    /// <summary>Something has changed since sources were last sought for it, so that it might now get more.</summary>
    public bool WantsTopUp { get; init; }

    /// <summary>
    /// Whether its plan is already the answer to a report. A close always wins, even one that overtakes it.
    /// </summary>
    public bool Answers(IncidentReported report) => Cause == PlanCause.Closed || report.Revision <= Plan.Revision;
}
