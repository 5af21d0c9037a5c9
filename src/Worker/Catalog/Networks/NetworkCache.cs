using System.Data;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Networks;

/// <summary>This worker's copy of each network. PostgreSQL is the truth, and a copy is found only by its generation.</summary>
internal sealed partial class NetworkCache(NpgsqlDataSource database, ILogger<NetworkCache> log) : IDisposable
{
    private readonly Dictionary<string, (long Generation, Task<LoadedNetwork?> Loading)> _copies = [];
    private readonly CancellationTokenSource _stopping = new();

    /// <summary>
    /// Starts loading the network if need be, on a thread of its own. The result is null where the model
    /// cannot be loaded, or has been replaced meanwhile. A failure of the database is tried again at the next call.
    /// </summary>
    public Task<LoadedNetwork?> GetAsync(NetworkStamp stamp)
    {
        lock (_copies)
        {
            if (
                !_copies.TryGetValue(stamp.Name, out var copy)
                || copy.Generation < stamp.Generation
                || copy.Loading.IsFaulted
            )
            {
                _copies[stamp.Name] = copy = (stamp.Generation, Task.Run(() => LoadAsync(stamp, _stopping.Token)));
            }

            return copy.Generation == stamp.Generation ? copy.Loading : Task.FromResult<LoadedNetwork?>(null);
        }
    }

    public async Task LoadAllAsync(CancellationToken cancellation)
    {
        List<NetworkStamp> stamps;
        await using (var connection = await database.OpenConnectionAsync(cancellation))
        {
            stamps = await NetworkStamp.ListAsync(connection, cancellation);
        }

        await Task.WhenAll(stamps.Select(GetAsync)).WaitAsync(cancellation);
    }

    public void Dispose() => _stopping.Cancel();

    private async Task<LoadedNetwork?> LoadAsync(NetworkStamp stamp, CancellationToken cancellation)
    {
        StoredModel? model;
        List<HydrantTap> taps;
        await using (var connection = await database.OpenConnectionAsync(cancellation))
        {
            await using var snapshot = await connection.BeginTransactionAsync(
                IsolationLevel.RepeatableRead,
                cancellation
            );
            var which = new { stamp.Name, stamp.Generation };
            model = await connection.FindAsync<StoredModel>(
                "SELECT inp, duration_s FROM network JOIN network_version USING (name, version) WHERE name = @Name AND generation = @Generation",
                which,
                cancellation
            );
            taps = await connection.ListAsync<HydrantTap>(
                "SELECT id, tap_junction, tap_pipe, tap_fraction FROM source WHERE network = @Name ORDER BY id",
                which,
                cancellation
            );
        }

        try
        {
            var loaded = model is null
                ? null
                : await Task.Factory.StartNew(
                    () => new LoadedNetwork(model.Read(), taps, cancellation),
                    cancellation,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                );
            LogLoaded(log, stamp.Name, stamp.Version, taps.Count);
            return loaded;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            LogUnloadable(log, error, stamp.Name, stamp.Version);
            return null;
        }
    }

    [LoggerMessage(LogLevel.Information, "Loaded network {Network} version {Version} with {Hydrants} hydrants")]
    private static partial void LogLoaded(ILogger log, string network, int version, int hydrants);

    [LoggerMessage(
        LogLevel.Error,
        "Network {Network} version {Version} cannot be loaded; its fires will be answered as unverified"
    )]
    private static partial void LogUnloadable(ILogger log, Exception error, string network, int version);

    private sealed record StoredModel(string Inp, long? DurationS)
    {
        public Network Read()
        {
            var network = InpReader.Read(Inp).Network;
            return network with { Timing = network.Timing with { DurationS = DurationS ?? network.Timing.DurationS } };
        }
    }
}
