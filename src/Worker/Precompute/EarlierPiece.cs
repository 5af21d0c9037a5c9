using System.Text.Json;
using HydrantDispatch.Worker.Catalog.PrePlans;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>The same tile in the district's latest finished result.</summary>
internal sealed record EarlierPiece(long ResultId, string InputsJson)
{
    /// <summary>Each row is copied whole, whatever its columns, but for the result that it belongs to.</summary>
    private const string CopyAll = """
        INSERT INTO rating SELECT copied.* FROM rating found, json_populate_record(found, @owner::json) copied
        WHERE (found.result_id, found.tile_row, found.tile_column) = (@ResultId, @TileRow, @TileColumn);

        INSERT INTO failing_pair SELECT copied.* FROM failing_pair found, json_populate_record(found, @owner::json) copied
        WHERE (found.result_id, found.tile_row, found.tile_column) = (@ResultId, @TileRow, @TileColumn);

        INSERT INTO main_finding SELECT copied.* FROM main_finding found, json_populate_record(found, @owner::json) copied
        WHERE (found.result_id, found.tile_row, found.tile_column) = (@ResultId, @TileRow, @TileColumn);

        INSERT INTO building_rating
        SELECT copied.* FROM building_rating found, json_populate_record(found, @owner::json) copied
        WHERE (found.result_id, found.tile_row, found.tile_column) = (@ResultId, @TileRow, @TileColumn);

        INSERT INTO preplan SELECT copied.* FROM preplan found, json_populate_record(found, @owner::json) copied
        WHERE found.result_id = @ResultId
          AND found.cell_row >= @TileRow * @span AND found.cell_row < (@TileRow + 1) * @span
          AND found.cell_column >= @TileColumn * @span AND found.cell_column < (@TileColumn + 1) * @span
        """;

    public PieceInputs Inputs => field ??= JsonSerializer.Deserialize<PieceInputs>(InputsJson)!;

    /// <summary>Null where there is none, or its inputs are not known.</summary>
    public static Task<EarlierPiece?> FindAsync(
        NpgsqlDataSource database,
        Piece piece,
        CancellationToken cancellation
    ) =>
        database.FindAsync<EarlierPiece>(
            """
            SELECT result_id, inputs::text AS inputs_json FROM nightly_piece
            WHERE result_id = (SELECT max(id) FROM district_result WHERE district = @District AND finished_at IS NOT NULL)
              AND tile_row = @TileRow AND tile_column = @TileColumn AND inputs IS NOT NULL
            """,
            new
            {
                piece.District,
                piece.TileRow,
                piece.TileColumn,
            },
            cancellation
        );

    /// <summary>Must be called in a transaction.</summary>
    /// <exception cref="InvalidOperationException">It has been pruned since it was found.</exception>
    public async Task CopyToAsync(NpgsqlConnection connection, Piece piece, CancellationToken cancellation)
    {
        var isStillThere = await connection.FindAsync<bool>(
            "SELECT true FROM district_result WHERE id = @ResultId FOR KEY SHARE",
            new { ResultId },
            cancellation
        );
        if (!isStillThere)
        {
            throw new InvalidOperationException($"result {ResultId} was pruned before its rows could be kept");
        }

        var values = new
        {
            ResultId,
            piece.TileRow,
            piece.TileColumn,
            span = Square.TileSpan,
            owner = JsonSerializer.Serialize(new { result_id = piece.ResultId }),
        };
        await connection.RunAsync(CopyAll, values, cancellation);
    }
}
