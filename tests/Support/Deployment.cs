using System.Diagnostics;
using Dapper;
using HydrantDispatch.Contracts;
using HydrantDispatch.Samples;
using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Files;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Tests.Support;

/// <summary>
/// The whole service on a database and a virtual host that nothing else uses, with a dispatch system connected.
/// </summary>
internal sealed class Deployment : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private readonly IAsyncDisposable[] _owned;
    private NpgsqlDataSource _database;

    private Deployment(string postgres, string rabbitMq, IAsyncDisposable[] owned, (string, string)[] settings)
    {
        (Postgres, RabbitMq, _database, _owned) = (postgres, rabbitMq, NpgsqlDataSource.Create(postgres), owned);
        Cli = new Cli([
            (Servers.PostgresSetting, postgres),
            (Servers.RabbitMqSetting, rabbitMq),
            ("Nightly__Schedule", "off"),
            .. settings,
        ]);
        Client = new DispatchClient(Broker.ReadAddress(rabbitMq)[0].OriginalString);
    }

    public string Postgres { get; }

    public string RabbitMq { get; }

    public Cli Cli { get; }

    public DispatchClient Client { get; }

    public List<RunningWorker> Workers { get; } = [];

    public static async Task<Deployment> CreateAsync(params (string, string)[] settings) =>
        await AroundAsync(await TestDatabase.CreateMigratedAsync(), settings);

    /// <summary>On that database, which it drops on disposal.</summary>
    public static async Task<Deployment> AroundAsync(TestDatabase database, params (string, string)[] settings)
    {
        var host = await TestVirtualHost.CreateAsync();
        return new Deployment(database.ConnectionString, host.ConnectionString, [database, host], settings);
    }

    public static Deployment On(PrivateServers servers, params (string, string)[] settings) =>
        new(servers.Postgres, servers.RabbitMq, [], settings);

    /// <summary>Waits for something that gives no sign when it happens.</summary>
    public static async Task UntilAsync(Func<Task<bool>> holds, string what)
    {
        for (var waited = Stopwatch.StartNew(); !await holds(); await Task.Delay(30))
        {
            if (waited.Elapsed > ChildProcess.Patience)
            {
                throw new TimeoutException($"Waited in vain until {what}.");
            }
        }
    }

    public async Task<string> RunAsync(params string[] arguments) =>
        (await Cli.RunAsync(arguments)).EnsureSuccess().Stdout;

    /// <summary>In this process, since starting the program takes longer than most imports.</summary>
    public async Task ImportNetworkAsync(string inp, string crs = "EPSG:4326", string name = "town")
    {
        var path = _folder.Write("model.inp", inp);
        var import = new NetworkImport(path, name, Crs.Parse(crs)!) { Force = true };
        await using var pool = await TestDatabase.OpenAsync(Postgres);
        await import.RunAsync(pool, ModelFile.Read(path, null), CancellationToken.None);
    }

    /// <inheritdoc cref="ImportNetworkAsync"/>
    public async Task ImportHydrantsAsync(string csv)
    {
        var path = _folder.Write("hydrants.csv", csv);
        var request = new ListRequest(path, ListFlags.None, new ListImport { Force = true });
        await using var pool = await TestDatabase.OpenAsync(Postgres);
        await request.RunAsync(pool, CancellationToken.None);
    }

    public Task ImportDistrictsAsync(string geoJson) =>
        RunAsync("import", "districts", _folder.Write("districts.geojson", geoJson));

    public async Task ImportAsync(Town town)
    {
        await ImportNetworkAsync(town.Inp, Town.Crs);
        await ImportHydrantsAsync(town.HydrantCsv);
        await ImportDistrictsAsync(town.DistrictGeoJson);
    }

    public async Task StartWorkersAsync(int count = 1)
    {
        RunningWorker[] started = [.. Enumerable.Range(0, count).Select(_ => Cli.StartServing())];
        Workers.AddRange(started);
        await Task.WhenAll(started.Select(worker => worker.WaitUntilReadyAsync()));
        await Client.ChannelAsync();
    }

    /// <summary>Ends the oldest worker with SIGKILL.</summary>
    public async Task KillWorkerAsync()
    {
        var worker = Workers[0];
        Workers.RemoveAt(0);
        await worker.KillAsync();
        await worker.DisposeAsync();
    }

    public async Task<List<T>> QueryAsync<T>(string sql, object? values = null)
    {
        await using var connection = await _database.OpenConnectionAsync();
        return [.. await connection.QueryAsync<T>(sql, values)];
    }

    /// <summary>Starts a transaction, which is undone when the connection is disposed.</summary>
    public async Task<NpgsqlConnection> HoldAsync(string sql)
    {
        var connection = await _database.OpenConnectionAsync();
        await connection.BeginTransactionAsync();
        await connection.ExecuteAsync(sql);
        return connection;
    }

    /// <summary>
    /// Drops the connections that a killed server has left dead, and queries this server from now on.
    /// </summary>
    public void Reconnect(string postgres)
    {
        _database.Dispose();
        _database = NpgsqlDataSource.Create(postgres);
    }

    public Task UntilAsync(string condition, object? values = null) =>
        UntilAsync(async () => (await QueryAsync<bool>($"SELECT {condition}", values))[0], condition);

    /// <summary>
    /// Waits until the workers have nothing left to review, and the client has every incident's latest plan.
    /// </summary>
    public async Task SettleAsync()
    {
        await UntilAsync(
            """
            NOT EXISTS (SELECT FROM incident WHERE status <> 'released' AND (stale OR reviewed_round < review_round()))
            AND NOT EXISTS (SELECT FROM outbox)
            """
        );
        foreach (var (id, version) in await QueryAsync<(string, int)>("SELECT id, version FROM incident"))
        {
            await Client.VersionAsync(id, version);
        }
    }

    /// <summary>A fire beside each stored hydrant, in a seeded order.</summary>
    public async Task<GeoPoint[]> FirePlacesAsync(int seed)
    {
        GeoPoint[] places =
        [
            .. (
                await QueryAsync<(double Lat, double Lon)>(
                    "SELECT ST_Y(location::geometry), ST_X(location::geometry) FROM source WHERE network IS NOT NULL ORDER BY id"
                )
            ).Select(hydrant => new GeoPoint(hydrant.Lat + 0.0003, hydrant.Lon + 0.0002)),
        ];
        new Random(seed).Shuffle(places);
        return places;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var part in Workers.Append<IAsyncDisposable>(Client).Append(_database).Concat(_owned))
        {
            await part.DisposeAsync();
        }

        _folder.Dispose();
    }
}
