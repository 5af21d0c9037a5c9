using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Planning;

/// <summary>Something that calls for plans to be made or looked at again.</summary>
public abstract record PlanningEvent;

/// <summary>A new fire, a revision, or a repeat.</summary>
public sealed record FireReported(IncidentReported Report, Surroundings Surroundings) : PlanningEvent
{
    /// <summary>
    /// Set where an operator changes the report: the version of the plan that the change starts from, or 0 if there is
    /// none. Such a change uses up no revision, since those are the dispatch system's to number.
    /// </summary>
    public int? AmendsVersion { get; init; }

    /// <summary>Whether an incident's plan is already the answer.</summary>
    public bool IsRepeatOf(IncidentState? known) =>
        known is not null && (AmendsVersion is null ? known.Answers(Report) : known.Cause == PlanCause.Closed);

    /// <summary>Whether it amends a plan that has since been replaced, so that it might undo something.</summary>
    public bool IsOutdatedBy(IncidentState? known) =>
        AmendsVersion is { } version && version != (known?.Plan.Version ?? 0);

    /// <summary>The report as it is to stand. A revision keeps the trucks that an operator has added.</summary>
    internal IncidentReported Restating(IncidentReported? earlier)
    {
        if (earlier is null || AmendsVersion is not null)
        {
            return Report;
        }

        var added = earlier.Trucks.Where(truck => truck.AddedFor is not null);
        return Report with { Trucks = [.. Report.Trucks.UnionBy(added, truck => truck.TruckId)] };
    }
}

public sealed record FireClosed(string IncidentId) : PlanningEvent;

/// <summary>
/// An outage, an import, a measurement, water coming free, or just time passing. The snapshot shows which.
/// </summary>
public sealed record WorldChanged : PlanningEvent;
