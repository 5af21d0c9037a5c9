using Dapper;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Tests.Import;

/// <summary>
/// A database for one class of tests, emptied before each, since making one takes longer than most of them.
/// </summary>
public sealed class Catalog : IAsyncLifetime
{
    private TestDatabase? _database;
    private NpgsqlDataSource? _pool;

    internal TempFolder Folder { get; } = new();

    internal NpgsqlDataSource Pool => _pool!;

    internal Cli Cli => new(_database!.Setting);

    /// <summary>
    /// A main that runs 1,000 m east from a reservoir at (x, -90000) in EPSG:6675, as P1 to J1 and P2 to J2,
    /// and turns north through a bend as P3 to J3.
    /// </summary>
    public static string Model(int x = 10_000, int y = -90_000, string more = "") =>
        $"""
            [OPTIONS]
            Units LPS
            [RESERVOIRS]
            R 50
            [JUNCTIONS]
            J1 10 1
            J2 10 1
            J3 10 1
            [PIPES]
            P1 R J1 500 150 110
            P2 J1 J2 500 150 110
            P3 J2 J3 400 100 110
            [COORDINATES]
            R {x} {y}
            J1 {x + 500} {y}
            J2 {x + 1000} {y}
            J3 {x + 1100} {y + 300}
            [VERTICES]
            P3 {x + 1000} {y + 300}
            {more}
            """;

    public async Task InitializeAsync()
    {
        _database = await TestDatabase.CreateMigratedAsync();
        _pool = await TestDatabase.OpenAsync(_database.ConnectionString);
    }

    public async Task DisposeAsync()
    {
        Folder.Dispose();
        await Pool.DisposeAsync();
        await _database!.DisposeAsync();
    }

    internal void Empty()
    {
        using var connection = Pool.OpenConnection();
        connection.Execute(
            """
            TRUNCATE source, source_list, pipe, device, junction, district, network, network_version,
              source_status, pipe_status, status_change, incident CASCADE
            """
        );
    }

    internal async Task<List<T>> QueryAsync<T>(string sql)
    {
        await using var connection = await Pool.OpenConnectionAsync();
        return [.. await connection.QueryAsync<T>(sql)];
    }

    internal Task<List<string>> TapsAsync() =>
        QueryAsync<string>(
            "SELECT concat_ws(' ', id, network, tap_junction, tap_pipe, round(tap_fraction::numeric, 3)) FROM source ORDER BY id COLLATE \"C\""
        );

    internal Task<ProcessResult> NetworkAsync(string name, string model, params string[] more) =>
        Cli.RunAsync([
            "import",
            "network",
            Folder.Write("model.inp", model),
            "--name",
            name,
            .. more.Contains("--crs") ? more : [.. more, "--crs", "EPSG:6675"],
        ]);

    /// <summary>Imports the network "north" without starting the program.</summary>
    internal Task<NetworkImportReport> ImportAsync(string model, bool force = false, double? spacingM = null)
    {
        var path = Folder.Write("model.inp", model);
        var import = new NetworkImport(path, "north", Crs.Parse("6675")!) { Force = force, SpacingM = spacingM };
        return import.RunAsync(Pool, ModelFile.Read(path, null), default);
    }

    /// <summary>Imports a list whose coordinates are in the models' system, unless the import names another.</summary>
    internal Task<ListReport> ListAsync(string text, ListImport? import = null, string name = "list.csv") =>
        ((import ?? new ListImport()) with { Crs = import?.Crs ?? Crs.Parse("6675") }).RunAsync(
            Pool,
            Lists.Read(text, name: name),
            default
        );
}
