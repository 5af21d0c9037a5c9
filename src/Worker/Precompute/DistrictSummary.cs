using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>A district's night in figures, stored as JSON with its result.</summary>
internal sealed record DistrictSummary
{
    private const string SelectCounts = """
        WITH ratings AS (
          SELECT count(*) AS hydrants,
            count(*) FILTER (WHERE nfpa_class = 'AA') AS class_aa,
            count(*) FILTER (WHERE nfpa_class = 'A') AS class_a,
            count(*) FILTER (WHERE nfpa_class = 'B') AS class_b,
            count(*) FILTER (WHERE nfpa_class = 'C') AS class_c,
            count(*) FILTER (WHERE article3_verdict = 'pass') AS article3_pass,
            count(*) FILTER (WHERE article3_verdict = 'fail') AS article3_fail,
            count(*) FILTER (WHERE article3_verdict = 'analysis-only') AS article3_analysis_only
          FROM rating WHERE result_id = @resultId
        ), pairs AS (
          SELECT count(DISTINCT (least(hydrant_id, partner_id), greatest(hydrant_id, partner_id))) AS failing_pairs
          FROM failing_pair WHERE result_id = @resultId
        ), cells AS (
          SELECT count(*) AS cells,
            count(*) FILTER (WHERE nearest_fail) AS cells_nearest_fail,
            count(*) FILTER (WHERE cardinality(source_ids) < wanted) AS cells_short,
            count(*) FILTER (WHERE uncovered) AS cells_uncovered,
            round(avg(gets_fire_flow::int), 3)::float8 AS fire_flow_share
          FROM preplan WHERE result_id = @resultId
        ), mains AS (
          SELECT count(*) FILTER (WHERE kind = 'low-pressure') AS mains_low_pressure,
            count(*) FILTER (WHERE kind = 'high-pressure') AS mains_high_pressure,
            count(*) FILTER (WHERE kind = 'high-velocity') AS mains_high_velocity
          FROM main_finding WHERE result_id = @resultId
        ), buildings AS (
          SELECT count(*) AS buildings_at_risk FROM building_rating WHERE result_id = @resultId AND risk <> 'none'
        )
        SELECT * FROM ratings, pairs, cells, mains, buildings
        """;

    private const string StoreSummary = """
        UPDATE district_result SET summary = @json::jsonb, finished_at = now() WHERE id = @resultId;
        NOTIFY nightly_finished
        """;

    public int Hydrants { get; init; }

    public int ClassAa { get; init; }

    public int ClassA { get; init; }

    public int ClassB { get; init; }

    public int ClassC { get; init; }

    public int Article3Pass { get; init; }

    public int Article3AnalysisOnly { get; init; }

    public int Article3Fail { get; init; }

    public int FailingPairs { get; init; }

    public int Cells { get; init; }

    public int CellsNearestFail { get; init; }

    public int CellsShort { get; init; }

    public int CellsUncovered { get; init; }

    public int MainsLowPressure { get; init; }

    public int MainsHighPressure { get; init; }

    public int MainsHighVelocity { get; init; }

    /// <summary>Protected buildings that are short, or would be in a fire nearby.</summary>
    public int BuildingsAtRisk { get; init; }

    /// <summary>For the district's population, where it has one.</summary>
    public double? FireFlowLpm { get; init; }

    /// <summary>The share of sampled cells, from 0 to 1, that can get that flow.</summary>
    public double? FireFlowShare { get; init; }

    /// <summary>Since the district's previous result.</summary>
    public IReadOnlyList<Worsening> Worse { get; init; } = [];

    public static DistrictSummary Parse(string json) =>
        JsonSerializer.Deserialize<DistrictSummary>(json, MessageJson.Options)!;

    /// <summary>Where Article 3 is switched off, a lower verdict does not count as something worse.</summary>
    public DistrictSummary ShownWith(NightlyOptions options) =>
        options.Article3 ? this : this with { Worse = [.. Worse.Where(change => change.Kind != "article3")] };

    /// <summary>Sums up a result whose pieces are all stored, and so makes it visible.</summary>
    public static async Task FinishAsync(
        NpgsqlConnection connection,
        long resultId,
        int? population,
        CancellationToken cancellation
    )
    {
        var counts = await connection.FindAsync<DistrictSummary>(SelectCounts, new { resultId }, cancellation);
        var summary = counts! with
        {
            FireFlowLpm = population is { } people ? Standards.FireFlowLpm(people) : null,
            Worse = await Worsening.ListAsync(connection, resultId, cancellation),
        };
        var json = JsonSerializer.Serialize(summary, MessageJson.Options);
        await connection.RunAsync(StoreSummary, new { resultId, json }, cancellation);
    }
}
