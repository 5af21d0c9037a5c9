using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>A source that an open incident draws from.</summary>
/// <param name="Checked">A pressure was published for it.</param>
/// <param name="Usable">It is still listed, and in service.</param>
internal sealed record Holding(
    string SourceId,
    string IncidentId,
    double FlowLpm,
    double ThresholdM,
    bool Checked,
    string? Network,
    bool Usable
)
{
    /// <summary>All of them, the oldest incident's first.</summary>
    public static Task<List<Holding>> ListAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        connection.ListAsync<Holding>(
            """
            SELECT source_id, incident_id, flow_lpm, threshold_m, checked, source.network, coalesce(source.in_service, false) AS usable
            FROM holding
            LEFT JOIN LATERAL (SELECT network, in_service FROM source_state WHERE id = source_id LIMIT 1) source ON true
            ORDER BY (SELECT reported_at FROM incident WHERE id = incident_id), source_id
            """,
            null,
            cancellation
        );

    public FireDraw? IntakeIn(NetworkView networks) => networks.DrawAt(Network, SourceId, FlowLpm, ThresholdM);
}
