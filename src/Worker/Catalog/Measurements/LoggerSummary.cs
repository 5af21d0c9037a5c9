using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Measurements;

/// <summary>What one logger has lately read.</summary>
/// <param name="Site">The id of its hydrant or junction.</param>
/// <param name="HydrantId">Null for a logger at a junction, or whose hydrant has gone.</param>
/// <param name="Location">Null for a junction that is not on the map.</param>
/// <param name="DailySwingM">A day's highest reading less its lowest, on average; null with no whole day.</param>
internal sealed record LoggerSummary(
    string Site,
    string? HydrantId,
    string? Network,
    GeoPoint? Location,
    DateTimeOffset From,
    DateTimeOffset Until,
    double MeanM,
    double LowestM,
    double? DailySwingM
)
{
    /// <summary>Days are counted back from a logger's last reading. One logged for 20 hours is whole.</summary>
    private const string Query = """
        WITH logger AS MATERIALIZED (
          SELECT site.id, coalesce(today.hydrant_id, site.hydrant_id, site.junction) AS site,
            today.hydrant_id, today.network, coalesce(site.location::geometry, junction.location) AS place,
            (SELECT max(quarter) FROM logged_pressure WHERE logged_pressure.site = site.id) AS last
          FROM site JOIN site_today today USING (id)
          LEFT JOIN junction ON (junction.network, junction.id) = (site.network, site.junction)
          WHERE EXISTS (SELECT FROM logged_pressure WHERE logged_pressure.site = site.id))
        SELECT site, hydrant_id, network, ST_Y(place) AS lat, ST_X(place) AS lon, summary.*
        FROM logger, LATERAL (
          SELECT min(first_at) AS first_at, max(last_at) AS last_at, sum(total_m) / sum(quarters)::float8 AS mean_m,
            min(lowest_m)::float8 AS lowest_m,
            avg(highest_m - lowest_m) FILTER (WHERE last_at - first_at >= interval '20 hours') AS daily_swing_m
          FROM (
            SELECT min(read_at) AS first_at, max(read_at) AS last_at, sum(mean_m::float8) AS total_m,
              count(*) AS quarters, min(lowest_m) AS lowest_m, max(highest_m) AS highest_m
            FROM logged_pressure
            WHERE logged_pressure.site = logger.id AND quarter > last - make_interval(secs => @seconds)
            GROUP BY floor(date_part('epoch', last - quarter) / 86400)) day) summary
        ORDER BY site COLLATE "C", id
        """;

    /// <param name="latest">How much of each logger's series counts, back from its end.</param>
    public static async Task<List<LoggerSummary>> ListAsync(
        NpgsqlConnection connection,
        TimeSpan latest,
        CancellationToken cancellation
    )
    {
        var rows = await connection.ListAsync<Line>(Query, new { seconds = latest.TotalSeconds }, cancellation);
        return rows.ConvertAll(row => row.ToSummary());
    }

    private sealed record Line(
        string Site,
        string? HydrantId,
        string? Network,
        double? Lat,
        double? Lon,
        DateTime FirstAt,
        DateTime LastAt,
        double MeanM,
        double LowestM,
        double? DailySwingM
    )
    {
        public LoggerSummary ToSummary() =>
            new(
                Site,
                HydrantId,
                Network,
                Lat is { } lat && Lon is { } lon ? new GeoPoint(lat, lon) : null,
                FirstAt,
                LastAt,
                Math.Round(MeanM, 2),
                Math.Round(LowestM, 2),
                DailySwingM is { } swingM ? Math.Round(swingM, 2) : null
            );
    }
}
