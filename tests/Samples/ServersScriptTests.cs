using Dapper;
using HydrantDispatch.Tests.Support;
using Npgsql;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace HydrantDispatch.Tests.Samples;

public sealed class ServersScriptTests
{
    [Fact]
    public async Task Killed_servers_come_back_at_the_same_address_with_their_data()
    {
        await using var servers = await PrivateServers.StartAsync();
        await QueryAsync(servers.Postgres, "CREATE TABLE kept AS SELECT 47 AS id");
        await OnChannelAsync(servers.RabbitMq, channel =>
            channel.QueueDeclareAsync(
                "kept",
                durable: true,
                exclusive: false,
                autoDelete: false,
                new Dictionary<string, object?> { ["x-queue-type"] = "quorum" }
            )
        );

        await servers.KillAsync(Server.Postgres);
        await servers.KillAsync(Server.RabbitMq);
        await Assert.ThrowsAsync<NpgsqlException>(() => QueryAsync(servers.Postgres, "SELECT 1"));
        await Assert.ThrowsAsync<BrokerUnreachableException>(() =>
            OnChannelAsync(servers.RabbitMq, channel => channel.QueueDeclarePassiveAsync("kept"))
        );

        await servers.RestartAsync(Server.Postgres);
        Assert.Equal(47, await QueryAsync(servers.Postgres, "SELECT id FROM kept"));
        await servers.RestartAsync(Server.RabbitMq);
        Assert.Equal(
            "kept",
            await OnChannelAsync(servers.RabbitMq, channel => channel.QueueDeclarePassiveAsync("kept"))
        );
    }

    [Fact]
    public async Task Test_databases_do_not_see_one_another()
    {
        await using var one = await TestDatabase.CreateAsync();
        await using var other = await TestDatabase.CreateAsync();
        const string Count = "SELECT count(*) FROM pg_tables WHERE schemaname = 'public'";

        await QueryAsync(one.ConnectionString, "CREATE TABLE mine ()");

        Assert.Equal(1, await QueryAsync(one.ConnectionString, Count));
        Assert.Equal(0, await QueryAsync(other.ConnectionString, Count));
    }

    [Fact]
    public async Task Test_virtual_hosts_do_not_see_one_another()
    {
        await using var one = await TestVirtualHost.CreateAsync();
        await using var other = await TestVirtualHost.CreateAsync();

        await OnChannelAsync(one.ConnectionString, channel =>
            channel.QueueDeclareAsync("mine", durable: true, exclusive: false, autoDelete: false)
        );

        var refusal = await Assert.ThrowsAsync<OperationInterruptedException>(() =>
            OnChannelAsync(other.ConnectionString, channel => channel.QueueDeclarePassiveAsync("mine"))
        );
        Assert.Equal(Constants.NotFound, (int?)refusal.ShutdownReason?.ReplyCode);
    }

    private static async Task<int> QueryAsync(string database, string sql)
    {
        await using var connection = new NpgsqlConnection($"{database};Pooling=false");
        return await connection.ExecuteScalarAsync<int>(sql);
    }

    private static async Task<string> OnChannelAsync(string broker, Func<IChannel, Task<QueueDeclareOk>> declare)
    {
        await using var connection = await new ConnectionFactory { Uri = new Uri(broker) }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync();
        return (await declare(channel)).QueueName;
    }
}
