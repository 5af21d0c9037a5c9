using System.Net;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;

namespace HydrantDispatch.Tests.Api;

[Collection(nameof(ServedStreet))]
public sealed class CabTests(ServedStreet street) : IAsyncLifetime
{
    private readonly IncidentReported _fire = Street.Fire(2);

    private ApiClient Desk => street.Writer;

    private string Fire => $"/v1/cab/incidents/{_fire.IncidentId}";

    public Task InitializeAsync() => street.ClearAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task A_code_enrols_one_phone_in_time_and_a_revoked_phone_is_shut_out()
    {
        var code = await NewCodeAsync();
        await code.ExpectAsync(HttpStatusCode.Forbidden, HttpMethod.Get, "/v1/cab");
        var tries = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => code.StatusAsync(HttpMethod.Post, "/v1/cab/enrol"))
        );
        Assert.Single(tries, status => status == HttpStatusCode.OK);

        var (first, second, late) = (await Desk.EnrolAsync("T/2"), await Desk.EnrolAsync("T/2"), await NewCodeAsync());
        await street.Service.QueryAsync<int>("UPDATE truck_key SET code_expires_at = now()");
        await late.ExpectAsync(HttpStatusCode.Unauthorized, HttpMethod.Post, "/v1/cab/enrol");
        Assert.Equal("T/2", $"{(await first.GetAsync("/v1/cab"))["truckId"]}");

        var names = (await street.Reader.GetAsync("/v1/truck-keys"))
            .Each("name")
            .Where(name => name[1] == '/')
            .ToList();
        Assert.Contains(names[1], await street.Service.RunAsync("keys", "list"), StringComparison.Ordinal);
        await Desk.StatusAsync(HttpMethod.Delete, $"/v1/truck-keys/{ApiClient.Escaped(names[0])}");
        await first.ExpectAsync(HttpStatusCode.Unauthorized, HttpMethod.Get, "/v1/cab");
        await second.GetAsync("/v1/cab");
        await street.Service.RunAsync("keys", "revoke", names[1]);
        await second.ExpectAsync(HttpStatusCode.Unauthorized, HttpMethod.Get, "/v1/cab");
    }

    [Fact]
    public async Task A_crew_takes_its_source_gives_it_up_for_another_and_is_released()
    {
        var phone = await Desk.EnrolAsync("T1");
        var first = Own(await Desk.ActAsync("/v1/incidents", _fire));

        await phone.TellAsync($"{Fire}/taken", new { hydrantId = first });
        Assert.Equal((first, true), await SourceAsync(phone));

        await phone.TellAsync($"{Fire}/blocked", new { hydrantId = first });
        var (second, isTaken) = await SourceAsync(phone);
        Assert.True(second != first && !isTaken);

        var actions = (await Desk.GetAsync($"/v1/incidents/{_fire.IncidentId}"))["actions"];
        Assert.Equal(["reported", "source-taken", "source-blocked", "source-left"], actions.Each("kind"));
        Assert.StartsWith("truck:T1#", actions.Each("doneBy")[^1], StringComparison.Ordinal);

        await Desk.StatusAsync(HttpMethod.Delete, $"/v1/incidents/{_fire.IncidentId}/trucks/T1");
        Assert.Empty((await phone.GetAsync("/v1/cab"))["orders"]!.AsArray());
        await phone.ExpectAsync(HttpStatusCode.NotFound, HttpMethod.Post, $"{Fire}/taken", new { hydrantId = second });
    }

    [Fact]
    public async Task A_word_held_up_with_no_signal_counts_for_an_earlier_order_but_not_against_a_later_word()
    {
        var phone = await Desk.EnrolAsync("T1");
        var first = Own(await Desk.ActAsync("/v1/incidents", _fire));
        var word = new
        {
            truckId = "T1",
            hydrantId = "H60",
            takenAt = DateTimeOffset.UtcNow.AddMinutes(-2),
        };
        await Desk.ActAsync($"/v1/incidents/{_fire.IncidentId}/taken", word);

        await phone.TellAsync($"{Fire}/taken", new { hydrantId = first, agoS = 600 });
        Assert.Equal(("H60", true), await SourceAsync(phone));

        await phone.TellAsync($"{Fire}/taken", new { hydrantId = first, agoS = 5 });
        Assert.Equal((first, true), await SourceAsync(phone));
    }

    [Fact]
    public async Task A_crew_answers_only_for_its_own_sources_and_for_the_notices_that_it_has_read()
    {
        var phone = await Desk.EnrolAsync("T1");
        var plan = await Desk.ActAsync("/v1/incidents", _fire);
        var others = new { hydrantId = plan.Assignments.Single(order => order.TruckId == "T2").HydrantId };
        await phone.ExpectAsync(HttpStatusCode.Conflict, HttpMethod.Post, $"{Fire}/taken", others);
        await phone.ExpectAsync(HttpStatusCode.Conflict, HttpMethod.Post, $"{Fire}/blocked", others);

        var blocked = $"/v1/incidents/{_fire.IncidentId}/blocked";
        await Desk.ActAsync(blocked, others);
        var read = await Desk.ActAsync(blocked, new { hydrantId = Own(plan) });
        await Desk.ActAsync(blocked, new { hydrantId = Own(read) });
        await phone.TellAsync($"{Fire}/acknowledge", new { read.Version });

        var standing = await Desk.GetAsync("/v1/notices");
        Assert.Equal([others.hydrantId, Own(read)], standing.Each("sourceId"));
    }

    private static string Own(HydrantsAssigned plan) =>
        plan.Assignments.Single(order => order.TruckId == "T1").HydrantId;

    private static async Task<(string Id, bool IsTaken)> SourceAsync(ApiClient phone)
    {
        var source = Assert.Single((await phone.GetAsync("/v1/cab"))["orders"]!.AsArray())!["assignment"]!;
        return ($"{source["hydrantId"]}", (bool)source["taken"]!);
    }

    private async Task<ApiClient> NewCodeAsync()
    {
        var offer = await Desk.ExpectAsync(
            HttpStatusCode.OK,
            HttpMethod.Post,
            "/v1/truck-keys",
            new { truckId = "T1" }
        );
        return Desk.With($"{offer["code"]}");
    }
}
