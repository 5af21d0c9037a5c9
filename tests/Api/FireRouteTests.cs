using System.Net;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Planning;

namespace HydrantDispatch.Tests.Api;

[Collection(nameof(ServedStreet))]
public sealed class FireRouteTests(ServedStreet street) : IAsyncLifetime
{
    private const string Signature = "key:指令 1";

    private readonly IncidentReported _fire = Street.Fire(1, id: $"火/{Guid.NewGuid()}");

    private ApiClient Desk => street.Writer;

    private string Fire => $"/v1/incidents/{ApiClient.Escaped(_fire.IncidentId)}";

    public Task InitializeAsync() => street.ClearAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task A_fire_runs_over_http_with_the_same_bytes_as_are_published_and_every_step_is_signed()
    {
        using var first = await Desk.SendAsync(HttpMethod.Post, "/v1/incidents", _fire);
        var repeated = await Desk.ActAsync("/v1/incidents", _fire with { FlowLpm = 500 });
        var revised = await Desk.ActAsync("/v1/incidents", _fire with { Revision = 2, FlowLpm = 800 });
        var taken = await Desk.ActAsync($"{Fire}/taken", new { truckId = "T1", hydrantId = "H51" });
        var closed = await Desk.ActAsync($"{Fire}/close");
        var late = await Desk.ActAsync("/v1/incidents", _fire with { Revision = 3 });

        await street.Service.Client.VersionAsync(_fire.IncidentId, 1);
        var published = street.Service.Client.AnswersTo(_fire.IncidentId).First(answer => answer.Plan.Version == 1);
        Assert.Equal(published.Body, await first.Content.ReadAsStringAsync());
        Assert.Equal(["T1 H47 1000"], repeated.Orders());
        Assert.Equal(["T1 H47 800"], revised.Orders());
        Assert.Equal(["T1 H51 800*"], taken.Orders());
        Assert.Equal((PlanStatus.Released, closed.Version), (late.Status, late.Version));

        var actions = (await street.Reader.GetAsync(Fire))["actions"];
        Assert.Equal(["reported", "reported", "source-taken", "closed"], actions.Each("kind"));
        Assert.Equal([Signature], actions.Each("doneBy").Distinct());
    }

    [Fact]
    public async Task A_word_or_a_close_may_come_before_its_report()
    {
        var word = new { truckId = "T1", hydrantId = "H48" };
        Assert.Equal(HttpStatusCode.Accepted, await Desk.StatusAsync(HttpMethod.Post, $"{Fire}/taken", word));
        Assert.Equal(HttpStatusCode.Accepted, await Desk.StatusAsync(HttpMethod.Post, "/v1/incidents/x/blocked", word));
        await Desk.ActAsync("/v1/incidents/overtaken/close");

        var overtaken = await Desk.ActAsync("/v1/incidents", Street.Fire(1, id: "overtaken"));

        Assert.Equal(PlanStatus.Released, overtaken.Status);
        await Desk.ExpectAsync(HttpStatusCode.BadRequest, HttpMethod.Post, "/v1/incidents/%20/close");
        await Desk.ExpectAsync(HttpStatusCode.BadRequest, HttpMethod.Post, $"{Fire}/taken", new { truckId = "T1" });
        var first = await Desk.ActAsync("/v1/incidents", _fire);
        Assert.Contains(first.Assignments, order => order is { TruckId: "T1", Taken: true });
    }

    [Fact]
    public async Task Two_desks_that_add_trucks_at_once_lose_none_and_dispatchs_next_revision_still_counts()
    {
        await street.Service.Client.ReportAsync(_fire);
        var other = new ApiClient(street.Service.Workers[0], await street.Service.CreateKeyAsync("second", "write"));

        Task AddAsync(int number) =>
            (number % 2 == 0 ? Desk : other).ActAsync(
                $"{Fire}/trucks",
                new { trucks = new[] { new { truckId = $"X{number}" } } }
            );
        await Task.WhenAll(Enumerable.Range(1, 4).Select(AddAsync));
        await Desk.ExpectAsync(HttpStatusCode.OK, HttpMethod.Delete, $"{Fire}/trucks/X2");
        var revised = await Desk.ActAsync("/v1/incidents", Street.Fire(2, id: _fire.IncidentId) with { Revision = 2 });

        var trucks = revised.Assignments.Select(order => order.TruckId).Concat(revised.UnassignedTruckIds);
        Assert.Equal(["T1", "T2", "X1", "X3", "X4"], trucks.Order());
    }

    [Fact]
    public async Task A_desk_cannot_change_a_fire_that_is_closed_or_unknown_or_take_its_last_truck()
    {
        var trucks = new { trucks = new[] { new { truckId = "X" } } };
        await Desk.ExpectAsync(HttpStatusCode.NotFound, HttpMethod.Post, $"{Fire}/trucks", trucks);
        await Desk.ActAsync("/v1/incidents", _fire);

        await Desk.ExpectAsync(HttpStatusCode.BadRequest, HttpMethod.Post, $"{Fire}/trucks", "{}");
        await Desk.ExpectAsync(HttpStatusCode.NotFound, HttpMethod.Delete, $"{Fire}/trucks/X");
        await Desk.ExpectAsync(HttpStatusCode.Conflict, HttpMethod.Delete, $"{Fire}/trucks/T1");
        await Desk.ActAsync($"{Fire}/trucks", trucks);
        var left = await Desk.ExpectAsync(HttpStatusCode.OK, HttpMethod.Delete, $"{Fire}/trucks/T1");
        await Desk.ActAsync($"{Fire}/close");

        Assert.Equal("X", Assert.Single(left.AsPlan().Assignments).TruckId);
        await Desk.ExpectAsync(HttpStatusCode.Conflict, HttpMethod.Post, $"{Fire}/trucks", trucks);
    }

    [Fact]
    public async Task A_move_stands_through_later_versions_until_it_is_acknowledged_and_every_desk_hears_of_that()
    {
        await Desk.ActAsync("/v1/incidents", _fire);
        var moved = await Desk.ActAsync($"{Fire}/blocked", new { hydrantId = "H47" });
        var later = await Desk.ActAsync("/v1/incidents", _fire with { Revision = 2 });

        var notice = Assert.Single((await street.Reader.GetAsync("/v1/notices")).AsArray())!;
        Assert.Equal(["T1 H51 1000"], moved.Orders());
        Assert.DoesNotContain(WarningCodes.SourceWithdrawn, later.Codes());
        Assert.Equal("move T1 H47 2", $"{notice["kind"]} {notice["truckId"]} {notice["sourceId"]} {notice["version"]}");

        using var otherDesk = await street.Reader.ListenAsync();
        await Desk.TellAsync($"/v1/notices/{notice["id"]}/acknowledge");
        await Desk.TellAsync($"/v1/notices/{notice["id"]}/acknowledge");

        var incident = await street.Reader.GetAsync(Fire);
        Assert.NotNull(await otherDesk.NextAsync("desk"));
        Assert.Empty((await street.Reader.GetAsync("/v1/notices")).AsArray());
        Assert.Equal(["reported", "source-blocked", "reported", "move-acknowledged"], incident["actions"].Each("kind"));
        Assert.Equal("""["H47"]""", incident["blockedSourceIds"]!.ToJsonString());
    }
}
