using System.Data;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>Plans a fire as if it were reported now, beside the open incidents, holding nothing and delaying no one.</summary>
internal sealed class WhatIf(
    NpgsqlDataSource database,
    NetworkCache networks,
    Policies policies,
    Replanner replanner,
    TimeProvider time
)
{
    /// <param name="read">Takes what it needs from the draft, whose solvers are given back when it returns.</param>
    public async Task<T> PlanAsync<T>(IncidentReported report, Func<Draft, T> read, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var snapshot = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
        using var situation = await Situation.ReadAsync(connection, networks, policies, time.GetUtcNow(), cancellation);
        var scene = await situation.SurveyAsync(report, cancellation);
        var deadline = TimeSpan.FromSeconds(scene.Policy.DeadlineS);
        await situation
            .WhenLoaded(scene)
            .WaitAsync(deadline, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return read(await replanner.DraftAsync(situation, scene, null, deadline, cancellation));
    }
}
