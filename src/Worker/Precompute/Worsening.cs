using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>One thing that is worse than in the district's previous result.</summary>
/// <param name="Kind">
/// <c>available-flow</c>, <c>nfpa-class</c>, <c>article3</c> or <c>failing-pair</c> for a hydrant; a main's finding
/// for a pipe; <c>building-risk</c> for a protected building; or <c>cells-short</c>, <c>cells-nearest-fail</c> or
/// <c>cells-uncovered</c>, with the number of cells that have become so.
/// </param>
/// <param name="After">The new value; for a pair, the partner.</param>
internal sealed record Worsening(string Kind, string? Id, string? Before, string After)
{
    private const string PreviousResult = """
        SELECT max(older.id) AS id FROM district_result newer JOIN district_result older USING (district)
        WHERE newer.id = @resultId AND older.id < newer.id AND older.finished_at IS NOT NULL
        HAVING count(*) > 0
        """;

    private const string LowerRatings = """
        SELECT kind, hydrant_id AS id, before, after
        FROM previous, rating old JOIN rating new USING (hydrant_id), LATERAL (VALUES
          ('available-flow', old.available_flow_lpm::text, new.available_flow_lpm::text,
            new.available_flow_lpm < least(0.9 * old.available_flow_lpm, old.available_flow_lpm - 50)),
          ('nfpa-class', old.nfpa_class, new.nfpa_class,
            array_position('{C,B,A,AA}', new.nfpa_class) < array_position('{C,B,A,AA}', old.nfpa_class)),
          ('article3', old.article3_verdict, new.article3_verdict,
            array_position('{fail,analysis-only,pass}', new.article3_verdict)
              < array_position('{fail,analysis-only,pass}', old.article3_verdict))
        ) AS change (kind, before, after, worse)
        WHERE old.result_id = previous.id AND new.result_id = @resultId AND worse
        """;

    private const string NewPairs = """
        SELECT DISTINCT 'failing-pair', least(hydrant_id, partner_id), NULL, greatest(hydrant_id, partner_id)
        FROM previous, failing_pair new
        WHERE result_id = @resultId AND NOT EXISTS (
          SELECT FROM failing_pair old
          WHERE (old.result_id, old.hydrant_id, old.partner_id) = (previous.id, new.hydrant_id, new.partner_id))
        """;

    private const string NewFindings = """
        SELECT kind, pipe_id, NULL, value::text
        FROM previous, main_finding new
        WHERE result_id = @resultId AND NOT EXISTS (
          SELECT FROM main_finding old
          WHERE (old.result_id, old.network, old.pipe_id, old.kind) = (previous.id, new.network, new.pipe_id, new.kind))
        """;

    private const string GreaterRisks = """
        SELECT 'building-risk', building_id, old.risk, new.risk
        FROM previous, building_rating old JOIN building_rating new USING (building_id)
        WHERE old.result_id = previous.id AND new.result_id = @resultId
          AND array_position('{none,in-fire,without-fire}', new.risk)
            > array_position('{none,in-fire,without-fire}', old.risk)
        """;

    private const string WorseCells = """
        SELECT kind, NULL, NULL, count(*)::text
        FROM previous, preplan old JOIN preplan new USING (cell_row, cell_column), LATERAL (VALUES
          ('cells-short', cardinality(new.source_ids) < new.wanted AND cardinality(old.source_ids) >= old.wanted),
          ('cells-nearest-fail', new.nearest_fail AND NOT old.nearest_fail),
          ('cells-uncovered', new.uncovered AND NOT old.uncovered)
        ) AS change (kind, worse)
        WHERE old.result_id = previous.id AND new.result_id = @resultId AND worse
        GROUP BY kind
        """;

    private const string SelectAll = $"""
        WITH previous AS ({PreviousResult})
        {LowerRatings} UNION ALL {NewPairs} UNION ALL {NewFindings} UNION ALL {GreaterRisks} UNION ALL {WorseCells}
        ORDER BY 1, 2, 4
        """;

    public static Task<List<Worsening>> ListAsync(
        NpgsqlConnection connection,
        long resultId,
        CancellationToken cancellation
    ) => connection.ListAsync<Worsening>(SelectAll, new { resultId }, cancellation);
}
