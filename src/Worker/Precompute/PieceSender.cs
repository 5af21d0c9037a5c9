using System.Text.Json;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>Hands a run's pieces out to the workers, through the broker.</summary>
internal sealed class PieceSender(NpgsqlDataSource database, Publisher publisher)
{
    /// <summary>Between workers only, and no part of the contract.</summary>
    public const string Exchange = "hydrant-dispatch.nightly-piece";

    public static long ReadPieceId(Fields fields) => (long)(fields.Number("pieceId", 1, long.MaxValue) ?? 0);

    /// <summary>A piece that is not done after an hour is sent again, in case the queue lost it.</summary>
    public async Task SendDueAsync(CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        var ids = await connection.ListAsync<long>(
            """
            UPDATE nightly_piece SET sent_at = now() WHERE id IN (
              SELECT piece.id
              FROM nightly_run run
              JOIN district_result result ON run_id = run.id
              JOIN nightly_piece piece ON result_id = result.id
              WHERE run.finished_at IS NULL AND NOT done AND coalesce(sent_at < now() - interval '1 hour', true)
              ORDER BY piece.id LIMIT 500 FOR UPDATE OF piece SKIP LOCKED)
            RETURNING id
            """,
            null,
            cancellation
        );
        foreach (var pieceId in ids.Order())
        {
            var body = JsonSerializer.SerializeToUtf8Bytes(new { pieceId });
            await publisher.PublishAsync(Exchange, body, null, cancellation);
        }

        await transaction.CommitAsync(cancellation);
    }
}
