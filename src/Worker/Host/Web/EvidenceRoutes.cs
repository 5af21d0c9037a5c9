using HydrantDispatch.Solver.Calibration;
using HydrantDispatch.Worker.Catalog.Calibrations;
using HydrantDispatch.Worker.Catalog.Measurements;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using Npgsql;

namespace HydrantDispatch.Worker.Host.Web;

/// <summary>A flow test whose pressures were read at this hydrant.</summary>
internal sealed record HydrantTest
{
    public DateTimeOffset? TestedAt { get; init; }

    /// <summary>Null for a crew's reading at a fire.</summary>
    public double? StaticM { get; init; }

    public double ResidualM { get; init; }

    public double FlowLpm { get; init; }

    /// <summary>Where the water was drawn, if not here.</summary>
    public string? FlowHydrantId { get; init; }

    /// <summary>What the calibration in use made of it; null where none has seen it.</summary>
    public EvidenceVerdict? Verdict { get; init; }
}

internal static class EvidenceRoutes
{
    private const string Tag = "Calibration";

    public static void Map(RouteLanes lanes)
    {
        lanes
            .LookUps.MapGet("/sources/{id}/tests", TestsAsync)
            .WithTags(Tag)
            .WithSummary("A hydrant's last 100 flow tests, newest first");
        lanes
            .LookUps.MapGet("/calibrations", ReportPlaces.InUseAsync)
            .WithTags(Tag)
            .WithSummary("The report of each calibration that is in use");
        lanes
            .LookUps.MapGet("/logged-pressures", LoggersAsync)
            .WithTags(Tag)
            .WithSummary("Each logger's mean, lowest and daily swing, over its last four weeks");
    }

    private static async Task<List<LoggerSummary>> LoggersAsync(
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await LoggerSummary.ListAsync(connection, CalibrationInput.LatestLogged, cancellation);
    }

    private static async Task<List<HydrantTest>> TestsAsync(
        string id,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        if (!await database.FindAsync<bool>("SELECT true FROM source WHERE id = @id", new { id }, cancellation))
        {
            throw ProblemException.NotFound($"There is no source '{id}'.");
        }

        return await database.ListAsync<HydrantTest>(
            """
            SELECT tested_at, static_m, residual_m, flow_lpm,
              (SELECT nullif(coalesce(today.hydrant_id, site.hydrant_id), @id)
               FROM site JOIN site_today today USING (id) WHERE id = flow_site) AS flow_hydrant_id,
              (SELECT jsonb_path_query_first(calibration_report, '$.tests[*] ? (@.testId == $id)',
                 jsonb_build_object('id', test.id)) ->> 'verdict'
               FROM network JOIN network_version USING (name, version) WHERE name = source.network) AS verdict
            FROM source
            JOIN site ON ST_DWithin(site.location, source.location, 30)
            JOIN flow_test test ON test.site = site.id
            WHERE source.id = @id AND (SELECT id FROM hydrant_at(site.location, site.hydrant_id)) = @id
            ORDER BY tested_at DESC NULLS LAST, test.id LIMIT 100
            """,
            new { id },
            cancellation
        );
    }
}
