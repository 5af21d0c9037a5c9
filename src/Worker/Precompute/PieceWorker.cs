using System.Data;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.Streets;
using HydrantDispatch.Worker.Platform;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>
/// Does one piece. Its rows and its being done are one transaction, so a piece that comes twice is stored once.
/// </summary>
internal sealed partial class PieceWorker(
    NpgsqlDataSource database,
    NetworkCache cache,
    StreetCache streetCache,
    Policies policies,
    ILogger<PieceWorker> log
)
{
    public async Task DoAsync(long pieceId, CancellationToken cancellation)
    {
        Piece? piece;
        PieceMap? map;
        await using (var connection = await database.OpenConnectionAsync(cancellation))
        {
            await using var snapshot = await connection.BeginTransactionAsync(
                IsolationLevel.RepeatableRead,
                cancellation
            );
            piece = await Piece.FindOpenAsync(connection, pieceId, cancellation);
            map = piece is { Overtaken: false }
                ? await PieceMap.ReadAsync(connection, piece, policies.For(piece.District), cancellation)
                : null;
        }

        if (piece is null)
        {
            return;
        }

        var (result, failure) = map is null ? default : await AnalyseAsync(piece, map, cancellation);
        await StoreAsync(piece, result, failure, cancellation);
    }

    private async Task<(PieceResult? Result, string? Failure)> AnalyseAsync(
        Piece piece,
        PieceMap map,
        CancellationToken cancellation
    )
    {
        var names = map.Sources.Select(source => source.Network).Concat(map.Pipes.Select(pipe => pipe.Network));
        var used = names.OfType<string>().ToHashSet();
        var peak = new SupplyMoment(piece.StartedAt, AtPeak: true);
        try
        {
            var stamps = piece.Networks.Where(stamp => used.Contains(stamp.Name));
            using var view = await NetworkView.OpenAsync(cache, stamps, peak, Timeout.InfiniteTimeSpan, cancellation);
            await view.WhenAllReady;

            bool IsUsable(string name) => view.States.GetValueOrDefault(name) is { Mains.State.Converged: true };
            if (used.FirstOrDefault(name => !IsUsable(name)) is { } unusable)
            {
                return (null, $"the model of network '{unusable}' cannot be loaded, or does not balance");
            }

            var streets = await streetCache.GetAsync(piece.StreetStamp).WaitAsync(cancellation);
            var analysis = new PieceAnalysis(piece, map, policies.For(piece.District), view, streets, cancellation);
            return (await IdleThread.RunAsync(analysis.Run), null);
        }
        catch (Exception error) when (error is not (OperationCanceledException or NpgsqlException))
        {
            LogFailed(log, error, piece.District);
            return (null, error.Message);
        }
    }

    private async Task StoreAsync(Piece piece, PieceResult? result, string? failure, CancellationToken cancellation)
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
                await StartAgainAsync(connection, piece.RunId, cancellation);
                break;
            default:
                await (result?.StoreAsync(connection, piece.ResultId, cancellation) ?? Task.CompletedTask);
                await connection.RunAsync(
                    "UPDATE nightly_piece SET done = true, failure = @failure WHERE id = @Id",
                    new { piece.Id, failure },
                    cancellation
                );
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
    private static async Task StartAgainAsync(NpgsqlConnection connection, long runId, CancellationToken cancellation)
    {
        var onlyDistrict = await connection.FindAsync<string>(
            "SELECT only_district FROM nightly_run WHERE id = @runId",
            new { runId },
            cancellation
        );

        long? successor;
        try
        {
            successor = await NightlyRun.StartAsync(connection, onlyDistrict, cancellation);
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

    [LoggerMessage(LogLevel.Error, "A piece of district {District} failed, so it keeps its previous result")]
    private static partial void LogFailed(ILogger log, Exception error, string district);
}
