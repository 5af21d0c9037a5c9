using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Incidents;
using HydrantDispatch.Worker.Platform;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Worker.Host;

/// <summary>
/// The worker's life: wait for the database, load the networks, warm up, and then consume and do its recurring jobs
/// until stopped.
/// </summary>
internal sealed partial class WorkerService(
    IConfiguration settings,
    NpgsqlDataSource database,
    SchemaState schema,
    Inbox inbox,
    NetworkCache networks,
    WarmUp warmUp,
    TimeProvider time,
    IEnumerable<RecurringJob> jobs,
    ILogger<WorkerService> log
) : BackgroundService
{
    /// <summary>After this, an unverified answer is better than none.</summary>
    private static readonly TimeSpan LongestLoad = TimeSpan.FromSeconds(20);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await Task.WhenAll(PrepareAsync(stoppingToken), DeclareEarlyAsync(stoppingToken));
        await Task.WhenAll(jobs.Select(job => RepeatAsync(job, stoppingToken)).Append(inbox.RunAsync(stoppingToken)));
    }

    /// <summary>
    /// Fires sent while the database is away can then wait in their queue. The inbox tries again, and says what is
    /// wrong.
    /// </summary>
    private async Task DeclareEarlyAsync(CancellationToken stopping) =>
        await inbox.DeclareAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task PrepareAsync(CancellationToken stopping)
    {
        string? trouble = null;
        while (true)
        {
            try
            {
                await Postgres.MigrateAsync(settings, stopping);
                var failures = await CatalogUpgrade.RunAsync(database, stopping);
                failures.ForEach(failure => LogTrouble(log, null, "upgrading the catalog", failure));
                schema.IsReady = true;
                var loading = networks.LoadAllAsync(time.GetUtcNow(), stopping);
                await Task.WhenAny(loading, Task.Delay(LongestLoad, stopping));
                await warmUp.RunAsync(stopping);
                return;
            }
            catch (Exception error) when (error is not UserException && !stopping.IsCancellationRequested)
            {
                trouble = Note("preparing the database", error, trouble);
            }

            await Task.Delay(TimeSpan.FromSeconds(0.5 + Random.Shared.NextDouble()), stopping);
        }
    }

    private async Task RepeatAsync(RecurringJob job, CancellationToken stopping)
    {
        string? trouble = null;
        while (true)
        {
            try
            {
                await job.Round(stopping);
                trouble = null;
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                trouble = Note(job.Name, error, trouble);
            }

            await job.Pause(stopping);
        }
    }

    /// <summary>
    /// Logs a trouble once, not at every try; and with its stack only where it is not a server's absence.
    /// </summary>
    private string Note(string doing, Exception error, string? last)
    {
        if (error.Message != last)
        {
            LogTrouble(log, error is IOException or NpgsqlException ? null : error, doing, error.Message);
        }

        return error.Message;
    }

    [LoggerMessage(LogLevel.Warning, "Trouble {Doing}: {Cause}")]
    private static partial void LogTrouble(ILogger log, Exception? error, string doing, string cause);
}
