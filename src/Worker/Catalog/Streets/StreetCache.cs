using System.Diagnostics;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Platform.Database;
using NetTopologySuite.Geometries;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Streets;

/// <summary>
/// This worker's copy of all streets. PostgreSQL is the truth, and its <see cref="StreetStore.StampQuery"/> says when
/// to load them again.
/// </summary>
internal sealed partial class StreetCache(NpgsqlDataSource database, ILogger<StreetCache> log) : IDisposable
{
    /// <summary>
    /// A small town's streets load within this, so a fire that comes on the heels of their import has them.
    /// </summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(100);

    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(10);

    private readonly Lock _gate = new();
    private readonly CancellationTokenSource _stopping = new();
    private Copy _latest = Copy.None;

    /// <summary>The streets of that stamp or a later one, however long they take. Null where there are none.</summary>
    public Task<StreetNetwork?> GetAsync(long stamp) => Find(stamp).Loading;

    /// <summary>
    /// The same if they are ready, else those that were loaded before them, else null. It never fails, and waits only
    /// for a load that has just begun.
    /// </summary>
    public async Task<StreetNetwork?> AtHandAsync(long stamp)
    {
        var copy = Find(stamp);
        var patience = Grace - copy.Age;
        if (patience > TimeSpan.Zero)
        {
            Task loaded = copy.Loading.WaitAsync(patience);
            await loaded.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return copy.Best;
    }

    /// <summary>Returns once the stored streets are loaded, or have failed to be.</summary>
    public async Task LoadAsync(CancellationToken cancellation)
    {
        Task loaded = GetAsync(await database.FindAsync<long>(StreetStore.StampQuery, null, cancellation));
        await loaded.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose() => _stopping.Cancel();

    private Copy Find(long stamp)
    {
        lock (_gate)
        {
            var isRetryDue = _latest.Loading.IsFaulted && _latest.Age > RetryInterval;
            if (stamp == 0)
            {
                _latest = Copy.None;
            }
            else if (stamp > _latest.Stamp || isRetryDue)
            {
                _latest = new Copy(stamp, Task.Run(() => ReadAsync(_stopping.Token)), _latest.Best);
            }
            else if (_latest is { Loading.IsCompletedSuccessfully: true, Earlier: not null })
            {
                _latest = _latest with { Earlier = null };
            }

            return _latest;
        }
    }

    private async Task<StreetNetwork?> ReadAsync(CancellationToken cancellation)
    {
        try
        {
            List<Way> ways;
            await using (var connection = await database.OpenConnectionAsync(cancellation))
            {
                ways = await StreetStore.ReadAsync(connection, new Envelope(-180, 180, -90, 90), cancellation);
            }

            var streets = await Task.Factory.StartNew(
                () => new StreetNetwork(ways),
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            LogLoaded(log, ways.Count);
            return streets;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            LogFailed(log, error);
            throw;
        }
    }

    [LoggerMessage(LogLevel.Information, "Loaded the streets, in {Ways} ways")]
    private static partial void LogLoaded(ILogger log, int ways);

    [LoggerMessage(LogLevel.Error, "The streets cannot be loaded; fires get the earlier ones, or straight lines")]
    private static partial void LogFailed(ILogger log, Exception error);

    /// <param name="Earlier">What serves until it is loaded.</param>
    private sealed record Copy(long Stamp, Task<StreetNetwork?> Loading, StreetNetwork? Earlier)
    {
        private readonly long _begunAt = Stopwatch.GetTimestamp();

        public static Copy None { get; } = new(0, Task.FromResult<StreetNetwork?>(null), null);

        public TimeSpan Age => Stopwatch.GetElapsedTime(_begunAt);

        public StreetNetwork? Best => Loading.IsCompletedSuccessfully ? Loading.Result : Earlier;
    }
}
