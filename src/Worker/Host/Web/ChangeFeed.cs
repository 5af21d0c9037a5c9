using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using HydrantDispatch.Worker.Platform.Access;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using Npgsql;

namespace HydrantDispatch.Worker.Host.Web;

/// <summary>
/// Passes what any worker or import commits on to this worker's event streams. A stream never has a gap: where
/// one could arise it is ended, and every stream starts by telling its client to load everything again.
/// </summary>
internal sealed class ChangeFeed(NpgsqlDataSource database, Readiness readiness, IHostApplicationLifetime lifetime)
{
    private const int MostStreams = 200;
    private const int MostUnread = 2000;

    private const string Listen = """
        LISTEN plan_issued; LISTEN status_changed; LISTEN catalog_changed; LISTEN nightly_finished;
        LISTEN desk_changed; LISTEN key_revoked
        """;

    private static readonly TimeSpan Pulse = TimeSpan.FromSeconds(5);
    private static readonly object Nothing = new { };

    private readonly ConcurrentDictionary<Channel<SseItem<object>>, ApiKey> _streams = new();
    private volatile bool _listening;

    private SseItem<object> Heartbeat => new(new { Ready = readiness.HasBroker }, "heartbeat");

    public IAsyncEnumerable<SseItem<object>> Open(ApiKey key)
    {
        if (!_listening)
        {
            throw ProblemException.Unavailable("The worker is not listening to its database.");
        }

        if (_streams.Count >= MostStreams)
        {
            throw ProblemException.Unavailable($"A worker serves at most {MostStreams} event streams.");
        }

        return StreamAsync(key);
    }

    /// <summary>Ends only by failing, or by being stopped.</summary>
    public async Task ListenAsync(CancellationToken stopping)
    {
        await using var connection = await database.OpenConnectionAsync(stopping);
        var revoked = false;
        connection.Notification += (_, notice) =>
        {
            revoked |= notice.Channel == "key_revoked";
            if (EventFor(notice) is { } item)
            {
                Broadcast(item);
            }
        };

        try
        {
            await connection.RunAsync(Listen, null, stopping);
            while (true)
            {
                // An earlier listener that was stuck on a silent link may have ended since the last pulse.
                _listening = true;
                await HearOnePulseAsync(connection, () => revoked, stopping);
                revoked = false;

                // This also proves the connection, so a heartbeat means that changes would be heard.
                await EndRevokedStreamsAsync(connection, stopping);
                Broadcast(Heartbeat);
            }
        }
        finally
        {
            _listening = false;
            End(_ => true);
        }
    }

    private static SseItem<object>? EventFor(NpgsqlNotificationEventArgs notice) =>
        notice.Channel switch
        {
            "plan_issued" => new(new { IncidentId = notice.Payload }, "plan"),
            "desk_changed" => new(Nothing, "desk"),
            "status_changed" => new(Nothing, "status"),
            "catalog_changed" => new(Nothing, "catalog"),
            "nightly_finished" => new(Nothing, "nightly"),
            _ => null,
        };

    private static async Task HearOnePulseAsync(
        NpgsqlConnection connection,
        Func<bool> isCutShort,
        CancellationToken stopping
    )
    {
        var since = Stopwatch.GetTimestamp();
        var left = Pulse;
        while (!isCutShort() && left.TotalMilliseconds >= 1)
        {
            await connection.WaitAsync(left, stopping);
            left = Pulse - Stopwatch.GetElapsedTime(since);
        }
    }

    private async Task EndRevokedStreamsAsync(NpgsqlConnection connection, CancellationToken stopping)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        timeout.CancelAfter(Pulse);
        var gone = _streams.Values.ToHashSet();
        gone.ExceptWith(await ApiKey.ListAsync(connection, timeout.Token));
        End(gone.Contains);
    }

    private async IAsyncEnumerable<SseItem<object>> StreamAsync(
        ApiKey key,
        [EnumeratorCancellation] CancellationToken aborted = default
    )
    {
        var stream = Channel.CreateBounded<SseItem<object>>(MostUnread);
        _streams[stream] = key;
        try
        {
            // The web server waits for its streams before the rest of the worker is stopped.
            using var ending = CancellationTokenSource.CreateLinkedTokenSource(aborted, lifetime.ApplicationStopping);
            await using var end = ending.Token.Register(() => stream.Writer.TryComplete());
            if (_listening)
            {
                yield return new(Nothing, "reload");
                yield return Heartbeat;
                await foreach (var item in stream.Reader.ReadAllAsync(CancellationToken.None))
                {
                    yield return item;
                }
            }
        }
        finally
        {
            _streams.TryRemove(stream, out _);
        }
    }

    private void Broadcast(SseItem<object> item)
    {
        foreach (var (stream, _) in _streams)
        {
            if (!stream.Writer.TryWrite(item))
            {
                stream.Writer.TryComplete();
            }
        }
    }

    private void End(Func<ApiKey, bool> whose)
    {
        foreach (var (stream, _) in _streams.Where(open => whose(open.Value)))
        {
            stream.Writer.TryComplete();
        }
    }
}
