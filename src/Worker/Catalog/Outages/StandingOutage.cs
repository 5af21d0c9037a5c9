using System.Text.Json.Serialization;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Outages;

/// <summary>A source that is out of service, or a link that has been reported closed.</summary>
internal sealed record StandingOutage
{
    /// <summary>An outage that has been reported twice stands since the first time.</summary>
    private const string Query = """
        WITH reported AS (
          SELECT NULL AS network, source_id AS id, changed_at, reason, changed_by, kind, address,
            coalesce(location::geometry, left_at) AS place
          FROM source_status LEFT JOIN source ON id = source_id WHERE NOT in_service
          UNION ALL
          SELECT status.network, pipe_id, changed_at, reason, changed_by, kind, NULL,
            coalesce(ST_LineInterpolatePoint(path, 0.5), left_at)
          FROM pipe_status status LEFT JOIN LATERAL (
            SELECT kind, path FROM link WHERE link.network = status.network AND id = pipe_id LIMIT 1) link ON true
          WHERE NOT open
        ), outage AS (
          SELECT kind, network, id, address, place, reason, changed_by, NULL AS list,
            least(changed_at, story.since) AS since,
            (SELECT ends_at FROM status_change
             WHERE status_change.id = (SELECT latest_status_change(reported.network, reported.id))) AS until
          FROM reported, LATERAL (
            SELECT min(changed_at) FILTER (WHERE NOT usable AND changed_at >= last_usable) AS since
            FROM (
              SELECT usable, changed_at,
                coalesce(max(changed_at) FILTER (WHERE usable) OVER (), '-infinity') AS last_usable
              FROM status_change
              WHERE element_id = reported.id AND network IS NOT DISTINCT FROM reported.network) changes) story
          UNION ALL
          SELECT kind, NULL, id, address, location::geometry, NULL, NULL, list, listed_out_since, NULL
          FROM source_state
          WHERE listed_out_since IS NOT NULL AND NOT in_service
            AND id NOT IN (SELECT id FROM reported WHERE network IS NULL)
        )
        SELECT kind, network, id, address, ST_Y(place) AS lat, ST_X(place) AS lon,
          since, until, reason, changed_by, list
        FROM outage ORDER BY list IS NOT NULL, since DESC, id COLLATE "C"
        """;

    /// <summary>A kind of source or of link. Null for a <see cref="StrayOutage"/>.</summary>
    public string? Kind { get; init; }

    /// <summary>Null for a source.</summary>
    public string? Network { get; init; }

    public required string Id { get; init; }

    public string? Address { get; init; }

    public GeoPoint? Location => Lat is { } lat && Lon is { } lon ? new GeoPoint(lat, lon) : null;

    public DateTimeOffset Since { get; init; }

    /// <summary>When it is to end by itself.</summary>
    public DateTimeOffset? Until { get; init; }

    public string? Reason { get; init; }

    /// <summary>Who reported it; null where only its list says so.</summary>
    public string? ChangedBy { get; init; }

    /// <summary>The imported list that gives it as out of service, where nobody has reported that.</summary>
    public string? List { get; init; }

    [JsonIgnore]
    public double? Lat { get; init; }

    [JsonIgnore]
    public double? Lon { get; init; }

    /// <summary>The reported ones first, and the newest first among those.</summary>
    public static Task<List<StandingOutage>> ListAsync(NpgsqlDataSource database, CancellationToken cancellation) =>
        database.ListAsync<StandingOutage>(Query, null, cancellation);
}
