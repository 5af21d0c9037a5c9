using System.Text.Json;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.PrePlans;
using HydrantDispatch.Worker.Catalog.Streets;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>One district's part of one tile, with the state of things at its run's start.</summary>
internal sealed record Piece
{
    public long Id { get; init; }

    public long ResultId { get; init; }

    public long RunId { get; init; }

    public required string District { get; init; }

    public int? Population { get; init; }

    public int TileRow { get; init; }

    public int TileColumn { get; init; }

    public required string NetworksJson { get; init; }

    public required string[] SourcesOut { get; init; }

    public DateTimeOffset StartedAt { get; init; }

    /// <summary>Of the catalog, at its run's start.</summary>
    public long Edition { get; init; }

    /// <summary>Its run keeps nothing of earlier ones.</summary>
    public bool Forced { get; init; }

    /// <summary>Something has been imported since its run started.</summary>
    public bool Overtaken { get; init; }

    public long StreetStamp { get; init; }

    public Square Tile => new(TileRow, TileColumn, Square.TileSpan);

    public SupplyMoment Peak => new(StartedAt, AtPeak: true);

    public List<NetworkStamp> Networks => field ??= JsonSerializer.Deserialize<List<NetworkStamp>>(NetworksJson)!;

    /// <summary>Null where it is done already, or its run has been given up.</summary>
    public static Task<Piece?> FindOpenAsync(NpgsqlConnection connection, long id, CancellationToken cancellation) =>
        connection.FindAsync<Piece>(
            $"""
            SELECT piece.id, result_id, run_id, district, population, tile_row, tile_column, sources_out, started_at,
              run.edition, forced,
              run.networks AS networks_json, run.edition <> (SELECT edition FROM catalog) AS overtaken,
              ({StreetStore.StampQuery}) AS street_stamp
            FROM nightly_piece piece
            JOIN district_result result ON result.id = result_id
            JOIN nightly_run run ON run.id = run_id
            WHERE piece.id = @id AND NOT done AND run.finished_at IS NULL
            """,
            new { id },
            cancellation
        );
}
