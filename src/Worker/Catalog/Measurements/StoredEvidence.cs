using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Measurements;

/// <summary>What was measured on one network, under the ids that its hydrants have today.</summary>
internal static class StoredEvidence
{
    public static async Task<List<SitedTest>> TestsAsync(
        NpgsqlConnection connection,
        string network,
        CancellationToken cancellation
    )
    {
        var rows = await connection.ListAsync<TestLine>(
            """
            WITH here AS MATERIALIZED (SELECT * FROM site_today WHERE network = @network)
            SELECT test.id, gauge.hydrant_id AS gauge_hydrant, gauge.junction AS gauge_junction,
              flowing.hydrant_id AS flow_hydrant, flowing.junction AS flow_junction,
              tested_at, static_m, residual_m, flow_lpm
            FROM flow_test test JOIN here gauge ON gauge.id = site JOIN here flowing ON flowing.id = flow_site
            ORDER BY coalesce(gauge.hydrant_id, gauge.junction) COLLATE "C", tested_at, flow_lpm, residual_m, test.id
            """,
            new { network },
            cancellation
        );
        return rows.ConvertAll(row => row.ToTest());
    }

    /// <summary>The tests that no calibration can use, since their hydrant has gone or taps no model.</summary>
    public static Task<int> CountStrayTestsAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        connection.FindAsync<int>(
            """
            WITH stray AS MATERIALIZED (SELECT id FROM site_today WHERE network IS NULL)
            SELECT count(*)::int FROM flow_test WHERE site IN (TABLE stray) OR flow_site IN (TABLE stray)
            """,
            null,
            cancellation
        );

    /// <param name="latest">How much of each logger's series is wanted, back from its end.</param>
    public static async Task<List<SitedLogger>> LoggersAsync(
        NpgsqlConnection connection,
        string network,
        TimeSpan latest,
        CancellationToken cancellation
    )
    {
        var rows = await connection.ListAsync<QuarterLine>(
            """
            WITH here AS MATERIALIZED (
              SELECT id, hydrant_id, junction, (SELECT max(quarter) FROM logged_pressure WHERE site = id) AS last
              FROM site_today WHERE network = @network)
            SELECT hydrant_id, junction, read_at, readings, mean_m, lowest_m, highest_m
            FROM here JOIN logged_pressure ON site = id AND quarter > last - make_interval(secs => @seconds)
            ORDER BY coalesce(hydrant_id, junction) COLLATE "C", quarter, id
            """,
            new { network, seconds = latest.TotalSeconds },
            cancellation
        );
        var bySite = rows.GroupBy(row => SiteOf(row.HydrantId, row.Junction), row => row.ToQuarter());
        return [.. bySite.Select(series => new SitedLogger(series.Key, [.. series]))];
    }

    private static Site SiteOf(string? hydrant, string? junction) =>
        new(hydrant ?? junction!, IsJunction: hydrant is null);

    private sealed record TestLine(
        int Id,
        string? GaugeHydrant,
        string? GaugeJunction,
        string? FlowHydrant,
        string? FlowJunction,
        DateTime? TestedAt,
        double? StaticM,
        double ResidualM,
        double FlowLpm
    )
    {
        public SitedTest ToTest()
        {
            var (gauge, flowing) = (SiteOf(GaugeHydrant, GaugeJunction), SiteOf(FlowHydrant, FlowJunction));
            var at = TestedAt is { } instant ? Moment.At(instant) : default(Moment?);
            var row = new FlowTestRow(0, gauge.Id, flowing.Id, at, StaticM, ResidualM, FlowLpm);
            return new SitedTest(row, gauge, flowing) { Id = Id };
        }
    }

    private sealed record QuarterLine(
        string? HydrantId,
        string? Junction,
        DateTime ReadAt,
        int Readings,
        float MeanM,
        float LowestM,
        float HighestM
    )
    {
        public LoggedQuarter ToQuarter() => new(Moment.At(ReadAt), Readings, MeanM, LowestM, HighestM);
    }
}
