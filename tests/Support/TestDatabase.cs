using Dapper;
using HydrantDispatch.Worker.Platform.Database;
using Microsoft.Extensions.Configuration;
using Npgsql;

namespace HydrantDispatch.Tests.Support;

/// <summary>A database that nothing else uses, which is dropped on disposal.</summary>
internal sealed class TestDatabase : IAsyncDisposable
{
    private const int PatienceSeconds = 120;

    /// <summary>Named after the build, since an earlier one may have left another schema on these servers.</summary>
    private static readonly string Template = $"template_{typeof(Migrator).Module.ModuleVersionId:N}";

    private static readonly Lazy<Task> TemplateIsMade = new(MakeTemplateAsync);

    private readonly string server = Servers.Postgres;
    private readonly string name = $"test_{Guid.NewGuid():N}";

    private TestDatabase() { }

    public string ConnectionString => new NpgsqlConnectionStringBuilder(server) { Database = name }.ConnectionString;

    /// <summary>The setting that points <see cref="Cli"/> at this database.</summary>
    public (string Name, string Value) Setting => (Servers.PostgresSetting, ConnectionString);

    /// <summary>An empty database, without even PostGIS.</summary>
    public static Task<TestDatabase> CreateAsync() => CopyAsync("template0");

    public static Task<TestDatabase> CreateInAsync(string encoding) =>
        CopyAsync("template0", $"ENCODING '{encoding}' LOCALE 'C'");

    /// <summary>One with today's schema and no data. Copying it is several times as fast as migrating it.</summary>
    public static async Task<TestDatabase> CreateMigratedAsync()
    {
        await TemplateIsMade.Value;
        return await CopyAsync(Template);
    }

    /// <summary>A pool as the program opens it, on any database.</summary>
    public static Task<NpgsqlDataSource> OpenAsync(string connectionString) =>
        Postgres.OpenAsync(SettingsFor(connectionString), CancellationToken.None);

    public async ValueTask DisposeAsync() => await ExecuteAsync(server, $"DROP DATABASE IF EXISTS {name} WITH (FORCE)");

    private static IConfiguration SettingsFor(string connectionString) =>
        new ConfigurationBuilder().AddInMemoryCollection([new("ConnectionStrings:Postgres", connectionString)]).Build();

    private static async Task<TestDatabase> CopyAsync(string template, string options = "")
    {
        var database = new TestDatabase();
        await ExecuteAsync(database.server, $"CREATE DATABASE {database.name} TEMPLATE {template} {options}");
        return database;
    }

    private static async Task MakeTemplateAsync()
    {
        try
        {
            await ExecuteAsync(Servers.Postgres, $"CREATE DATABASE {Template} TEMPLATE template0");
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.DuplicateDatabase)
        {
            // An earlier run on these servers made it.
        }

        // A database cannot be copied while a pooled connection to it stays open.
        var template = new NpgsqlConnectionStringBuilder(Servers.Postgres) { Database = Template, Pooling = false };
        await Migrator.RunAsync(SettingsFor(template.ConnectionString), CancellationToken.None);
        await ExecuteAsync(template.ConnectionString, "ANALYZE spatial_ref_sys");
    }

    private static async Task ExecuteAsync(string connectionString, string sql)
    {
        await using var connection = new NpgsqlConnection(connectionString);
        await connection.ExecuteAsync(sql, commandTimeout: PatienceSeconds);
    }
}
