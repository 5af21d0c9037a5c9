using HydrantDispatch.Worker.Cli;
using HydrantDispatch.Worker.Database;
using HydrantDispatch.Worker.Incidents;
using HydrantDispatch.Worker.Messaging;
using HydrantDispatch.Worker.Networks;

namespace HydrantDispatch.Worker.Hosting;

/// <summary>The worker's life: wait for the database, load the networks, warm up, and then consume and do chores until stopped.</summary>
internal sealed partial class WorkerService(
    IConfiguration settings, Inbox inbox, NetworkCache networks, WarmUp warmUp, IEnumerable<Chore> chores, ILogger<WorkerService> log) : BackgroundService
{
    /// <summary>After this, an unverified answer is better than none.</summary>
    private static readonly TimeSpan LongestLoad = TimeSpan.FromSeconds(20);

    /// <summary>Until this is true, nothing may use the connection pool.</summary>
    public bool SchemaIsReady { get; private set; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await Task.WhenAll(PrepareAsync(stoppingToken), DeclareEarlyAsync(stoppingToken));
        await Task.WhenAll(chores.Select(chore => RepeatAsync(chore, stoppingToken)).Append(inbox.RunAsync(stoppingToken)));
    }

    /// <summary>Fires sent while the database is away can then wait in their queue. The inbox tries again, and says what is wrong.</summary>
    private async Task DeclareEarlyAsync(CancellationToken stopping) => await inbox.DeclareAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task PrepareAsync(CancellationToken stopping)
    {
        for (string? trouble = null; ; await Task.Delay(TimeSpan.FromSeconds(0.5 + Random.Shared.NextDouble()), stopping))
        {
            try
            {
                await Postgres.MigrateAsync(settings, stopping);
                SchemaIsReady = true;
                await Task.WhenAny(networks.LoadAllAsync(stopping), Task.Delay(LongestLoad, stopping));
                await warmUp.RunAsync(stopping);
                return;
            }
            catch (Exception error) when (error is not UserException && !stopping.IsCancellationRequested)
            {
                trouble = Note("preparing the database", error, trouble);
            }
        }
    }

    private async Task RepeatAsync(Chore chore, CancellationToken stopping)
    {
        for (string? trouble = null; ; await chore.Pause(stopping))
        {
            try
            {
                await chore.Round(stopping);
                trouble = null;
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                trouble = Note(chore.Name, error, trouble);
            }
        }
    }

    /// <summary>Logs a trouble once, not at every try; and with its stack only where it is not a server's absence.</summary>
    private string Note(string doing, Exception error, string? last)
    {
        if (error.Message != last)
        {
            LogTrouble(log, error is IOException or Npgsql.NpgsqlException ? null : error, doing, error.Message);
        }

        return error.Message;
    }

    [LoggerMessage(LogLevel.Warning, "Trouble {Doing}: {Cause}")]
    private static partial void LogTrouble(ILogger log, Exception? error, string doing, string cause);
}
