using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Planning;

namespace HydrantDispatch.Tests.Api;

[Collection(nameof(ServedStreet))]
public sealed class RejectedReportTests(ServedStreet street) : IAsyncLifetime
{
    private readonly string _id = Guid.NewGuid().ToString();

    private ApiClient Desk => street.Writer;

    public Task InitializeAsync() => street.ClearAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task A_rejected_message_waits_once_is_planned_where_placed_and_gives_way_to_its_correction()
    {
        var body = Encoding.UTF8.GetBytes(
            $$"""
            { "incidentId": "{{_id}}", "address": "3-2 Sakura", "location": { "lat": 137, "lon": 35 }, "flowLpm": 800,
              "trucks": [{ "truckId": "T1" }, { "truckId": "T1" }, { "truckId": "" }] }
            """
        );
        await street.Service.Client.RejectionOfAsync(Exchanges.IncidentReported, body);
        await street.Service.Client.RejectionOfAsync(Exchanges.IncidentReported, body);
        var waiting = Assert.Single(await WaitingAsync())!;

        var placed = await PlaceAsync(waiting, eastM: 560);
        await street.Service.Client.RejectionOfAsync(Exchanges.IncidentReported, body);
        var corrected = await Desk.ActAsync("/v1/incidents", Street.Fire(1, eastM: 2100, id: _id));

        Assert.Equal(("3-2 Sakura", null), ($"{waiting["readable"]!["address"]}", waiting["readable"]!["location"]));
        Assert.Contains("location.lat", waiting["errors"].Each("field"));
        Assert.Equal((_id, 0), (placed.IncidentId, placed.Revision));
        Assert.Equal(["T1 H60 800"], placed.Orders());
        Assert.Equal(["T1 H90 1000"], corrected.Orders());
        Assert.Empty(await WaitingAsync());
    }

    [Fact]
    public async Task A_rejected_revision_keeps_what_was_known_and_a_late_copy_of_an_old_one_is_no_news()
    {
        await Desk.ActAsync("/v1/incidents", Street.Fire(1, id: _id) with { Revision = 2, FlowLpm = 600 });

        await RejectAsync(new { incidentId = _id, revision = 2 });
        await RejectAsync(
            new
            {
                incidentId = _id,
                revision = 3,
                trucks = new[] { new { truckId = "T2" } },
            }
        );
        var placed = await PlaceAsync(Assert.Single(await WaitingAsync())!, eastM: 0);

        Assert.Equal(2, placed.Revision);
        Assert.Equal(["T1 H47 600", "T2 H51 600"], placed.Orders());
    }

    [Fact]
    public async Task It_stops_waiting_when_corrected_closed_or_dismissed_and_can_then_not_be_placed()
    {
        await RejectAsync(new { incidentId = _id });
        await RejectAsync(new { incidentId = "closed" });
        await RejectAsync("\0<not json");
        var waiting = await WaitingAsync();

        await Desk.ActAsync("/v1/incidents", Street.Fire(1, id: _id));
        await Desk.ActAsync("/v1/incidents/closed/close");
        await Desk.TellAsync($"/v1/rejected-reports/{waiting[0]!["id"]}/dismiss");

        Assert.Equal(["", "closed", _id], waiting.Each("incidentId"));
        Assert.Empty(await WaitingAsync());
        foreach (var id in waiting.Each("id"))
        {
            var place = new { location = Street.At(0) };
            await Desk.ExpectAsync(HttpStatusCode.NotFound, HttpMethod.Post, $"/v1/rejected-reports/{id}/place", place);
        }
    }

    private Task<JsonNode> RejectAsync(object body) =>
        Desk.ExpectAsync(HttpStatusCode.BadRequest, HttpMethod.Post, "/v1/incidents", body);

    private async Task<JsonArray> WaitingAsync() => (await street.Reader.GetAsync("/v1/rejected-reports")).AsArray();

    private Task<HydrantsAssigned> PlaceAsync(JsonNode waiting, double eastM) =>
        Desk.ActAsync($"/v1/rejected-reports/{waiting["id"]}/place", new { location = Street.At(eastM) });
}
