using System.Net;
using System.Text.Json.Nodes;
using HydrantDispatch.Tests.Incidents;

namespace HydrantDispatch.Tests.Api;

public sealed class SearchAndOutageTests(ValvedStreet street) : IClassFixture<ValvedStreet>, IAsyncLifetime
{
    private const string Valve = $"/v1/networks/town/pipes/{ValvedStreet.Valve}";

    public Task InitializeAsync() => street.ClearAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    [Theory]
    [InlineData("ｈ６０", "H60")]
    [InlineData("h4", "H45 H47 H48 H49")]
    [InlineData("五丁目1", "H48 H47")]
    [InlineData("５ー１６－２", "H47")]
    [InlineData("柳原5丁目16番地2", "H47")]
    [InlineData("3‐2―1", "H49")]
    [InlineData("三丁目2番1号", "H49")]
    [InlineData("センター", "H49")]
    [InlineData("grosse　mühlenstraße", "H60")]
    [InlineData("%", "H90")]
    [InlineData("_", "H90")]
    [InlineData("H_7", "")]
    [InlineData("\\' OR 1=1 --", "")]
    [InlineData("ｖー7", ValvedStreet.Valve)]
    [InlineData("THIN", "Thin Thinner")]
    [InlineData("　", "")]
    public async Task A_search_takes_part_of_an_id_or_an_address_however_it_is_typed(string text, string ids) =>
        Assert.Equal(ids, string.Join(' ', (await SearchAsync(text))["items"].Each("id")));

    [Fact]
    public async Task A_whole_id_comes_first_and_then_open_incidents_and_no_kind_crowds_out_another()
    {
        await street.Service.Client.ReportAsync(Street.Fire(1, id: "open") with { Address = "By H47" });
        await street.Service.Client.ReportAsync(Street.Fire(1, id: "h47-later"));
        await street.Service.Client.CloseAsync("h47-later");

        Assert.Equal(["H47", "open", "h47-later"], (await SearchAsync("h47"))["items"].Each("id"));
        var few = await street.Api.GetAsync("/v1/search?q=h&limit=1");
        Assert.Equal(["incident", "hydrant", "pipe"], few["items"].Each("kind"));
        Assert.True((bool)few["truncated"]!);

        foreach (var query in (string[])["", "q=a&limit=0", "q=a&kind=pipe", "q=%00", $"q={new string('a', 201)}"])
        {
            await street.Api.ExpectAsync(HttpStatusCode.BadRequest, HttpMethod.Get, $"/v1/search?{query}");
        }
    }

    [Fact]
    public async Task A_closure_is_foreseen_without_a_change_and_then_cuts_off_the_same_hydrants()
    {
        await street.Service.Client.ReportAsync(Street.Fire(1, eastM: 560, id: "mill"));

        var effects = await street.Api.GetAsync($"{Valve}/closure");

        Assert.Equal(["H60", "H90"], effects["hydrants"].Each("hydrantId"));
        Assert.Equal(["true", "true"], effects["hydrants"].Each("cutOff"));
        var crew = Assert.Single(effects["crews"]!.AsArray())!;
        Assert.Equal("mill T1 H60", $"{crew["incidentId"]} {crew["truckId"]} {crew["hydrant"]!["hydrantId"]}");
        Assert.Empty(await street.Service.QueryAsync<long>("SELECT id FROM status_change"));
        Assert.Empty((await street.Api.GetAsync("/v1/outages/cut-off")).AsArray());

        await street.Api.PutAsync($"{Valve}/status", new { open = false });
        Assert.Equal(["H60", "H90"], (await street.Api.GetAsync("/v1/outages/cut-off")).Each("id"));
        Assert.True((bool)(await street.Api.GetAsync("/v1/sources/H60/curve"))["cutOff"]!);
        Assert.False((bool)(await street.Api.GetAsync("/v1/sources/H45/curve"))["cutOff"]!);
    }

    [Fact]
    public async Task One_list_has_every_outage_with_who_why_since_and_until()
    {
        var api = street.Api;
        await api.PutAsync("/v1/sources/H47/status", new { inService = false, reason = "frozen" });
        var since = $"{(await api.GetAsync("/v1/outages"))[0]!["since"]}";
        await api.PutAsync("/v1/sources/H47/status", new { inService = false, reason = "still frozen" });
        await api.PutAsync($"{Valve}/status", new { open = false, until = "2100-01-01T09:00" });
        await street.Service.QueryAsync<int>(
            "INSERT INTO source_status VALUES ('Gone', false, now(), NULL, 'message')"
        );

        var outages = await api.GetAsync("/v1/outages");

        Assert.Equal(["Gone", ValvedStreet.Valve, "H47", "Cistern"], outages.Each("id"));
        Assert.Equal(["", "valve", "hydrant", "cistern"], outages.Each("kind"));
        Assert.Equal(["message", "key:desk", "key:desk", ""], outages.Each("changedBy"));
        Assert.Equal(["", "2100-01-01T00:00:00+00:00", "", ""], outages.Each("until"));
        Assert.Equal(("still frozen", since), ($"{outages[2]!["reason"]}", $"{outages[2]!["since"]}"));

        await api.PutAsync($"{Valve}/status", new { open = true });
        foreach (var id in (string[])["Gone", "H47", "Cistern"])
        {
            await api.PutAsync($"/v1/sources/{id}/status", new { inService = true });
        }

        Assert.Empty((await api.GetAsync("/v1/outages")).AsArray());
    }

    [Fact]
    public async Task Ids_that_are_dots_have_addresses_that_no_client_shortens()
    {
        await street.Service.Client.ReportAsync(Street.Fire(1, id: ".."));

        Assert.Equal("..", $"{(await street.Api.GetAsync("/v1/incidents/@.."))["id"]}");
        Assert.Equal("..", $"{(await street.Api.GetAsync("/v1/sources/@.."))["source"]!["id"]}");
        Assert.Equal(".", $"{(await street.Api.GetAsync("/v1/sources/@."))["source"]!["id"]}");
        var other = await street.Api.ExpectAsync(HttpStatusCode.NotFound, HttpMethod.Get, "/v1/sources/%40..");
        Assert.Equal("There is no source '@..'.", $"{other["detail"]}");
    }

    [Fact]
    public async Task Switched_off_Article_3_is_in_no_export_and_no_table()
    {
        await street.Api.PutAsync($"{Valve}/status", new { open = false });
        var table = await street.Service.RunAsync("precompute", "--wait");
        Assert.Contains("failing pairs", table, StringComparison.Ordinal);
        Assert.DoesNotContain("Article", table, StringComparison.Ordinal);

        var worse = (await street.Api.GetAsync("/v1/districts/town"))["result"]!["summary"]!["worse"].Each("kind");
        Assert.Contains("nfpa-class", worse);
        Assert.DoesNotContain("article3", worse);
        foreach (var format in (string[])["json", "csv", "geojson"])
        {
            var export = await street.Service.RunAsync("export", "ratings", "--format", format);
            Assert.Contains("nfpaClass", export, StringComparison.Ordinal);
            Assert.DoesNotMatch("article3|failsAtMinute", export);
        }
    }

    private Task<JsonNode> SearchAsync(string text) => street.Api.GetAsync($"/v1/search?q={ApiClient.Escaped(text)}");
}
