using System.Net.Sockets;
using Dapper;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Database;

/// <summary>Asks each server of a connection string by itself, to say which of them is at fault.</summary>
internal static class DatabaseHosts
{
    private const int PatienceS = 2;

    private const string Role = """
        SELECT CASE
          WHEN pg_is_in_recovery() THEN 'is a standby'
          WHEN current_setting('transaction_read_only')::boolean THEN 'is read-only'
          WHEN EXISTS (SELECT FROM pg_stat_activity WHERE wait_event = 'SyncRep') THEN 'waits for a synchronous standby'
          ELSE 'answers'
        END
        """;

    /// <summary>It names no user and no database, so anyone may be shown it.</summary>
    public static async Task<string> DescribeAsync(NpgsqlConnectionStringBuilder settings)
    {
        var hosts = (settings.Host ?? "").Split(',', StringSplitOptions.TrimEntries);
        var states = await Task.WhenAll(hosts.Select(async host => $"{host} {await AskAsync(settings, host)}"));
        return string.Join("; ", states);
    }

    private static async Task<string> AskAsync(NpgsqlConnectionStringBuilder settings, string host)
    {
        var alone = new NpgsqlConnectionStringBuilder(settings.ConnectionString)
        {
            Host = host,
            TargetSessionAttributes = null,
            Pooling = false,
            Timeout = PatienceS,
        };
        try
        {
            return await ReadRoleAsync(alone.ConnectionString).WaitAsync(TimeSpan.FromSeconds(PatienceS));
        }
        catch (PostgresException refusal)
        {
            return $"refuses, with SQLSTATE {refusal.SqlState}";
        }
        catch (Exception error) when (error is NpgsqlException or TimeoutException or SocketException)
        {
            var cause = error.GetBaseException();
            return cause is TimeoutException ? "does not answer" : $"cannot be reached ({cause.Message})";
        }
    }

    private static async Task<string> ReadRoleAsync(string connectionString)
    {
        await using var connection = new NpgsqlConnection(connectionString);
        return await connection.QuerySingleAsync<string>(Role);
    }
}
