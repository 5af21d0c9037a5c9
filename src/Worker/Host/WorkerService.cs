using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.Streets;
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
    DatabaseWatch databaseWatch,
    BrokerWatch brokerWatch,
    Inbox inbox,
    NetworkCache networks,
    StreetCache streets,
    WarmUp warmUp,
    TimeProvider time,
    IEnumerable<RecurringJob> jobs,
    ILogger<WorkerService> log
) : BackgroundService
{
    /// <summary>After this, an unverified answer is better than none.</summary>
    private static readonly TimeSpan LongestLoad = TimeSpan.FromSeconds(20);

    /// <summary>After this, an answer by straight lines is.</summary>
    private static readonly TimeSpan LongestStreetLoad = TimeSpan.FromSeconds(2);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken);

        // The queues are made at once, so that fires sent while the database is away can wait there.
        List<Task> parts = [brokerWatch.RunAsync(ending.Token)];
        try
        {
            await PrepareAsync(ending.Token);
            parts.Add(databaseWatch.RunAsync(ending.Token));
            parts.Add(inbox.RunAsync(ending.Token));
            parts.AddRange(jobs.Select(job => RepeatAsync(job, ending.Token)));

            // None ends by itself, and a worker that has lost a part had better be started again.
            await await Task.WhenAny(parts);
        }
        finally
        {
            await ending.CancelAsync();
            await Task.WhenAll(parts).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task PrepareAsync(CancellationToken stopping)
    {
        string? trouble = null;
        while (true)
        {
            try
            {
                await Migrator.RunAsync(settings, stopping);
                databaseWatch.Note(null);
                var failures = await CatalogUpgrade.RunAsync(database, stopping);
                failures.ForEach(failure => LogTrouble(log, null, "upgrading the catalog", failure));
                schema.IsReady = true;
                var loading = networks.LoadAllAsync(time.GetUtcNow(), stopping);
                var streetsLoading = Task.WhenAny(streets.LoadAsync(stopping), Task.Delay(LongestStreetLoad, stopping));
                await Task.WhenAny(loading, Task.Delay(LongestLoad, stopping));
                await streetsLoading;
                await warmUp.RunAsync(stopping);
                return;
            }
            catch (NpgsqlException error) when (!stopping.IsCancellationRequested)
            {
                databaseWatch.Note(error.Message);
                databaseWatch.ForgetServers();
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
            var databaseLost = await databaseWatch.WhenUsableAsync(stopping);
            try
            {
                using var ending = CancellationTokenSource.CreateLinkedTokenSource(databaseLost, stopping);
                await Abandonable.RunAsync(job.Round, ending.Token);
                trouble = null;
            }
            catch (OperationCanceledException) when (databaseLost.IsCancellationRequested)
            {
                continue;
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
