using HydrantDispatch.Worker.Catalog.WaterSources;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute.Api;

/// <summary>One cell, with the sources that a fire in it would get.</summary>
internal sealed record PrePlannedCell
{
    /// <summary>West, south, east and north.</summary>
    public required double[] Bounds { get; init; }

    /// <summary>Nearest first.</summary>
    public required string[] SourceIds { get; init; }

    public int Wanted { get; init; }

    public bool NearestFail { get; init; }

    public bool Uncovered { get; init; }
}

/// <summary>What a district's sheet needs for crews to work from paper.</summary>
/// <param name="Sources">As they stand now: those in or near the district, and any that a cell names.</param>
internal sealed record DistrictPrePlans(IReadOnlyList<PrePlannedCell> Cells, IReadOnlyList<Source> Sources)
{
    private const string SelectCells = """
        SELECT ARRAY[ST_XMin(area), ST_YMin(area), ST_XMax(area), ST_YMax(area)] AS bounds,
          source_ids, wanted, nearest_fail, uncovered
        FROM preplan WHERE result_id = @resultId ORDER BY cell_row DESC, cell_column
        """;

    /// <summary>About 200 m around the cells are taken in, since a map of them shows that much.</summary>
    private const string InOrAround = """
        id IN (
          SELECT unnest(source_ids) FROM preplan WHERE result_id = @resultId
          UNION
          SELECT id FROM source WHERE location::geometry && (
            SELECT ST_Expand(ST_SetSRID(ST_Extent(area), 4326), 0.002) FROM preplan WHERE result_id = @resultId)
          UNION
          SELECT id FROM source JOIN district ON ST_Intersects(area, location::geometry) WHERE name = @name)
        ORDER BY id COLLATE "C"
        """;

    public static async Task<DistrictPrePlans> FindAsync(
        string name,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        const string SelectResult = "SELECT id FROM latest_result WHERE district = @name";
        var resultId = await database.FindAsync<long?>(SelectResult, new { name }, cancellation)
            ?? throw ProblemException.NotFound($"No nightly run has finished for a district '{name}'.");
        var cells = await database.ListAsync<PrePlannedCell>(SelectCells, new { resultId }, cancellation);
        var sources = await Source.WhereAsync(database, InOrAround, new { resultId, name }, cancellation);
        return new DistrictPrePlans(cells, sources);
    }
}
