using System.Text.Json;
using System.Text.Json.Nodes;
using HydrantDispatch.Contracts;
using HydrantDispatch.Samples;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.PrePlans;
using HydrantDispatch.Worker.Precompute;

namespace HydrantDispatch.Tests.Precompute;

public class NightlyRunTests
{
    internal const string EverythingFound = """
        SELECT concat(district, to_jsonb(found) - 'result_id') FROM latest_result JOIN rating found ON id = result_id
        UNION ALL SELECT concat(district, to_jsonb(found) - 'result_id') FROM latest_result JOIN failing_pair found ON id = result_id
        UNION ALL SELECT concat(district, to_jsonb(found) - 'result_id') FROM latest_result JOIN preplan found ON id = result_id
        UNION ALL SELECT concat(district, to_jsonb(found) - 'result_id') FROM latest_result JOIN main_finding found ON id = result_id
        UNION ALL SELECT concat(district, summary) FROM latest_result ORDER BY 1
        """;

    [Fact]
    public async Task A_street_is_rated_exported_found_stale_and_found_worse()
    {
        await using var service = await Deployment.CreateAsync();
        await service.ImportNetworkAsync(Street.Inp());
        await service.ImportHydrantsAsync(
            Street.Csv.Replace("H90,hydrant", "=H90+1,hydrant").Replace("H60,hydrant", "消火栓60,hydrant")
        );
        await service.StartWorkersAsync();
        Assert.Contains("no nightly run", (await service.Cli.RunAsync("export", "ratings")).Stderr);

        await service.RunAsync("precompute", "--wait");

        var ratings = JsonNode
            .Parse(await service.RunAsync("export", "ratings"))!
            .AsArray()
            .ToDictionary(rating => (string)rating!["hydrantId"]!, rating => rating!);
        Assert.Equal(["=H90+1", "H45", "H47", "H48", "H49", "H51", "消火栓60"], ratings.Keys);
        Assert.Equal(["H48", "H49"], ratings["H47"]["badPartners"]!.AsArray().GetValues<string>());
        Assert.Equal(
            (25, "C", "analysis-only"),
            (
                (double)ratings["H47"]["staticPressureM"]!,
                (string?)ratings["H47"]["nfpaClass"],
                (string?)ratings["H47"]["article3Verdict"]
            )
        );
        Assert.Equal(
            (10_000, "AA"),
            ((double)ratings["H51"]["availableFlowLpm"]!, (string?)ratings["H51"]["nfpaClass"])
        );
        Assert.Equal(
            137,
            (double)
                JsonNode.Parse(await service.RunAsync("export", "ratings", "--format", "geojson"))!["features"]![1]![
                    "geometry"
                ]!["coordinates"]![0]!,
            0.01
        );

        var csv = await service.RunAsync("export", "ratings", "--format", "csv");
        Assert.Contains("\r\n'=H90+1,town,", csv);
        Assert.Contains("\r\n消火栓60,town,", csv);
        var summary = await SummaryAsync(service);
        Assert.True(summary is { Hydrants: 7, FailingPairs: 2, MainsLowPressure: 0, Worse: [] });
        Assert.True(summary is { CellsNearestFail: > 0, CellsShort: > 0, CellsUncovered: > 0 });

        await service.ImportNetworkAsync(Street.Inp(headM: 34));
        Assert.Contains("7 ratings are stale", (await service.Cli.RunAsync("export", "ratings")).Stderr);
        await service.Client.SendAsync(
            Exchanges.PipeStatusChanged,
            new PipeStatusChanged
            {
                Network = "town",
                PipeId = "Last",
                Open = false,
            }
        );
        await service.UntilAsync("EXISTS (SELECT FROM pipe_status)");
        await service.RunAsync("precompute", "--wait", "--district", "town");

        var worse = (await SummaryAsync(service)).Worse;
        Assert.Contains(new Worsening("article3", "H47", "analysis-only", "fail"), worse);
        Assert.Contains(new Worsening("low-pressure", "Climb", null, "14"), worse);
        Assert.Contains(worse, change => change is { Kind: "available-flow", Id: "=H90+1", After: "0" });
    }

