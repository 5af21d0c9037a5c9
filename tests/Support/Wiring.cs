using System.Net;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Tests.Support;

/// <summary>One machine's own links to each server of a deployment.</summary>
internal sealed class Wiring : IDisposable
{
    /// <param name="linksToEach">With more than one, a single server looks like a list of hosts.</param>
    public Wiring(Deployment service, int linksToEach = 1)
    {
        Relay[] RelaysTo(IEnumerable<DnsEndPoint> servers) =>
            [
                .. servers
                    .SelectMany(server => Enumerable.Repeat(server, linksToEach))
                    .Select(server => new Relay(server)),
            ];
        static string Hosts(Relay[] relays) => string.Join(',', relays.Select(relay => relay.Address));

        var database = new NpgsqlConnectionStringBuilder(service.Postgres);
        Postgres = RelaysTo(database.Host!.Split(',').Select(host => EndPointOf(host, database.Port)));
        database.Host = Hosts(Postgres);

        var nodes = Broker.ReadAddress(service.RabbitMq);
        RabbitMq = RelaysTo(nodes.Select(node => EndPointOf(node)));
        var broker = $"amqp://{nodes[0].UserInfo}@{Hosts(RabbitMq)}{nodes[0].AbsolutePath}";

        Cli = service.Cli.With((Servers.PostgresSetting, database.ConnectionString), (Servers.RabbitMqSetting, broker));
    }

    public Relay[] Postgres { get; }

    public Relay[] RabbitMq { get; }

    /// <summary>Runs the program over these links.</summary>
    public Cli Cli { get; }

    private Relay[] All => [.. Postgres, .. RabbitMq];

    public static DnsEndPoint EndPointOf(Uri broker) => EndPointOf(broker.Authority, 5672);

    public void Restore() => Array.ForEach(All, relay => relay.Restore());

    public void Dispose() => Array.ForEach(All, relay => relay.Dispose());

    private static DnsEndPoint EndPointOf(string host, int usualPort)
    {
        var server = new Uri($"tcp://{host}");
        return new DnsEndPoint(server.Host, server.IsDefaultPort ? usualPort : server.Port);
    }
}
