using System.Text.Json;
using System.Text.Json.Nodes;
using Dapper;
using HydrantDispatch.Tests.Support;
using Npgsql;
using RabbitMQ.Client;

namespace HydrantDispatch.Tests.Upgrade;

/// <summary>Puts back what the last release left in its database and on its broker. See Release/README.md.</summary>
internal static class LastRelease
{
    /// <summary>Moves every stored time on, as though the open fire had only just been reported.</summary>
    private const string BringUpToNow = """
        DO $$
        DECLARE
          gap interval := now() - (SELECT max(reported_at) FROM public.incident);
          stored record;
        BEGIN
          FOR stored IN
            SELECT table_name, column_name
            FROM information_schema.columns JOIN information_schema.tables USING (table_schema, table_name)
            WHERE table_schema = 'public' AND table_type = 'BASE TABLE' AND udt_name = 'timestamptz'
          LOOP
            EXECUTE format('UPDATE public.%I SET %2$I = %2$I + $1', stored.table_name, stored.column_name) USING gap;
          END LOOP;
        END $$
        """;

    public static string Read(string name) => File.ReadAllText(Paths.InRepository($"tests/Upgrade/Release/{name}"));

    public static async Task RestoreAsync(Deployment service)
    {
        // The dump empties the search path, so its connection must not be used again.
        await using var connection = new NpgsqlConnection($"{service.Postgres};Pooling=false");
        await connection.ExecuteAsync($"{Read("database.sql")}\n{BringUpToNow}", commandTimeout: 0);
        await DeclareAsync(await service.Client.ChannelAsync(), JsonNode.Parse(Read("broker.json"))!);
    }

    private static async Task DeclareAsync(IChannel channel, JsonNode broker)
    {
        foreach (var queue in broker["queues"]!.AsArray())
        {
            await channel.QueueDeclareAsync(
                $"{queue!["name"]}",
                (bool)queue["durable"]!,
                exclusive: false,
                (bool)queue["auto_delete"]!,
                ArgumentsOf(queue)
            );
        }

        foreach (var exchange in broker["exchanges"]!.AsArray())
        {
            await channel.ExchangeDeclareAsync(
                $"{exchange!["name"]}",
                $"{exchange["type"]}",
                (bool)exchange["durable"]!,
                (bool)exchange["auto_delete"]!,
                ArgumentsOf(exchange)
            );
        }

        foreach (var binding in broker["bindings"]!.AsArray())
        {
            await channel.QueueBindAsync($"{binding!["destination"]}", $"{binding["source"]}", routingKey: "");
        }
    }

    private static Dictionary<string, object?> ArgumentsOf(JsonNode declared)
    {
        static object? Plain(JsonNode? value) =>
            value!.GetValueKind() == JsonValueKind.Number ? (int)value : (string?)value;

        return declared["arguments"]!
            .AsObject()
            .ToDictionary(argument => argument.Key, argument => Plain(argument.Value));
    }
}
