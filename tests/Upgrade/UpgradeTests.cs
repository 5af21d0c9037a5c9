using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Api;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Upgrade;

/// <summary>One worker on what the last release left, met only through its messages and routes.</summary>
public sealed class UpgradeTests
{
    private const string Links = "/v1/networks/town/pipes";

    [Fact]
    public async Task What_the_last_release_left_is_found_whole_and_goes_on_working()
    {
        await using var service = await Deployment.AroundAsync(await TestDatabase.CreateAsync());
        await LastRelease.RestoreAsync(service);
        await service.Client.SendAsync(Exchanges.IncidentReported, Fire("waiting-fire", lon: 137.0006));
        foreach (var inService in (bool[])[true, false])
        {
            var change = new HydrantStatusChanged { HydrantId = "waiting-change", InService = inService };
            await service.Client.SendAsync(Exchanges.HydrantStatusChanged, change);
        }

        await service.StartWorkersAsync();
        var api = new ApiClient(service.Workers[0], LastRelease.Read("key.txt").Trim());

        Assert.Equal("write", $"{(await api.GetAsync("/v1/me"))["role"]}");
        await TheWaitingFireGetsTheNearestHydrantThatIsNeitherHeldNorFrozenAsync(service);
        await TheOpenFireKeepsItsPlanAndItsHydrantAsync(api);
        await TheOutagesStandAsync(api);
        AssertHolds(JsonNode.Parse(LastRelease.Read("nightly.json")), await api.GetAsync("/v1/districts/town"));
        await AStatusStampedInTheFutureMasksNothingAsync(service, api);
        await TheWaitingChangesCameFirstAndInOrderAsync(service);
        await ValvesAndPumpsAreKnownWithNoNewImportAsync(api);

        var released = await service.Client.CloseAsync("open-fire");
        Assert.True(released.Version > 1);
        Assert.Null((await api.GetAsync("/v1/sources/held"))["source"]!["heldBy"]);
    }

    private static IncidentReported Fire(string id, double lon) =>
        new()
        {
            IncidentId = id,
            Location = new GeoPoint(35.0002, lon),
            Trucks = [new Truck { TruckId = "pump-2" }],
        };

    private static async Task TheWaitingFireGetsTheNearestHydrantThatIsNeitherHeldNorFrozenAsync(Deployment service)
    {
        var plan = await service.Client.VersionAsync("waiting-fire", 1);

        Assert.Equal("free", Assert.Single(plan.Assignments).HydrantId);
    }

    private static async Task TheOpenFireKeepsItsPlanAndItsHydrantAsync(ApiClient api)
    {
        var versions = (await api.GetAsync("/v1/incidents/open-fire"))["versions"]!.AsArray();
        AssertHolds(JsonNode.Parse(LastRelease.Read("plan.json")), versions[0]!["plan"]);

        var latest = versions[^1]!["plan"].AsPlan();
        Assert.Equal(PlanStatus.Complete, latest.Status);
        Assert.Equal([("pump-1", "held")], latest.Assignments.Select(order => (order.TruckId!, order.HydrantId)));
        Assert.Equal("open-fire", $"{(await api.GetAsync("/v1/sources/held"))["source"]!["heldBy"]}");
    }

    private static async Task TheOutagesStandAsync(ApiClient api)
    {
        var frozen = await api.GetAsync("/v1/sources/frozen");
        Assert.False((bool)frozen["source"]!["inService"]!);
        Assert.Equal(["key:desk"], frozen["history"].Each("changedBy"));

        var burst = await api.GetAsync($"{Links}/Side");
        Assert.False((bool)burst["open"]!);
        Assert.Equal(["burst"], burst["history"].Each("reason"));
    }

    private static async Task AStatusStampedInTheFutureMasksNothingAsync(Deployment service, ApiClient api)
    {
        var broken = new HydrantStatusChanged
        {
            HydrantId = "misstamped",
            InService = false,
            ChangedAt = DateTimeOffset.UtcNow.AddMinutes(-10),
        };
        await service.Client.SendAsync(Exchanges.HydrantStatusChanged, broken);

        await Deployment.UntilAsync(
            async () => !(bool)(await api.GetAsync("/v1/sources/misstamped"))["source"]!["inService"]!,
            "the hydrant is out of service"
        );
    }

    private static async Task TheWaitingChangesCameFirstAndInOrderAsync(Deployment service)
    {
        const string Changes = "SELECT usable FROM status_change WHERE element_id = 'waiting-change' ORDER BY id";

        Assert.Equal([true, false], await service.QueryAsync<bool>(Changes));
    }

    private static async Task ValvesAndPumpsAreKnownWithNoNewImportAsync(ApiClient api)
    {
        var pump = await api.GetAsync($"{Links}/Spare");
        Assert.Equal("pump false", $"{pump["kind"]} {pump["open"]}");

        await api.PutAsync($"{Links}/Gate/status", new { open = false });
        var valve = await api.GetAsync($"{Links}/Gate");
        Assert.Equal("valve false 200", $"{valve["kind"]} {valve["open"]} {valve["diameterMm"]}");

        var whatIf = (await api.WhatIfAsync(Fire("what-if", lon: 137.004)))["plan"].AsPlan();
        Assert.Equal(SkipReasons.CutOff, whatIf.Skipped.Single(skip => skip.HydrantId == "beyond").Reason);

        // The valve is drawn with no length. A tile holds its features' ids as plain UTF-8.
        using var tile = await api.SendAsync(HttpMethod.Get, "/v1/tiles/outages/14/14427/6489");
        Assert.Equal(HttpStatusCode.OK, tile.StatusCode);
        Assert.Contains("Gate", Encoding.UTF8.GetString(await tile.Content.ReadAsByteArrayAsync()));
    }

    /// <summary>Every value that the release gave is given still. Fields may have been added.</summary>
    private static void AssertHolds(JsonNode? released, JsonNode? now)
    {
        switch (released)
        {
            case JsonObject fields:
                // The restore has moved this time on.
                foreach (var (name, value) in fields.Where(field => field.Key != "finishedAt"))
                {
                    AssertHolds(value, now![name]);
                }

                break;
            case JsonArray items:
                Assert.Equal(items.Count, now!.AsArray().Count);
                foreach (var (index, item) in items.Index())
                {
                    AssertHolds(item, now[index]);
                }

                break;
            default:
                var isSame = JsonNode.DeepEquals(released, now);
                Assert.True(isSame, $"{released?.GetPath()} was {released}, and is {now}");
                break;
        }
    }
}
