using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>
/// Takes a made-up fire through the whole path and stores nothing, so that the first real one finds the code compiled.
/// </summary>
internal sealed class WarmUp(NpgsqlDataSource database, WhatIf whatIf, SnapshotReader reader, Policies policies)
{
    public async Task RunAsync(CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        var report = await MakeUpFireAsync(connection, cancellation);
        var trial = await whatIf.PlanAsync(connection, report, cancellation);

        // A version that follows none is refused by the database, after all the work of sending it there.
        var stored = await reader.ReadAsync(connection, named: null, cancellation);
        var change = new PlanChange(
            trial.Plan with
            {
                Version = 2,
            },
            PlanCause.Reported,
            report,
            null,
            policies.General
        );
        await PlanStore.TryStoreAsync(
            connection,
            stored,
            new WorldChanged(),
            new Decision([change]),
            action: null,
            now: default,
            cancellation
        );
        _ = JsonSerializer.Deserialize<HydrantsAssigned>(ToJson(trial.Plan), MessageJson.Options);
        _ = JsonSerializer.Deserialize<IncidentReported>(ToJson(report), MessageJson.Options);
    }

    private static async Task<IncidentReported> MakeUpFireAsync(
        NpgsqlConnection connection,
        CancellationToken cancellation
    )
    {
        var source = await connection.FindAsync<GeoPoint>(
            """
            SELECT ST_Y(location::geometry) AS lat, ST_X(location::geometry) AS lon
            FROM source ORDER BY network LIMIT 1
            """,
            null,
            cancellation
        );
        var place = source ?? new GeoPoint(0, 0);
        var fire = new IncidentReported
        {
            IncidentId = Guid.NewGuid().ToString(),
            Location = place,
            HydrantCount = 12,
            Trucks = [new Truck { TruckId = "truck", Location = place }],
        };
        return Fields.Read(ToJson(fire), IncidentMessages.Reported);
    }

    private static byte[] ToJson<T>(T message) => JsonSerializer.SerializeToUtf8Bytes(message, MessageJson.Options);
}
