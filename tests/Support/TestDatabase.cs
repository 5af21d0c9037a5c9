using Npgsql;

namespace HydrantDispatch.Tests.Support;

/// <summary>An empty database, without even PostGIS, that is dropped on disposal.</summary>
internal sealed class TestDatabase : IAsyncDisposable
{
    private readonly string server = Servers.Postgres;
    private readonly string name = $"test_{Guid.NewGuid():N}";

    private TestDatabase() { }

    public string ConnectionString => new NpgsqlConnectionStringBuilder(server) { Database = name }.ConnectionString;

    /// <summary>The setting that points <see cref="Cli"/> at this database.</summary>
    public (string Name, string Value) Setting => (Servers.PostgresSetting, ConnectionString);

    public static async Task<TestDatabase> CreateAsync()
    {
        var database = new TestDatabase();
        await database.AdministerAsync($"CREATE DATABASE {database.name} TEMPLATE template0");
        return database;
    }

    public async ValueTask DisposeAsync() => await AdministerAsync($"DROP DATABASE IF EXISTS {name} WITH (FORCE)");

    private async Task AdministerAsync(string sql)
    {
        await using var connection = new NpgsqlConnection(server);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 120 };
        await command.ExecuteNonQueryAsync();
    }
}
