using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Api;

internal static class IncidentRoutes
{
    private const string Tag = "Incidents";

    public static void Map(RouteLanes lanes)
    {
        lanes
            .LookUps.MapGet("/incidents", SearchAsync)
            .TakingOnly<IncidentFilter>()
            .WithTags(Tag)
            .WithSummary("Incidents with their latest plans, newest first");
        lanes
            .LookUps.MapGet("/incidents/{id}", FindAsync)
            .WithTags(Tag)
            .WithSummary("One incident, with every version of its plan");
        lanes
            .Solves.MapGet("/incidents/{id}/pressure-drop", DropAsync)
            .WithTags(Tag)
            .WithSummary("How far its hydrants lower the mains just now, as GeoJSON");
    }

    private static Task<IncidentPage> SearchAsync(
        [AsParameters] IncidentFilter filter,
        NpgsqlDataSource database,
        Policies policies,
        CancellationToken cancellation
    ) => filter.Check(policies.TimeZone).RunAsync(database, cancellation);

    private static async Task<IncidentHistory> FindAsync(
        string id,
        NpgsqlDataSource database,
        CancellationToken cancellation
    ) => await IncidentHistory.FindAsync(database, id, cancellation) ?? throw Unknown(id);

    private static async Task<PressureDrop> DropAsync(
        string id,
        NpgsqlDataSource database,
        WhatIf whatIf,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        var exists = await connection.FindAsync<bool>(
            "SELECT EXISTS (SELECT FROM incident WHERE id = @id AND NOT pruned)",
            new { id },
            cancellation
        );
        if (!exists)
        {
            throw Unknown(id);
        }

        var drops = await whatIf.DropsOfAsync(connection, id, cancellation);
        return await PressureDrop.MapAsync(connection, drops, cancellation);
    }

    private static ProblemException Unknown(string id) => ProblemException.NotFound($"There is no incident '{id}'.");
}
