using System.Diagnostics;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Access;

/// <summary>
/// Finds keys as the database had them after the request arrived, so a revocation counts at once. Requests
/// that wait together share one reading, so a flood of wrong keys takes one connection and no more.
/// </summary>
internal sealed class KeyRing(NpgsqlDataSource database) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly SemaphoreSlim _turn = new(1);
    private Dictionary<string, ApiKey> _byHash = [];
    private long _readAt;

    public async Task<ApiKey?> FindAsync(string secret)
    {
        var arrivedAt = Stopwatch.GetTimestamp();
        using var timeout = new CancellationTokenSource(Patience);
        await _turn.WaitAsync(timeout.Token);
        try
        {
            if (_readAt <= arrivedAt)
            {
                var startedAt = Stopwatch.GetTimestamp();
                await using var connection = await database.OpenConnectionAsync(timeout.Token);
                var keys = await ApiKey.ListAsync(connection, timeout.Token);
                _byHash = keys.ToDictionary(key => key.Hash);
                _readAt = startedAt;
            }

            return _byHash.GetValueOrDefault(ApiKey.HashOf(secret));
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();
}
