using System.Text;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Support;
using RabbitMQ.Client;

namespace HydrantDispatch.Tests.Messaging;

public sealed class InvalidMessageTests(Street street) : IClassFixture<Street>, IAsyncLifetime
{
    private const string Place = "'location':{'lat':35,'lon':137}";

    private DispatchClient Client => street.Service.Client;

    public static TheoryData<string, string, string?, string> Invalid =>
        new()
        {
            { Exchanges.IncidentReported, "{'incidentId':", null, "not valid JSON" },
            { Exchanges.IncidentReported, "", null, "not valid JSON" },
            { Exchanges.IncidentReported, "[]", null, "not a JSON object" },
            { Exchanges.IncidentReported, "{}", "incidentId", "is required" },
            { Exchanges.IncidentReported, "{'incidentId':'x'}", "location", "is required" },
            { Exchanges.IncidentReported, "{'incidentId':'x','location':{'lat':35}}", "location.lon", "is required" },
            {
                Exchanges.IncidentReported,
                "{'incidentId':'x','location':{'lat':200,'lon':137}}",
                "location.lat",
                "from -90 to 90, not 200"
            },
            { Exchanges.IncidentReported, $"{{'incidentId':'x',{Place},'flowLpm':-5}}", "flowLpm", "not -5" },
            { Exchanges.IncidentReported, $"{{'incidentId':'x',{Place},'flowLpm':'NaN'}}", "flowLpm", "must be from" },
            { Exchanges.IncidentReported, $"{{'incidentId':'x',{Place},'revision':1.5}}", "revision", "whole number" },
            {
                Exchanges.IncidentReported,
                $"{{'incidentId':'x',{Place},'trucks':[{{'truckId':'a'}},{{'truckId':'a'}}]}}",
                "trucks[1].truckId",
                "repeats 'a'"
            },
            {
                Exchanges.IncidentReported,
                $"{{'incidentId':'x',{Place},'trucks':[null]}}",
                "trucks[0]",
                "must be an object"
            },
            { Exchanges.IncidentReported, $"{{'incidentId':'a\\u0000b',{Place}}}", "incidentId", "NUL" },
            { Exchanges.IncidentReported, $"{{'incidentId':'\\ud800',{Place}}}", "incidentId", "must be text" },
            { Exchanges.IncidentReported, $"{{'incidentId':'x',{Place},'\\ud800':1}}", null, "not valid JSON" },
            { Exchanges.IncidentReported, $"{{'incidentId':'x',{Place},{Place}}}", null, "not valid JSON" },
            {
                Exchanges.IncidentReported,
                $"{{'incidentId':'x',{Place},'note':'PADDING'}}",
                null,
                "the limit is 65536"
            },
            { Exchanges.IncidentClosed, "{'incidentId':' '}", "incidentId", "blank" },
            { Exchanges.HydrantStatusChanged, "{'hydrantId':'H47'}", "inService", "is required" },
            {
                Exchanges.PipeStatusChanged,
                "{'network':'town','pipeId':'Thin','open':false,'changedAt':'noon'}",
                "changedAt",
                "ISO 8601"
            },
        };

    public Task InitializeAsync() => Task.CompletedTask;

    public Task DisposeAsync() => street.ClearAsync();

    [Theory]
    [MemberData(nameof(Invalid))]
    public async Task An_invalid_message_is_answered_and_kept_and_the_next_fire_is_planned(
        string exchange,
        string json,
        string? field,
        string cause
    )
    {
        var body = Bytes(json.Replace("PADDING", new string('x', 70_000)));

        var rejection = await Client.RejectionOfAsync(exchange, body);

        Assert.Equal(exchange, rejection.Exchange);
        Assert.Contains(rejection.Errors, error => error.Field == field && error.Message.Contains(cause));
        Assert.Equal(body, Assert.Single(await Client.DrainAsync($"{exchange}_error")));
        Assert.Equal(PlanStatus.Complete, (await Client.ReportAsync(Street.Fire(1))).Status);
    }

    [Fact]
    public async Task A_message_past_the_client_librarys_own_limit_is_rejected_too_and_its_start_is_kept()
    {
        var rejection = await Client.RejectionOfAsync(Exchanges.IncidentClosed, new byte[65 << 20]);

        Assert.Contains("the limit is 65536", Assert.Single(rejection.Errors).Message);
        Assert.Equal(1 << 20, Assert.Single(await Client.DrainAsync($"{Exchanges.IncidentClosed}_error")).Length);
    }

    [Fact]
    public async Task A_rejection_names_the_incident_and_every_wrong_field()
    {
        var rejection = await Client.RejectionOfAsync(
            Exchanges.IncidentReported,
            Bytes("{'incidentId':'火-1','location':{'lat':91,'lon':'east'},'hydrantCount':0}")
        );

        Assert.Equal("火-1", rejection.IncidentId);
        Assert.Equal(["location.lat", "location.lon", "hydrantCount"], rejection.Errors.Select(error => error.Field));
        Assert.Single(await Client.DrainAsync($"{Exchanges.IncidentReported}_error"));
    }

    [Theory]
    [InlineData("mark", "\uFEFF{'incidentId':'mark'," + Place + "}", null)]
    [InlineData(
        "case",
        "{'IncidentId':'case','Location':{'Lat':35,'Lon':137},'Trucks':null,'extra':[1]}",
        "text/plain"
    )]
    [InlineData(
        "4711",
        "{'incidentId':4711,'revision':'1','location':{'lat':'35','lon':'137.0'}}",
        "application/vnd.masstransit+json"
    )]
    [InlineData(
        "\"; DROP TABLE plan; --",
        "{'incidentId':'\\'; DROP TABLE plan; --'," + Place + "}",
        "no such ;; type"
    )]
    public async Task A_fire_is_not_refused_over_form_or_headers(string incidentId, string json, string? contentType)
    {
        await Client.SendAsync(
            Exchanges.IncidentReported,
            Bytes(json),
            new BasicProperties
            {
                ContentType = contentType,
                MessageId = "not-a-guid",
                CorrelationId = "nor this",
            }
        );

        Assert.Equal(["H47", "H51", "H45"], (await Client.VersionAsync(incidentId, 1)).Sources());
    }

    [Fact]
    public async Task An_answer_that_no_queue_is_bound_for_is_kept()
    {
        await using var service = await Deployment.CreateAsync();
        service.Workers.Add(await service.Cli.ServeAsync());
        await using var connection = await new ConnectionFactory
        {
            Uri = new Uri(service.RabbitMq),
        }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync();

        await channel.BasicPublishAsync(Exchanges.IncidentReported, "", Bytes($"{{'incidentId':'unheard',{Place}}}"));

        await Deployment.UntilAsync(
            async () => await channel.MessageCountAsync("hydrant-dispatch.unclaimed") > 0,
            "the answer is kept"
        );
        Assert.Contains(
            "unheard",
            Encoding.UTF8.GetString(Assert.Single(await service.Client.DrainAsync("hydrant-dispatch.unclaimed")))
        );
    }

    private static byte[] Bytes(string json) => Encoding.UTF8.GetBytes(json.Replace('\'', '"'));
}
