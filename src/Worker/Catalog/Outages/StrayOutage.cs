using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Outages;

/// <summary>
/// A standing outage that no plan allows for: its id was never known, or a forced import took its place away.
/// </summary>
/// <param name="Network">Null for a source.</param>
/// <param name="Location">Where it stood, if it ever was on the map.</param>
internal sealed record StrayOutage(string? Network, string Id, DateTime ChangedAt, string? Reason, GeoPoint? Location)
{
    public static async Task<List<StrayOutage>> ListAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        var rows = await connection.ListAsync<Row>(
            """
            SELECT NULL AS network, source_id AS id, changed_at, reason, ST_Y(left_at) AS lat, ST_X(left_at) AS lon
            FROM source_status WHERE NOT in_service AND NOT EXISTS (SELECT FROM source WHERE id = source_id)
            UNION ALL
            SELECT network, pipe_id, changed_at, reason, ST_Y(left_at), ST_X(left_at) FROM pipe_status status
            WHERE NOT open AND NOT EXISTS (SELECT FROM link WHERE link.network = status.network AND id = pipe_id)
            ORDER BY changed_at, id
            """,
            null,
            cancellation
        );
        return rows.ConvertAll(row => new StrayOutage(row.Network, row.Id, row.ChangedAt, row.Reason, row.Location));
    }

    public string Warning()
    {
        var element = Network is null ? $"source '{Id}'" : $"link '{Id}' of network '{Network}'";
        return $"{element} has been out of service since {ChangedAt:u}, but is not on the map, so no plan allows for "
            + "it. Report the outage under the right id, and lift this one";
    }

    private sealed record Row(string? Network, string Id, DateTime ChangedAt, string? Reason, double? Lat, double? Lon)
    {
        public GeoPoint? Location => Lat is null ? null : new GeoPoint(Lat.Value, Lon!.Value);
    }
}
