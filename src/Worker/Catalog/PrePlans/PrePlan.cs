using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.PrePlans;

/// <summary>What the last nightly run would give a fire in one cell, with no other fire open.</summary>
internal sealed record PrePlan
{
    /// <summary>
    /// The ids of the sources for the cell in <see cref="CellValues"/>, unless its pre-plan is stale.
    /// </summary>
    public const string CurrentSourcesQuery = $"SELECT unnest(source_ids) FROM ({CellQuery}) latest WHERE NOT stale";

    private const string CellQuery = """
        SELECT district, source_ids, wanted, nearest_fail, uncovered, stale, finished_at AS computed_at
        FROM preplan JOIN latest_result result ON result.id = result_id
        WHERE cell_row = @Row AND cell_column = @Column ORDER BY result_id DESC LIMIT 1
        """;

    public required string District { get; init; }

    /// <summary>Nearest first.</summary>
    public required string[] SourceIds { get; init; }

    public int Wanted { get; init; }

    /// <summary>The nearest sources do not all hold together.</summary>
    public bool NearestFail { get; init; }

    /// <summary>No usable source is within the siting distance.</summary>
    public bool Uncovered { get; init; }

    /// <summary>Its network, or the hydrants on it, have been imported again since.</summary>
    public bool Stale { get; init; }

    public DateTimeOffset ComputedAt { get; init; }

    public static Task<PrePlan?> FindAsync(
        NpgsqlConnection connection,
        GeoPoint place,
        CancellationToken cancellation
    ) => connection.FindAsync<PrePlan>(CellQuery, CellValues(place), cancellation);

    public static object CellValues(GeoPoint place)
    {
        var cell = Square.At(place, 1);
        return new { cell.Row, cell.Column };
    }
}
