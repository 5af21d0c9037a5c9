using System.Text.Json;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Platform;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Messaging;
using HydrantDispatch.Worker.Precompute;
using Npgsql;

namespace HydrantDispatch.Worker.Host;

internal static class PrecomputeServices
{
    /// <summary>Between workers only, and no part of the contract.</summary>
    private const string Exchange = "hydrant-dispatch.nightly-piece";

    /// <summary>Keeps the pieces' connections well within the pool that live fires share.</summary>
    private const int MostAtOnce = 32;

    public static IServiceCollection AddPrecompute(this IServiceCollection services, IConfiguration settings) =>
        services
            .AddSingleton<PieceWorker>()
            .AddSingleton(provider => new NightlySchedule(
                provider.GetRequiredService<NpgsqlDataSource>(),
                Settings.Bind<NightlyOptions>(settings.GetSection("Nightly")),
                provider.GetRequiredService<Policies>().TimeZone
            ))
            .AddSingleton(provider =>
                Subscription.To(
                    Exchange,
                    fields => (long)(fields.Number("pieceId", 1, long.MaxValue) ?? 0),
                    provider.GetRequiredService<PieceWorker>().DoAsync,
                    Math.Min(Environment.ProcessorCount, MostAtOnce)
                )
            )
            .AddSingleton(provider =>
            {
                var (schedule, time) = (
                    provider.GetRequiredService<NightlySchedule>(),
                    provider.GetRequiredService<TimeProvider>()
                );
                return new RecurringJob(
                    "starting the nightly run",
                    cancellation => schedule.StartIfDueAsync(time.GetUtcNow(), cancellation),
                    RecurringJob.Every(TimeSpan.FromSeconds(5))
                );
            })
            .AddSingleton(provider => new RecurringJob(
                "pruning nightly runs",
                provider.GetRequiredService<NightlySchedule>().PruneAsync,
                RecurringJob.Every(TimeSpan.FromMinutes(1))
            ))
            .AddSingleton(provider => new RecurringJob(
                "handing out nightly pieces",
                cancellation =>
                    HandOutAsync(
                        provider.GetRequiredService<NpgsqlDataSource>(),
                        provider.GetRequiredService<Publisher>(),
                        cancellation
                    ),
                RecurringJob.Every(TimeSpan.FromSeconds(1))
            ));

    /// <summary>Publishes the pieces that have not been sent, and after an hour those that are still not done, in case the queue lost them.</summary>
    private static async Task HandOutAsync(
        NpgsqlDataSource database,
        Publisher publisher,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        var ids = await connection.ListAsync<long>(
            """
            UPDATE nightly_piece SET sent_at = now() WHERE id IN (
              SELECT piece.id FROM nightly_run run JOIN district_result result ON run_id = run.id JOIN nightly_piece piece ON result_id = result.id
              WHERE run.finished_at IS NULL AND NOT done AND coalesce(sent_at < now() - interval '1 hour', true)
              ORDER BY piece.id LIMIT 500 FOR UPDATE OF piece SKIP LOCKED)
            RETURNING id
            """,
            null,
            cancellation
        );
        foreach (var pieceId in ids.Order())
        {
            await publisher.PublishAsync(
                Exchange,
                JsonSerializer.SerializeToUtf8Bytes(new { pieceId }),
                null,
                cancellation
            );
        }

        await transaction.CommitAsync(cancellation);
    }
}
