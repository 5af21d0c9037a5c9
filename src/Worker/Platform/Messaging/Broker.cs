using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>The RabbitMQ server, or the nodes of a cluster, of which any one will do.</summary>
internal sealed partial class Broker(IConfiguration settings)
{
    /// <summary>How long the broker may take over anything before it counts as gone.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>How long one node has to itself, before the next is tried beside it.</summary>
    private static readonly TimeSpan HeadStart = TimeSpan.FromMilliseconds(300);

    private readonly Uri[] _nodes = ReadAddress(settings.RequireConnectionString("RabbitMq"));

    /// <summary>Takes <c>amqp://user:password@one,two:5673/vhost</c>, or whole addresses with commas between.</summary>
    public static Uri[] ReadAddress(string text) =>
        [.. BetweenAddresses().Split(text.Trim()).SelectMany(OneForEachHost).Select(ReadNode)];

    /// <summary>Connects to whichever node answers first, so that a silent one costs no timeout.</summary>
    /// <param name="bodiesOnly">Whether the messages that come in lose their properties and headers.</param>
    public async Task<BrokerLink> ConnectAsync(bool bodiesOnly, CancellationToken cancellation)
    {
        using var race = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        async Task<BrokerLink> TryAsync(Uri node, int place)
        {
            await Task.Delay(HeadStart * place, race.Token);
            return await BrokerLink.OpenAsync(node, bodiesOnly, race.Token);
        }

        Task<BrokerLink>[] attempts = [.. _nodes.Shuffle().Select(TryAsync)];
        BrokerLink? winner = null;
        await foreach (var attempt in Task.WhenEach(attempts))
        {
            if (attempt.IsCompletedSuccessfully && winner is null)
            {
                winner = await attempt;
                await race.CancelAsync();
            }
            else if (attempt.IsCompletedSuccessfully)
            {
                await (await attempt).DisposeAsync();
            }
        }

        if (winner is not null)
        {
            return winner;
        }

        cancellation.ThrowIfCancellationRequested();
        var causes = attempts.Select(attempt => attempt.Exception?.InnerException?.Message);
        throw new IOException(string.Join("; ", causes.Order(StringComparer.Ordinal)));
    }

    private static IEnumerable<string> OneForEachHost(string address)
    {
        var parts = Address().Match(address).Groups;
        var hosts = parts["hosts"].Value.Split(',', StringSplitOptions.TrimEntries);
        return hosts.Select(host => $"{parts["before"]}{host}{parts["after"]}");
    }

    private static Uri ReadNode(string address) =>
        Uri.TryCreate(address, UriKind.Absolute, out var node) && node is { Segments.Length: <= 2, Host: not "" }
            ? node
            : throw new UserException(
                "ConnectionStrings__RabbitMq is not an AMQP address, "
                    + "such as amqp://dispatch:password@localhost:5672/vhost, or with several hosts @one,two,three/vhost"
            );

    [GeneratedRegex(@"\s*[,;]\s*(?=amqps?://)", RegexOptions.IgnoreCase)]
    private static partial Regex BetweenAddresses();

    [GeneratedRegex("^(?<before>amqps?://([^/]*@)?)(?<hosts>[^/?]*)(?<after>.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex Address();
}
