using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Incidents.Api;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Cab;

/// <summary>A warning without its message, which may name another incident.</summary>
internal sealed record CabWarning(string Code, int? Minutes);

/// <param name="Of">The assignment whose water it passes on.</param>
internal sealed record RelayDuty(RelayPump Pump, Assignment Of);

/// <summary>One truck's part of a plan. It holds nothing about any other incident.</summary>
internal sealed record CabOrder(string IncidentId, int Version, DateTime IssuedAt, GeoPoint Fire)
{
    private const string SelectOpen = $"""
        SELECT {IncidentRow.Columns} FROM {IncidentRow.WithLatestPlan}
        WHERE status <> 'released' AND @truckId = ANY(truck_ids) ORDER BY reported_at DESC, id
        """;

    public string? FireAddress { get; init; }

    /// <summary>Null where the truck has no source.</summary>
    public Assignment? Assignment { get; init; }

    /// <summary>Where it has none, and is wanted as a pump in another truck's lay.</summary>
    public RelayDuty? Relay { get; init; }

    public IReadOnlyList<CabWarning> Warnings { get; init; } = [];

    /// <summary>One for each open incident that has the truck, the newest first.</summary>
    public static async Task<List<CabOrder>> ListAsync(
        NpgsqlDataSource database,
        string truckId,
        CancellationToken cancellation
    )
    {
        var rows = await database.ListAsync<IncidentRow>(SelectOpen, new { truckId }, cancellation);
        return [.. rows.Select(row => For(truckId, row.ToIncident())).OfType<CabOrder>()];
    }

    /// <summary>Null where the truck has been stood down.</summary>
    private static CabOrder? For(string truckId, Incident incident)
    {
        var (plan, report) = (incident.Plan, incident.Report!);
        var own = plan.Assignments.FirstOrDefault(order => order.TruckId == truckId);
        if (own is null && report.Trucks.All(truck => truck.TruckId != truckId))
        {
            return null;
        }

        bool IsOwn(PlanWarning warning) =>
            warning.TruckId is null
                ? own is not null && warning.HydrantId == own.HydrantId
                : warning.TruckId == truckId;

        var relays = plan.Assignments.SelectMany(
            order => order.Relays ?? [],
            (order, pump) => new RelayDuty(pump, order)
        );
        return new CabOrder(incident.Id, plan.Version, plan.IssuedAt, report.Location)
        {
            FireAddress = report.Address,
            Assignment = own,
            Relay = relays.FirstOrDefault(duty => duty.Pump.TruckId == truckId),
            Warnings = [.. plan.Warnings.Where(IsOwn).Select(warning => new CabWarning(warning.Code, warning.Minutes))],
        };
    }
}
