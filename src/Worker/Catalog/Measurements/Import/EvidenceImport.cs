using Dapper;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>How many tests, or quarters of an hour, an import added, found already stored, and took away.</summary>
internal sealed record EvidenceChange(int Added, int Unchanged, int Removed);

/// <summary>Finds a file's sites and stores its readings, all or nothing. A dry run then undoes it.</summary>
internal sealed record EvidenceImport
{
    private const string IsReplaced =
        "(@Replace AND (@Network::text IS NULL OR old.site IN (SELECT id FROM site_today WHERE network = @Network)))";

    private const string Counts = """
        SELECT count(*)::int AS added, ((SELECT count(*) FROM incoming) - count(*))::int AS unchanged,
          (SELECT count(*) FROM removed)::int AS removed
        FROM added
        """;

    /// <summary>The only one in which names are looked for.</summary>
    public string? Network { get; init; }

    /// <summary>The names are junctions, whatever their heading.</summary>
    public bool Nodes { get; init; }

    /// <summary>Takes away whatever else is stored of this kind, for the network if one is named.</summary>
    public bool Replace { get; init; }

    public bool DryRun { get; init; }

    /// <summary>A test replaces those stored for the same site and time, so that a file can be corrected.</summary>
    /// <returns>The tests whose sites were found.</returns>
    public async Task<(List<FlowTestRow> Tests, EvidenceChange Change)> RunAsync(
        NpgsqlDataSource database,
        FlowTestFile file,
        CancellationToken cancellation
    )
    {
        await using var catalog = await CatalogChange.BeginAsync(database, cancellation);
        var connection = catalog.Connection;
        var candidates = await SiteStore.CandidatesAsync(connection, Network, cancellation);
        var found = FoundSites.Of(file with { NamesNodes = file.NamesNodes || Nodes }, candidates);
        var sites = found.SelectMany(test => new[] { test.Gauge, test.Flowing });
        var numbers = await SiteStore.NumberAsync(connection, sites, cancellation);

        const string Columns = "site, flow_site, named_as, tested_at, static_m, residual_m, flow_lpm";
        await CreateIncomingAsync(connection, $"{Columns} FROM flow_test", cancellation);
        var rows = found.Select(test =>
            new object?[]
            {
                numbers[test.Gauge],
                numbers[test.Flowing],
                test.Row.Site,
                test.Row.At?.Instant,
                test.Row.StaticM,
                test.Row.ResidualM,
                test.Row.FlowLpm,
            }
        );
        await connection.CopyAsync("incoming", rows, cancellation);

        // An old file names hydrants by their old numbers: its tests are known by those, and stay where they were made.
        var change = await ApplyAsync(
            catalog,
            $"""
            WITH same AS (
              SELECT old.id, new.ctid AS row FROM flow_test old JOIN incoming new USING (static_m, residual_m, flow_lpm)
              WHERE old.tested_at IS NOT DISTINCT FROM new.tested_at
                AND ((old.site, old.flow_site) = (new.site, new.flow_site)
                  OR (old.named_as = new.named_as AND old.site <> new.site AND NOT @Replace))),
            fresh AS (SELECT * FROM incoming WHERE ctid NOT IN (SELECT row FROM same)),
            removed AS (
              DELETE FROM flow_test old
              WHERE id NOT IN (SELECT id FROM same) AND static_m IS NOT NULL AND ({IsReplaced}
                OR EXISTS (SELECT FROM fresh WHERE site = old.site AND tested_at IS NOT DISTINCT FROM old.tested_at))
              RETURNING 1),
            added AS (INSERT INTO flow_test ({Columns}) SELECT DISTINCT {Columns} FROM fresh RETURNING 1)
            {Counts}
            """,
            cancellation
        );
        return (found.ConvertAll(test => test.Row with { Site = test.Gauge.Id, FlowSite = test.Flowing.Id }), change);
    }

    /// <summary>Where files overlap, each quarter comes from the one with more readings, else the later.</summary>
    /// <returns>The loggers whose sites were found.</returns>
    public async Task<(List<LoggerSeries> Loggers, EvidenceChange Change)> RunAsync(
        NpgsqlDataSource database,
        PressureFile file,
        CancellationToken cancellation
    )
    {
        await using var catalog = await CatalogChange.BeginAsync(database, cancellation);
        var connection = catalog.Connection;
        var candidates = await SiteStore.CandidatesAsync(connection, Network, cancellation);
        var found = FoundSites.Of(file with { NamesNodes = file.NamesNodes || Nodes }, candidates);
        var numbers = await SiteStore.NumberAsync(connection, found.Select(logger => logger.Site), cancellation);

        await CreateIncomingAsync(connection, "* FROM logged_pressure", cancellation);
        var rows =
            from logger in found
            let site = numbers[logger.Site]
            from quarter in logger.Quarters
            select new object?[]
            {
                quarter.Start.Instant,
                quarter.At.Instant,
                site,
                quarter.Readings,
                (float)quarter.MeanM,
                (float)quarter.LowestM,
                (float)quarter.HighestM,
            };
        await connection.CopyAsync("incoming", rows, cancellation);

        var change = await ApplyAsync(
            catalog,
            $"""
            WITH removed AS (
              DELETE FROM logged_pressure old
              WHERE {IsReplaced} AND NOT EXISTS (SELECT FROM incoming WHERE (site, quarter) = (old.site, old.quarter))
              RETURNING 1),
            added AS (
              INSERT INTO logged_pressure AS old
              SELECT DISTINCT ON (site, quarter) * FROM incoming ORDER BY site, quarter, readings DESC
              ON CONFLICT (site, quarter) DO UPDATE SET (read_at, readings, mean_m, lowest_m, highest_m) =
                (excluded.read_at, excluded.readings, excluded.mean_m, excluded.lowest_m, excluded.highest_m)
              WHERE (@Replace OR excluded.readings >= old.readings) AND old IS DISTINCT FROM excluded
              RETURNING 1)
            {Counts}
            """,
            cancellation
        );
        return (found.ConvertAll(logger => new LoggerSeries(0, logger.Site.Id, logger.Quarters)), change);
    }

    private static Task<int> CreateIncomingAsync(
        NpgsqlConnection connection,
        string columns,
        CancellationToken cancellation
    ) =>
        connection.RunAsync(
            $"CREATE TEMP TABLE incoming ON COMMIT DROP AS SELECT {columns} WITH NO DATA",
            null,
            cancellation
        );

    private async Task<EvidenceChange> ApplyAsync(CatalogChange catalog, string sql, CancellationToken cancellation)
    {
        await catalog.Connection.RunAsync("ANALYZE incoming", null, cancellation);
        var change = await catalog.Connection.QuerySingleAsync<EvidenceChange>(
            new CommandDefinition(sql, new { Replace, Network }, commandTimeout: 0, cancellationToken: cancellation)
        );
        if (!DryRun && change.Added + change.Removed > 0)
        {
            await catalog.CommitUnannouncedAsync(cancellation);
        }

        return change;
    }
}
