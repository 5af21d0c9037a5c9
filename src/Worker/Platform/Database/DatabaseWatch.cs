using System.Diagnostics;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Database;

/// <summary>
/// Proves each second that this worker can commit a write. When it cannot, everything that uses the database is called
/// off at once, without waiting for timeouts of its own, and the primary is looked for anew.
/// </summary>
internal sealed partial class DatabaseWatch(NpgsqlDataSource database, ILogger<DatabaseWatch> log)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan UsualPatience = TimeSpan.FromSeconds(5);

    /// <summary>Enough to get past several silent hosts to the primary.</summary>
    private static readonly TimeSpan LongestPatience = TimeSpan.FromSeconds(20);

    /// <summary>The planning lock is held for milliseconds, and for this long only by something amiss.</summary>
    private static readonly TimeSpan LongHolding = TimeSpan.FromSeconds(3);

    private readonly Stopwatch _held = new();
    private volatile TaskCompletionSource<CancellationToken> _usable = NotYet();
    private PlanningLockHolder? _holder;
    private TimeSpan _patience = UsualPatience;

    public bool IsUsable => _usable.Task.IsCompleted;

    /// <summary>Why the database was last found unusable. Null once it is usable, and before the first try.</summary>
    public string? Failure { get; private set; }

    /// <summary>The process of the database that has been holding up every fire for some seconds, if one has.</summary>
    public int? Obstacle { get; private set; }

    /// <summary>Waits until the database is usable.</summary>
    /// <returns>A token that is cancelled when it no longer is.</returns>
    public Task<CancellationToken> WhenUsableAsync(CancellationToken cancellation) =>
        _usable.Task.WaitAsync(cancellation);

    public async Task RunAsync(CancellationToken stopping)
    {
        while (true)
        {
            while (!await ProbeAsync(LongestPatience, stopping))
            {
                ForgetServers();
                await Task.Delay(Interval / 2, stopping);
            }

            var lost = new CancellationTokenSource();
            _usable.SetResult(lost.Token);
            do
            {
                await Task.Delay(Interval, stopping);
            } while (await ProbeAsync(_patience, stopping));

            _usable = NotYet();
            await lost.CancelAsync();
            ForgetServers();
        }
    }

    /// <param name="failure">Null where there was none.</param>
    public void Note(string? failure)
    {
        if (failure != Failure)
        {
            LogState(log, failure is null ? LogLevel.Information : LogLevel.Warning, failure ?? "usable again");
        }

        Failure = failure;
    }

    /// <summary>Pooled connections may lead to a server that is gone, and another may be the primary by now.</summary>
    public void ForgetServers()
    {
        database.Clear();
        (database as NpgsqlMultiHostDataSource)?.ClearDatabaseStates();
    }

    private static TaskCompletionSource<CancellationToken> NotYet() =>
        new(TaskCreationOptions.RunContinuationsAsynchronously);

    private async Task<bool> ProbeAsync(TimeSpan patience, CancellationToken stopping)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        timeout.CancelAfter(patience);
        var started = Stopwatch.GetTimestamp();
        try
        {
            await Abandonable.RunAsync(LookAtLockAsync, timeout.Token);
            await Abandonable.RunAsync(database.ProveWritableAsync, timeout.Token);
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            Note(timeout.IsCancellationRequested ? "no answer in time" : error.Message);
            return false;
        }

        // A database that is slow but answers must not be given up again and again.
        var ample = 3 * Stopwatch.GetElapsedTime(started);
        _patience = TimeSpan.FromTicks(Math.Clamp(ample.Ticks, UsualPatience.Ticks, LongestPatience.Ticks));
        Note(null);
        return true;
    }

    private async Task LookAtLockAsync(CancellationToken cancellation)
    {
        var holder = await PlanningLockHolder.FindOrEvictAsync(database, cancellation);
        if (holder is { WasEvicted: true })
        {
            LogEvicted(log, holder.Pid);
        }

        if (holder != _holder)
        {
            _held.Restart();
            _holder = holder;
        }

        Obstacle = _held.Elapsed > LongHolding ? holder?.Pid : null;
    }

    [LoggerMessage("PostgreSQL: {State}")]
    private static partial void LogState(ILogger log, LogLevel level, string state);

    [LoggerMessage(LogLevel.Warning, "Ended database process {Pid}, whose client had stalled with the planning lock")]
    private static partial void LogEvicted(ILogger log, int pid);
}
