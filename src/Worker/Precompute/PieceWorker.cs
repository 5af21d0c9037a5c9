using System.Text.Json;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>
/// Does one piece. Its rows and its being done are one transaction, so a piece that comes twice is stored once.
/// </summary>
internal sealed partial class PieceWorker(NpgsqlDataSource database, PieceSolver solver, ILogger<PieceWorker> log)
{
    public async Task DoAsync(long pieceId, CancellationToken cancellation)
    {
        Piece? piece;
        await using (var connection = await database.OpenConnectionAsync(cancellation))
        {
            piece = await Piece.FindOpenAsync(connection, pieceId, cancellation);
        }

        if (piece is not null)
        {
            var outcome = piece.Overtaken ? new PieceOutcome() : await solver.SolveAsync(piece, cancellation);
            await StoreAsync(piece, outcome, cancellation);
        }
    }

    private static async Task StoreRowsAsync(
        NpgsqlConnection connection,
        Piece piece,
        PieceOutcome outcome,
        CancellationToken cancellation
    )
    {
        if (outcome.Result is { } result)
        {
            await result.StoreAsync(connection, piece, cancellation);
        }
        else if (outcome.Kept is { } earlier)
        {
            await earlier.CopyToAsync(connection, piece, cancellation);
        }

        await connection.RunAsync(
            "UPDATE nightly_piece SET done = true, failure = @Failure, inputs = @inputs::jsonb, kept = @kept WHERE id = @Id",
            new
            {
                piece.Id,
                outcome.Failure,
                inputs = outcome.Inputs is null ? null : JsonSerializer.Serialize(outcome.Inputs),
                kept = outcome.Kept is not null,
            },
            cancellation
        );
    }

    private async Task StoreAsync(Piece piece, PieceOutcome outcome, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);

        // Pieces of a run store one at a time, so exactly one finds itself the last.
        await connection.RunAsync(
            "SELECT FROM nightly_run WHERE id = @RunId FOR NO KEY UPDATE",
            new { piece.RunId },
            cancellation
        );
        switch (await Piece.FindOpenAsync(connection, piece.Id, cancellation))
        {
            case null:
                return;
            case { Overtaken: true }:
                await StartAgainAsync(connection, piece, cancellation);
                break;
            default:
                await StoreRowsAsync(connection, piece, outcome, cancellation);
                await FinishIfLastAsync(connection, piece, cancellation);
                break;
        }

        await transaction.CommitAsync(cancellation);
    }

    private async Task FinishIfLastAsync(NpgsqlConnection connection, Piece piece, CancellationToken cancellation)
    {
        var ids = new { piece.ResultId, piece.RunId };
        var isDistrictDone = await connection.FindAsync<bool>(
            "SELECT bool_and(done AND failure IS NULL) FROM nightly_piece WHERE result_id = @ResultId",
            ids,
            cancellation
        );
        if (isDistrictDone)
        {
            await DistrictSummary.FinishAsync(connection, piece.ResultId, piece.Population, cancellation);
        }

        var finished = await connection.RunAsync(
            """
            UPDATE nightly_run SET finished_at = now()
            WHERE id = @RunId AND NOT EXISTS (
              SELECT FROM nightly_piece JOIN district_result result ON result.id = result_id
              WHERE run_id = @RunId AND NOT done)
            """,
            ids,
            cancellation
        );
        if (finished > 0)
        {
            LogFinished(log, piece.RunId);
        }
    }

    /// <summary>A district must not be rated half on one model and half on another.</summary>
    private static async Task StartAgainAsync(NpgsqlConnection connection, Piece piece, CancellationToken cancellation)
    {
        var runId = piece.RunId;
        var onlyDistrict = await connection.FindAsync<string>(
            "SELECT only_district FROM nightly_run WHERE id = @runId",
            new { runId },
            cancellation
        );

        long? successor;
        try
        {
            successor = await NightlyRun.StartAsync(connection, onlyDistrict, piece.Forced, cancellation);
        }
        catch (UserException)
        {
            // The import removed the one district that was wanted.
            successor = null;
        }

        await connection.RunAsync(
            "UPDATE nightly_run SET finished_at = now(), replaced_by = @successor WHERE id = @runId",
            new { runId, successor },
            cancellation
        );
    }

    [LoggerMessage(LogLevel.Information, "Nightly run {Run} is finished")]
    private static partial void LogFinished(ILogger log, long run);
}