    [Fact]
    public async Task A_towns_results_match_live_plans_and_survive_a_killed_worker()
    {
        await using var service = await Deployment.CreateAsync();
        var town = Town.Generate(SampleTown.Junctions, SampleTown.Seed);
        await service.ImportAsync(town);
        await service.ImportNetworkAsync(
            System.Text.RegularExpressions.Regex.Replace(town.Inp, @"(?im)^\s*Duration\b.*$", "Duration 0"),
            Town.Crs
        );
        await service.StartWorkersAsync(2);

        await service.RunAsync("precompute", "--wait");
        var undisturbed = await service.QueryAsync<string>(EverythingFound);

        Assert.Equal(
            await service.QueryAsync<string>("SELECT id FROM source WHERE network IS NOT NULL ORDER BY 1"),
            await service.QueryAsync<string>("SELECT hydrant_id FROM rating ORDER BY 1")
        );
        Assert.All(
            await service.QueryAsync<double>(
                "SELECT (summary ->> 'fireFlowShare')::float8 FROM latest_result WHERE population IS NOT NULL"
            ),
            share => Assert.InRange(share, 0.3, 1)
        );
        foreach (
            var (row, column, sources) in await service.QueryAsync<(int, int, string[])>(
                "SELECT cell_row, cell_column, source_ids FROM preplan ORDER BY nearest_fail DESC, md5(area::text) LIMIT 25"
            )
        )
        {
            var live = await service.Client.ReportAsync(
                new IncidentReported { IncidentId = $"{row}/{column}", Location = new Square(row, column, 1).Centre }
            );
            await service.Client.CloseAsync(live.IncidentId);
            Assert.Equal(live.Sources(), sources);
        }

        // Holding the run's row keeps every worker in the middle of a piece until the kill is done.
        await service.RunAsync("precompute", "--force");
        await using (var connection = new Npgsql.NpgsqlConnection(service.Postgres))
        {
            await connection.OpenAsync();
            await using var transaction = await connection.BeginTransactionAsync();
            Assert.Equal(
                2,
                await Dapper.SqlMapper.ExecuteScalarAsync<int>(
                    connection,
                    "SELECT id FROM nightly_run WHERE finished_at IS NULL FOR NO KEY UPDATE"
                )
            );
            await service.UntilAsync(
                "(SELECT count(*) > @oneWorker FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock')",
                new { oneWorker = Math.Min(Environment.ProcessorCount, 8) }
            );
            await service.KillWorkerAsync();
            Assert.Equal(undisturbed, await service.QueryAsync<string>(EverythingFound));
        }

        await service.UntilAsync("(SELECT bool_and(run_id = 2) FROM latest_result)");
        Assert.Equal(undisturbed, await service.QueryAsync<string>(EverythingFound));

        await service.RunAsync("precompute", "--wait");
        await service.UntilAsync(
            "(SELECT bool_and(kept) FROM nightly_piece JOIN latest_result result ON result.id = result_id)"
        );
        Assert.Equal(undisturbed, await service.QueryAsync<string>(EverythingFound));
    }

    [Fact]
    public async Task An_import_in_mid_run_starts_the_run_again()
    {
        await using var service = await Street.DeployAsync(workers: 0);
        await service.RunAsync("precompute");

        await service.ImportNetworkAsync(Street.Inp(headM: 60));
        await service.StartWorkersAsync();

        await service.UntilAsync("EXISTS (SELECT FROM latest_result)");
        Assert.Equal(
            [(2L, 2, false)],
            await service.QueryAsync<(long, int, bool)>("SELECT run_id, versions[1], stale FROM latest_result")
        );
    }

    private static async Task<DistrictSummary> SummaryAsync(Deployment service) =>
        JsonSerializer.Deserialize<DistrictSummary>(
            Assert.Single(await service.QueryAsync<string>("SELECT summary::text FROM latest_result")),
            MessageJson.Options
        )!;
}
