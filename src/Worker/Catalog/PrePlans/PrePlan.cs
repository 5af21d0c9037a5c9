using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.PrePlans;

/// <summary>What the last nightly run would give a fire in one cell, with no other fire open.</summary>
internal sealed record PrePlan
{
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

    public static Task<PrePlan?> FindAsync(NpgsqlConnection connection, GeoPoint place, CancellationToken cancellation)
    {
        var cell = Square.At(place, 1);
        return connection.FindAsync<PrePlan>(
            """
            SELECT district, source_ids, wanted, nearest_fail, uncovered, stale, finished_at AS computed_at
            FROM preplan JOIN latest_result result ON result.id = result_id
            WHERE cell_row = @Row AND cell_column = @Column ORDER BY result_id DESC LIMIT 1
            """,
            new { cell.Row, cell.Column },
            cancellation
        );
    }
}
