using System.Data;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Solver.Supply;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Networks;

/// <summary>A network's state at some moment, with the copy that it came from.</summary>
internal sealed record SolvedNetwork(LoadedNetwork Loaded, HydraulicState State);

/// <summary>
/// This worker's copy of each network. PostgreSQL is the truth, and a copy is found only by its generation.
/// </summary>
internal sealed partial class NetworkCache(NpgsqlDataSource database, Policies policies, ILogger<NetworkCache> log)
    : IDisposable
{
    private readonly Dictionary<string, Copy> _copies = [];
    private readonly CancellationTokenSource _stopping = new();
    private readonly Dictionary<string, Task> _catchingUp = [];

    /// <summary>
    /// Loads the network if need be, and finds its state. The result is null where the model cannot be used, or has
    /// been replaced meanwhile. A failure of the database is tried again at the next call.
    /// </summary>
    public async Task<SolvedNetwork?> SolveAsync(NetworkStamp stamp, SupplyMoment moment)
    {
        if (await GetAsync(stamp) is not { } loaded)
        {
            return null;
        }

        try
        {
            return new SolvedNetwork(loaded, await loaded.StateAsync(stamp, moment, _stopping.Token));
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            LogUnusable(log, error, stamp.Name, stamp.Version);
            return null;
        }
    }

    /// <summary>The copy alone, which is loaded on a thread of its own if need be.</summary>
    public Task<LoadedNetwork?> GetAsync(NetworkStamp stamp)
    {
        lock (_copies)
        {
            var copy = _copies.GetValueOrDefault(stamp.Name);
            if (copy is null || copy.Generation < stamp.Generation || copy.Loading.IsFaulted)
            {
                copy = new Copy(stamp.Generation, Task.Run(() => LoadAsync(stamp, _stopping.Token)));
                _copies[stamp.Name] = copy;
            }

            return copy.Generation == stamp.Generation ? copy.Loading : Task.FromResult<LoadedNetwork?>(null);
        }
    }

    public async Task LoadAllAsync(DateTimeOffset now, CancellationToken cancellation)
    {
        List<NetworkStamp> stamps;
        await using (var connection = await database.OpenConnectionAsync(cancellation))
        {
            stamps = await NetworkStamp.ListAsync(connection, cancellation);
        }

        await Task.WhenAll(stamps.Select(stamp => SolveAsync(stamp, new SupplyMoment(now)))).WaitAsync(cancellation);
    }

    /// <summary>
    /// Starts loading networks, or running them on to the present, so that no fire has to wait for that.
    /// </summary>
    public void CatchUp(IEnumerable<NetworkStamp> stamps, DateTimeOffset now)
    {
        lock (_catchingUp)
        {
            foreach (
                var stamp in stamps.Where(stamp => _catchingUp.GetValueOrDefault(stamp.Name)?.IsCompleted != false)
            )
            {
                _catchingUp[stamp.Name] = SolveAsync(stamp, new SupplyMoment(now));
            }
        }
    }

    public void Dispose() => _stopping.Cancel();

    private async Task<LoadedNetwork?> LoadAsync(NetworkStamp stamp, CancellationToken cancellation)
    {
        if (await ReadAsync(stamp, cancellation) is not { } stored)
        {
            return null;
        }

        try
        {
            var loaded = await Task.Factory.StartNew(
                () => Build(stored, cancellation),
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            LogLoaded(log, stamp.Name, stamp.Version, stored.Taps.Count);
            return loaded;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            LogUnusable(log, error, stamp.Name, stamp.Version);
            return null;
        }
    }

    private async Task<StoredNetwork?> ReadAsync(NetworkStamp stamp, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var snapshot = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
        var which = new { stamp.Name, stamp.Generation };
        var model = await connection.FindAsync<StoredModel>(
            """
            SELECT inp, duration_s, starts_on, calibrated_at, margins::text, branch_loss_m
            FROM network JOIN network_version USING (name, version)
            WHERE name = @Name AND generation = @Generation
            """,
            which,
            cancellation
        );
        var taps = await connection.ListAsync<HydrantTap>(
            """
            SELECT id, tap_junction, tap_pipe, tap_fraction FROM source WHERE network = @Name
            UNION ALL
            SELECT id, NULL, assumed_pipe, assumed_fraction FROM source
            WHERE network IS NULL AND assumed_network = @Name
            ORDER BY id
            """,
            which,
            cancellation
        );
        var junctions = await connection.ListAsync<(string Id, double Lat, double Lon)>(
            "SELECT id, ST_Y(location), ST_X(location) FROM junction WHERE network = @Name AND location IS NOT NULL",
            which,
            cancellation
        );
        var buildings = await connection.ListAsync<TappedBuilding>(
            """
            SELECT id, name, required_head_m, tap_pipe, tap_fraction FROM building WHERE network = @Name ORDER BY id
            """,
            which,
            cancellation
        );
        var places = junctions.ToDictionary(one => one.Id, one => new GeoPoint(one.Lat, one.Lon));
        return model is null ? null : new StoredNetwork(model, taps, places, buildings);
    }

    private static ProtectedBuilding[] Place(List<TappedBuilding> buildings, TappedNetwork tapped)
    {
        // An earlier release imports a model without tapping buildings again, which must not cost fires that model.
        var onPipes = buildings.FindAll(one =>
            tapped.LinkOfId.TryGetValue(one.TapPipe, out var link) && tapped.Untapped.Links[link] is Pipe
        );
        var points = onPipes.ConvertAll(one => new PipePoint(tapped.LinkOfId[one.TapPipe], one.TapFraction));
        var gauges = Gauge.AllOn(tapped, points);
        return
        [
            .. onPipes.Zip(gauges, (one, gauge) => new ProtectedBuilding(one.Id, one.Name, one.RequiredHeadM, gauge)),
        ];
    }

    private LoadedNetwork Build(StoredNetwork stored, CancellationToken cancellation)
    {
        var (model, taps, places, buildings) = stored;
        var network = ModelInUse.Parse(model.Inp, model.DurationS);
        var tapped = new TappedNetwork(network, taps);
        var usual = new UsualSupply(tapped.Network, policies.TimeZone, (DayOfWeek?)model.StartsOn, cancellation);
        var terrain = new Terrain(network, junction => places.GetValueOrDefault(junction.Id));
        var calibration = model is { CalibratedAt: { } at, Margins: { } json }
            ? new CalibrationInUse(at, PressureMargins.FromJson(json, tapped.Network), model.BranchLossM)
            : null;
        return new LoadedNetwork(tapped, usual, terrain, calibration) { Buildings = Place(buildings, tapped) };
    }

    [LoggerMessage(LogLevel.Information, "Loaded network {Network} version {Version} with {Hydrants} hydrants")]
    private static partial void LogLoaded(ILogger log, string network, int version, int hydrants);

    [LoggerMessage(
        LogLevel.Error,
        "Network {Network} version {Version} cannot be loaded or run; its fires will be answered as unverified"
    )]
    private static partial void LogUnusable(ILogger log, Exception error, string network, int version);

    private sealed record Copy(long Generation, Task<LoadedNetwork?> Loading);

    private sealed record StoredNetwork(
        StoredModel Model,
        List<HydrantTap> Taps,
        Dictionary<string, GeoPoint> Places,
        List<TappedBuilding> Buildings
    );

    private sealed record TappedBuilding(
        string Id,
        string? Name,
        double RequiredHeadM,
        string TapPipe,
        double TapFraction
    );

    private sealed record StoredModel(
        string Inp,
        long? DurationS,
        short? StartsOn,
        DateTime? CalibratedAt,
        string? Margins,
        double? BranchLossM
    );
}
