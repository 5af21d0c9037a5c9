using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Planning;

/// <summary>Something that calls for plans to be made or looked at again.</summary>
public abstract record PlanningEvent;

/// <summary>A new fire, a revision, or a repeat.</summary>
public sealed record FireReported(IncidentReported Report, Surroundings Surroundings) : PlanningEvent;

public sealed record FireClosed(string IncidentId) : PlanningEvent;

/// <summary>
/// An outage, an import, a measurement, water coming free, or just time passing. The snapshot shows which.
/// </summary>
public sealed record WorldChanged : PlanningEvent;
