using Dapper;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Database;

/// <summary>Dapper's calls with a cancellation token, on a connection or on one borrowed from the pool.</summary>
internal static class Sql
{
    public static Task<int> RunAsync(
        this NpgsqlConnection connection,
        string sql,
        object? values,
        CancellationToken cancellation
    ) => connection.ExecuteAsync(Command(sql, values, cancellation));

    public static async Task<List<T>> ListAsync<T>(
        this NpgsqlConnection connection,
        string sql,
        object? values,
        CancellationToken cancellation
    ) => (await connection.QueryAsync<T>(Command(sql, values, cancellation))).AsList();

    public static Task<T?> FindAsync<T>(
        this NpgsqlConnection connection,
        string sql,
        object? values,
        CancellationToken cancellation
    ) => connection.QueryFirstOrDefaultAsync<T>(Command(sql, values, cancellation));

    public static async Task<int> RunAsync(
        this NpgsqlDataSource database,
        string sql,
        object? values,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await connection.RunAsync(sql, values, cancellation);
    }

    public static async Task<List<T>> ListAsync<T>(
        this NpgsqlDataSource database,
        string sql,
        object? values,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await connection.ListAsync<T>(sql, values, cancellation);
    }

    public static async Task<T?> FindAsync<T>(
        this NpgsqlDataSource database,
        string sql,
        object? values,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await connection.FindAsync<T>(sql, values, cancellation);
    }

    private static CommandDefinition Command(string sql, object? values, CancellationToken cancellation) =>
        new(Turn.Guard(sql), values, cancellationToken: cancellation);
}
