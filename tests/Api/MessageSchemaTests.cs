using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Incidents;
using HydrantDispatch.Worker.Platform.Messaging;
using Json.Schema;

namespace HydrantDispatch.Tests.Api;

/// <summary>
/// Holds docs/asyncapi.json and its schemas to the contract's types, to the worker's reading, and to what it really
/// sends.
/// </summary>
[Collection(nameof(ServedStreet))]
public sealed class MessageSchemaTests(ServedStreet street)
{
    private static readonly JsonNode Document = Load("asyncapi.json");

    private static readonly Dictionary<string, Func<Fields, object>> Readers = new()
    {
        [Exchanges.IncidentReported] = IncidentMessages.Reported,
        [Exchanges.IncidentClosed] = IncidentMessages.Closed,
        [Exchanges.SourceTaken] = fields => IncidentMessages.Taken(fields, TimeZoneInfo.Utc),
        [Exchanges.SourceBlocked] = IncidentMessages.Blocked,
        [Exchanges.HydrantStatusChanged] = fields => IncidentMessages.HydrantStatus(fields, TimeZoneInfo.Utc),
        [Exchanges.PipeStatusChanged] = fields => IncidentMessages.PipeStatus(fields, TimeZoneInfo.Utc),
        [Exchanges.SupplyMeasured] = fields => IncidentMessages.Supply(fields, TimeZoneInfo.Utc),
    };

    [Fact]
    public void Every_exchange_is_described_with_exactly_the_fields_of_its_type()
    {
        var exchanges = typeof(Exchanges)
            .GetFields()
            .ToDictionary(
                field => (string)field.GetValue(null)!,
                field => typeof(Exchanges).Assembly.GetType($"{typeof(Exchanges).Namespace}.{field.Name}")!
            );

        Assert.Equal(
            exchanges.Keys.Order(),
            Document["channels"]!.AsObject().Select(channel => $"{channel.Value!["address"]}").Order()
        );
        foreach (var (exchange, type) in exchanges)
        {
            Assert.Equal(
                Readers.ContainsKey(exchange) ? "receive" : "send",
                $"{Document["operations"]![exchange.Split('.')[1]]!["action"]}"
            );
            Compare(type, SchemaOf(exchange));
            Assert.True(Allows(exchange, SchemaOf(exchange)["examples"]![0]));
        }
    }

