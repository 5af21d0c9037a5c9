using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>
/// A plan that holds nothing, beside what taking the nearest sources would do, and its effect on the mains.
/// </summary>
internal sealed record TrialPlan(HydrantsAssigned Plan, NearestChoice Nearest, IReadOnlyList<PipeDrop> Drops);

/// <summary>
/// Puts questions to the planner and the solver, beside the open incidents, storing nothing and delaying no one.
/// </summary>
internal sealed class WhatIf(
    SnapshotReader reader,
    NetworkCache networks,
    GuardedPlanner planner,
    Policies policies,
    TimeProvider time
)
{
    /// <summary>Plans a fire as if it were reported now.</summary>
    public async Task<TrialPlan> PlanAsync(
        NpgsqlConnection connection,
        IncidentReported report,
        CancellationToken cancellation
    )
    {
        var (stored, fire) = await reader.ReadAsync(connection, report, far: true, cancellation);
        var moment = new SupplyMoment(time.GetUtcNow());
        var deadline = TimeSpan.FromSeconds(fire.Surroundings.Policy.DeadlineS);
        using var view = await NetworkView.OpenAsync(
            networks,
            stored.NetworksAround(fire),
            moment,
            deadline,
            cancellation
        );

        var snapshot = stored.ToSnapshot(moment.Instant, view.States, policies.General);
        var plans = planner.Decide(snapshot, fire, deadline).Changes.Select(change => change.Plan);
        var plan = plans.Single(plan => plan.IncidentId == report.IncidentId);
        var ranked = fire.Surroundings.Candidates!.Concat(fire.Surroundings.FarCandidates!);
        var sources = ranked.ToDictionary(candidate => candidate.Id, candidate => candidate.Source);
        return new TrialPlan(plan, NearestChoice.Try(snapshot, fire), PipeDrop.Of(snapshot, plan, sources));
    }

    /// <summary>How far an incident's hydrants lower the mains just now. One that is not open lowers none.</summary>
    public async Task<IReadOnlyList<PipeDrop>> DropsOfAsync(
        NpgsqlConnection connection,
        string incidentId,
        CancellationToken cancellation
    )
    {
        var stored = await reader.ReadAsync(connection, named: null, cancellation);
        if (stored.Find(incidentId) is not { } incident)
        {
            return [];
        }

        var drawnOn = stored.Networks.IntersectBy(StoredState.NetworksOf(null, incident), network => network.Name);
        var moment = new SupplyMoment(time.GetUtcNow());
        using var view = await NetworkView.OpenAsync(networks, drawnOn, moment, Timeout.InfiniteTimeSpan, cancellation);
        var snapshot = stored.ToSnapshot(moment.Instant, view.States, policies.General);
        return PipeDrop.Of(snapshot, incident.Plan, incident.Held);
    }
}
