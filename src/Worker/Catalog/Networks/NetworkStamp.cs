using System.Text.Json;
using HydrantDispatch.Solver.Supply;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Networks;

/// <summary>Water that an incident takes, or took, from a source.</summary>
/// <param name="Until">Null while it holds the source.</param>
internal sealed record SourceUse(string SourceId, double FlowLpm, DateTimeOffset Since, DateTimeOffset? Until);

/// <summary>
/// What the database says a network is just now, and what has lately happened to it. A worker's copy of the model is
/// good only if its generation matches.
/// </summary>
internal sealed record NetworkStamp
{
    /// <summary>
    /// Gives one JSON text for each network. A link's story is its recent changes, the last one before those, and its
    /// present status.
    /// </summary>
    public static readonly string Query = $"""
        SELECT json_build_object(
          'Name', name, 'Version', version, 'Generation', generation,
          'LinkChanges', ARRAY(
            SELECT json_build_object('LinkId', pipe_id, 'Open', story.usable, 'At', story.changed_at)
            FROM pipe_status status, LATERAL (
              (SELECT usable, changed_at, id FROM status_change
               WHERE element_id = pipe_id AND network = name AND changed_at <= {LongAgo}
               ORDER BY changed_at DESC, id DESC LIMIT 1)
              UNION ALL
              SELECT usable, changed_at, id FROM status_change
              WHERE element_id = pipe_id AND network = name AND changed_at > {LongAgo}
              UNION ALL
              SELECT open, status.changed_at, NULL WHERE NOT open OR NOT EXISTS (
                SELECT FROM status_change
                WHERE element_id = pipe_id AND network = name AND usable AND changed_at = status.changed_at)
            ) story
            WHERE status.network = name
            ORDER BY pipe_id, least(story.changed_at, status.changed_at), story.id),
          'Uses', ARRAY(
            SELECT json_build_object('SourceId', source_id, 'FlowLpm', flow_lpm, 'Since', since, 'Until', until)
            FROM (
              SELECT source_id, flow_lpm, since, NULL AS until FROM holding
              WHERE since < now() - interval '{SupplyHistory.TurnoutTime.TotalSeconds} s'
              UNION ALL
              SELECT source_id, flow_lpm, since, until FROM past_draw) uses
            WHERE (SELECT coalesce(network, assumed_network) FROM source WHERE id = source_id) = name
            ORDER BY since, source_id),
          'Readings', json_build_object(
            'Tanks', ARRAY(
              SELECT json_build_object('TankId', tank_id, 'LevelM', level_m, 'At', measured_at)
              FROM tank_reading WHERE network = name ORDER BY tank_id),
            'Pumps', ARRAY(
              SELECT json_build_object('PumpId', pump_id, 'Running', running, 'At', measured_at, 'Since', since)
              FROM pump_reading WHERE network = name ORDER BY pump_id))
        )::text
        FROM network
        """;

    public required string Name { get; init; }

    public required int Version { get; init; }

    public required long Generation { get; init; }

    public required LinkChange[] LinkChanges { get; init; }

    public SourceUse[] Uses { get; init; } = [];

    public SupplyReadings Readings { get; init; } = new([], []);

    private static string LongAgo => $"now() - interval '{SupplyHistory.LinkMemory.TotalDays} days'";

    public static NetworkStamp Parse(string json) => JsonSerializer.Deserialize<NetworkStamp>(json)!;

    public static async Task<List<NetworkStamp>> ListAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        var rows = await connection.ListAsync<string>(Query, null, cancellation);
        return rows.ConvertAll(Parse);
    }
}