    [Theory]
    [InlineData(typeof(SkipReasons), "skipped", "reason")]
    [InlineData(typeof(WarningCodes), "warnings", "code")]
    public void Every_code_is_in_the_schema_and_the_manual(Type codes, string list, string field)
    {
        string[] known =
        [
            .. codes
                .GetFields(BindingFlags.Public | BindingFlags.Static)
                .Select(code => (string)code.GetValue(null)!)
                .Order(),
        ];

        Assert.Equal(
            known,
            SchemaOf(Exchanges.HydrantsAssigned)["properties"]![list]!["items"]!["properties"]![field]!["examples"]!
                .AsArray()
                .Select(code => $"{code}")
                .Order()
        );
        Assert.All(known, code =>
            Assert.Contains(
                $"| `{code}` |",
                File.ReadAllText(Paths.InRepository("docs/integrating.md")),
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void The_worker_and_the_schema_agree_on_every_missing_field_and_every_limit()
    {
        foreach (var (exchange, read) in Readers)
        {
            var schema = SchemaOf(exchange);
            foreach (var (name, property) in schema["properties"]!.AsObject())
            {
                foreach (var value in Edges(Resolve(property!)))
                {
                    var message = schema["examples"]![0]!.DeepClone();
                    message[name] = value;
                    var accepted =
                        Record.Exception(() => Fields.Read(Encoding.UTF8.GetBytes(message.ToJsonString()), read))
                        is null;
                    Assert.True(
                        accepted == Allows(exchange, message),
                        $"The worker {(accepted ? "accepts" : "refuses")} {message.ToJsonString()}"
                    );
                }
            }
        }
    }

    [Fact]
    public async Task What_the_worker_sends_fits_its_schema_in_every_status()
    {
        await street.ClearAsync();
        var client = street.Service.Client;
        IncidentReported[] fires =
        [
            Street.Fire(1) with
            {
                HydrantCount = 2,
            },
            Street.Fire(6),
            Street.Fire(3, eastM: 2040),
            Street.Fire(1, eastM: 50_000),
        ];
        foreach (var fire in fires)
        {
            await client.ReportAsync(fire);
        }

        await client.AskAsync(
            Exchanges.HydrantStatusChanged,
            new { hydrantId = "H47", inService = false },
            fires[0].IncidentId,
            plan => plan.Version > 1
        );
        await client.CloseAsync(Guid.NewGuid().ToString());

        Assert.Equal(Enum.GetValues<PlanStatus>(), client.All.Select(answer => answer.Plan.Status).Distinct().Order());
        Assert.All(client.All, answer =>
            Assert.True(Allows(Exchanges.HydrantsAssigned, JsonNode.Parse(answer.Body)), answer.Body)
        );

        var channel = await client.ChannelAsync();
        var queue = await channel.QueueDeclareAsync("rejections", durable: true, exclusive: false, autoDelete: false);
        await channel.QueueBindAsync(queue, Exchanges.MessageRejected, "");
        await client.RejectionOfAsync(Exchanges.IncidentReported, """{ "incidentId": "x" }"""u8.ToArray());
        await client.RejectionOfAsync(Exchanges.IncidentClosed, "["u8.ToArray());
        await Deployment.UntilAsync(
            async () => await channel.MessageCountAsync(queue) == 2,
            "both rejections are queued"
        );
        Assert.Equal(
            [true, true],
            (await client.DrainAsync(queue)).Select(body => Allows(Exchanges.MessageRejected, JsonNode.Parse(body)))
        );
    }

    private static JsonNode Load(string path) => JsonNode.Parse(File.ReadAllText(Paths.InRepository($"docs/{path}")))!;

    private static JsonNode SchemaOf(string exchange) =>
        Load(
            $"{Document["channels"]![exchange.Split('.')[1]]!["messages"]!.AsObject().Single().Value!["payload"]!["$ref"]}"
        );

    private static bool Allows(string exchange, JsonNode? message) =>
        JsonSchema
            .FromText(SchemaOf(exchange).ToJsonString())
            .Evaluate(JsonNode.Parse(message!.ToJsonString()), new EvaluationOptions { RequireFormatValidation = true })
            .IsValid;

    private static JsonNode Resolve(JsonNode schema) =>
        (schema["anyOf"]?[0] ?? schema)["$ref"] is { } reference
            ? schema.Root["definitions"]![$"{reference}".Split('/')[^1]]!
            : schema;

    private static void Compare(Type type, JsonNode schema)
    {
        var shape = MessageJson.Options.GetTypeInfo(type);
        if (shape.Kind == JsonTypeInfoKind.Enumerable)
        {
            Compare(shape.ElementType!, schema["items"]!);
        }
        else if (shape.Kind == JsonTypeInfoKind.Object)
        {
            var properties = Resolve(schema)["properties"]!.AsObject();
            Assert.Equal(
                shape.Properties.Select(property => property.Name).Order(),
                properties.Select(property => property.Key).Order()
            );
            Assert.All(shape.Properties, property => Compare(property.PropertyType, properties[property.Name]!));
        }
        else if (type.IsEnum)
        {
            Assert.Equal(
                JsonSerializer.Serialize(Enum.GetValues(type), MessageJson.Options),
                schema["enum"]!.ToJsonString()
            );
        }
    }

    /// <summary>No value, and one on either side of each limit.</summary>
    private static IEnumerable<JsonNode?> Edges(JsonNode schema) =>
        [
            null,
            .. from limit in schema.AsObject()
            where limit.Key is "minimum" or "maximum" or "minLength" or "maxLength" or "maxItems"
            from beyond in Enumerable.Range(0, 2)
            let size = (long)limit.Value! + (limit.Key.StartsWith("min", StringComparison.Ordinal) ? -beyond : beyond)
            select limit.Key switch
            {
                "minimum" or "maximum" => (JsonNode)size,
                "maxItems" => new JsonArray([
                    .. Enumerable.Range(0, (int)size).Select(number => new JsonObject { ["truckId"] = $"T{number}" }),
                ]),
                _ => new string('x', (int)size),
            },
        ];
}
