using RabbitMQ.Client;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>
/// A channel with confirms, on a connection of its own. Connecting and each use are bounded by
/// <see cref="Broker.Patience"/>. On a failure the connection is dropped, and the next use makes a new one.
/// </summary>
internal sealed class BrokerLine(Broker broker) : IAsyncDisposable
{
    private readonly Lock _gate = new();
    private Task<Open>? _current;

    /// <exception cref="IOException">It failed, or took too long. The message names the node.</exception>
    public async Task UseAsync(Func<IChannel, CancellationToken, Task> use, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var opening = Current();
        var (link, channel) = await opening.WaitAsync(cancellation);
        try
        {
            await link.RunAsync(timeout => use(channel, timeout), cancellation);
        }
        // Under an alarm the broker reads nothing, so it would not notice a close, and connections would pile up there.
        catch (IOException) when (link.Alarm is null)
        {
            _ = DropAsync(opening);
            throw;
        }
    }

    public async ValueTask DisposeAsync() => await DropAsync(_current);

    private Task<Open> Current()
    {
        lock (_gate)
        {
            if (_current is { IsCompletedSuccessfully: true, Result.Channel.IsClosed: true } or { IsFaulted: true })
            {
                _ = DropAsync(_current);
            }

            return _current ??= Task.Run(OpenAsync);
        }
    }

    private async Task<Open> OpenAsync()
    {
        // The client matches a returned message to its publish by a header.
        var link = await broker.ConnectAsync(bodiesOnly: false, CancellationToken.None);
        try
        {
            var channel = await link.OpenChannelAsync(confirms: true, CancellationToken.None);
            await link.RunAsync(timeout => Topology.DeclareOutboundAsync(channel, timeout), CancellationToken.None);
            return new Open(link, channel);
        }
        catch
        {
            await link.DisposeAsync();
            throw;
        }
    }

    private async Task DropAsync(Task<Open>? opening)
    {
        lock (_gate)
        {
            if (opening is null || opening != _current)
            {
                return;
            }

            _current = null;
        }

        await ((Task)opening).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding
        );
        if (opening.IsCompletedSuccessfully)
        {
            await (await opening).Link.DisposeAsync();
        }
    }

    private sealed record Open(BrokerLink Link, IChannel Channel);
}
