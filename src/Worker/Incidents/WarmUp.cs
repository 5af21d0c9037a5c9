using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>Takes a made-up fire through the whole path and stores nothing, so that the first real one finds the code compiled.</summary>
internal sealed class WarmUp(NpgsqlDataSource database, WhatIf whatIf, Policies policies)
{
    public async Task RunAsync(CancellationToken cancellation)
    {
        var place = await database.FindAsync<GeoPoint>(
            "SELECT ST_Y(location::geometry) AS lat, ST_X(location::geometry) AS lon FROM source ORDER BY network LIMIT 1",
            null,
            cancellation
        ) ?? new GeoPoint(0, 0);
        var fire = new IncidentReported
        {
            IncidentId = Guid.NewGuid().ToString(),
            Location = place,
            HydrantCount = 12,
            Trucks = [new Truck { TruckId = "truck", Location = place }],
        };
        var report = Fields.Read(
            System.Text.Json.JsonSerializer.SerializeToUtf8Bytes(fire, MessageJson.Options),
            IncidentMessages.Reported
        );
        var plan = await whatIf.PlanAsync(report, draft => draft.Plan, cancellation);

        await using var neverCommitted = await Ledger.OpenAsync(database, cancellation);
        await neverCommitted.IssueAsync(
            plan with
            {
                Assignments = [],
            },
            PlanCause.Reported,
            report,
            null,
            policies.General,
            stale: false
        );
        _ = (await neverCommitted.FindAsync(report.IncidentId))?.Plan;
    }
}
