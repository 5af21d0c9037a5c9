using System.Net;
using System.Text.Json.Nodes;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Worker.Catalog.PrePlans;
using static HydrantDispatch.Tests.Api.ApiClient;

namespace HydrantDispatch.Tests.Api;

[Collection(nameof(ServedStreet))]
public sealed class CatalogTests(ServedStreet street) : IAsyncLifetime
{
    private static readonly string Hydrant = $"/v1/sources/{Escaped(ServedStreet.AwkwardHydrant)}";
    private static readonly string Pipe = $"/v1/networks/town/pipes/{Escaped(ServedStreet.AwkwardPipe)}";

    public Task InitializeAsync() => street.ClearAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task An_outage_through_one_worker_moves_the_truck_and_is_heard_from_another()
    {
        using var events = await street.Reader.ListenAsync();
        var fire = Street.Fire(1, eastM: 120);
        Assert.Equal([ServedStreet.AwkwardHydrant], (await street.Service.Client.ReportAsync(fire)).Sources());
        Assert.Equal($$"""{"incidentId":"{{fire.IncidentId}}"}""", (await events.NextAsync("plan"))?.Data);
        Assert.Equal(fire.IncidentId, $"{(await street.Reader.GetAsync(Hydrant))["source"]!["heldBy"]}");

        await street.Writer.PutAsync($"{Hydrant}/status", new { inService = false, reason = "凍結 <b>" });

        Assert.Equal(
            ["H48"],
            (await street.Reader.GetAsync($"/v1/incidents/{fire.IncidentId}"))["plan"].AsPlan().Sources()
        );
        Assert.Equal(
            SkipReasons.OutOfService,
            (await street.Service.Client.VersionAsync(fire.IncidentId, 2)).Why(ServedStreet.AwkwardHydrant)
        );
        Assert.NotNull(await events.NextAsync("status"));
        Assert.Equal(
            [ServedStreet.AwkwardHydrant],
            (await street.Reader.GetAsync("/v1/sources?inService=false"))["features"].Each("id")
        );

        await street.Writer.PutAsync($"{Hydrant}/status", new { inService = true });
        var history = (await street.Reader.GetAsync(Hydrant))["history"];
        Assert.Equal(["true", "false"], history.Each("usable"));
        Assert.Equal(["", "凍結 <b>"], history.Each("reason"));
    }

    [Fact]
    public async Task A_closed_pipe_cuts_off_what_lies_beyond_it_until_it_is_opened()
    {
        await street.Writer.PutAsync($"{Pipe}/status", new { open = false, reason = "burst" });

        var pipe = await street.Reader.GetAsync(Pipe);
        Assert.Equal("false 300 burst", $"{pipe["open"]} {pipe["diameterMm"]} {pipe["history"]![0]!["reason"]}");
        Assert.Equal(
            ServedStreet.AwkwardPipe,
            $"{(await street.Reader.GetAsync("/v1/networks"))[0]!["closedPipes"]![0]}"
        );
        Assert.Equal(
            SkipReasons.CutOff,
            (await street.Reader.WhatIfAsync(Street.Fire(1, eastM: 120)))["plan"]
                .AsPlan()
                .Why(ServedStreet.AwkwardHydrant)
        );
        Assert.All((await street.Reader.GetAsync($"{Hydrant}/curve"))["points"].Each("pressureM"), Assert.Empty);

        await street.Writer.PutAsync($"{Pipe}/status", new { open = true });
        Assert.Equal(
            [ServedStreet.AwkwardHydrant],
            (await street.Reader.WhatIfAsync(Street.Fire(1, eastM: 120)))["plan"].AsPlan().Sources()
        );
    }

    [Fact]
    public async Task A_change_to_something_unknown_or_with_a_wrong_body_stores_nothing()
    {
        await street.Writer.ExpectAsync(
            HttpStatusCode.NotFound,
            HttpMethod.Put,
            "/v1/sources/H99/status",
            new { inService = false }
        );
        await street.Writer.ExpectAsync(
            HttpStatusCode.NotFound,
            HttpMethod.Put,
            "/v1/networks/city/pipes/Last/status",
            new { open = false }
        );
        await street.Writer.ExpectAsync(
            HttpStatusCode.BadRequest,
            HttpMethod.Put,
            "/v1/sources/H47/status",
            new { reason = "no status" }
        );

        Assert.Empty(await street.Service.QueryAsync<long>("SELECT id FROM status_change"));
    }

    [Fact]
    public async Task Sources_come_as_GeoJSON_by_page_and_by_box()
    {
        var first = await street.Reader.GetAsync("/v1/sources?limit=5");
        var second = await street.Reader.GetAsync($"/v1/sources?limit=5&cursor={first["next"]}");
        Assert.Equal(
            await street.Service.QueryAsync<string>("SELECT id FROM source ORDER BY id"),
            first["features"].Each("id").Concat(second["features"].Each("id"))
        );
        Assert.Null(second["next"]);

        var boxed = await street.Reader.GetAsync(
            FormattableString.Invariant($"/v1/sources?bbox={Street.At(2040).Lon},34,{Street.At(2060).Lon},36")
        );
        var cistern = Assert.Single(boxed["features"]!.AsArray())!;
        Assert.Equal(
            "FeatureCollection Feature Point cistern 20",
            $"{boxed["type"]} {cistern["type"]} {cistern["geometry"]!["type"]} {cistern["properties"]!["kind"]} {cistern["properties"]!["volumeM3"]}"
        );
        Assert.Equal(Street.At(2050).Lon, (double)cistern["geometry"]!["coordinates"]![0]!, tolerance: 1e-7);
        Assert.Equal(
            9,
            (await street.Reader.GetAsync("/v1/sources?bbox=-180,-90,180,90"))["features"]!.AsArray().Count
        );

        var bounds = (await street.Reader.GetAsync("/v1/networks"))[0]!["bounds"]!.AsArray();
        Assert.Equal(
            [Street.At(-280).Lon, 35, Street.At(2100).Lon, 35],
            bounds.Select(edge => (double)edge!),
            (one, other) => Math.Abs(one - other) < 1e-7
        );
    }

    [Fact]
    public async Task A_hydrant_has_its_bad_partners_and_a_curve_that_agrees_with_its_rating()
    {
        var hydrant = await street.Reader.GetAsync("/v1/sources/H47");
        var points = (await street.Reader.GetAsync("/v1/sources/H47/curve"))["points"]!
            .AsArray()
            .Select(point => (Lpm: (double)point!["flowLpm"]!, M: (double)point["pressureM"]!))
            .ToList();
        var availableLpm = (double)hydrant["rating"]!["availableFlowLpm"]!;

        Assert.Equal(["H48", "H49"], hydrant["badPartners"].Each("hydrantId"));
        Assert.Equal(Street.At(60).Lon, (double)hydrant["badPartners"]![0]!["location"]!["lon"]!, tolerance: 1e-7);
        Assert.Equal((0, 25), points[0]);
        Assert.InRange(
            availableLpm,
            0.99 * points.Last(point => point.M > 10).Lpm,
            points.First(point => point.M <= 10).Lpm
        );
        Assert.Null((await street.Reader.GetAsync("/v1/sources/Cistern"))["rating"]);
        await street.Reader.ExpectAsync(HttpStatusCode.NotFound, HttpMethod.Get, "/v1/sources/Cistern/curve");
    }

    [Fact]
    public async Task A_district_sheet_adds_up_to_its_summary()
    {
        var districts = (await street.Reader.GetAsync("/v1/districts"))
            .AsArray()
            .ToDictionary(district => $"{district!["name"]}");
        var sheet = await street.Reader.GetAsync($"/v1/districts/{Escaped(ServedStreet.District)}");
        var summary = sheet["result"]!["summary"]!;

        Assert.Null(districts["town"]!["outline"]);
        Assert.True(JsonNode.DeepEquals(districts[ServedStreet.District]!["result"], sheet["result"]));
        Assert.Equal(
            "MultiPolygon 4000 false",
            $"{sheet["outline"]!["type"]} {sheet["population"]} {sheet["result"]!["stale"]}"
        );
        Assert.Equal((6, 6), ((int)summary["hydrants"]!, sheet["ratings"]!.AsArray().Count));
        Assert.Equal((int)summary["failingPairs"]!, sheet["pairs"]!.AsArray().Count);
        Assert.Contains("H49", sheet["pairs"].Each("partnerId"));
        await street.Reader.ExpectAsync(HttpStatusCode.NotFound, HttpMethod.Get, "/v1/districts/nowhere");
    }

    [Fact]
    public async Task The_pre_plan_is_what_a_lone_fire_gets_at_the_middle_of_its_cell()
    {
        var place = Square.At(Street.At(0), 1).Centre;
        var plan = await street.Reader.GetAsync(
            FormattableString.Invariant($"/v1/preplan?lat={place.Lat}&lon={place.Lon}")
        );

        Assert.Equal(
            (await street.Reader.WhatIfAsync(new { location = place }))["plan"].AsPlan().Sources(),
            plan["sources"].Each("id")
        );
        Assert.Equal($"{ServedStreet.District} 3", $"{plan["district"]} {plan["sources"]!.AsArray().Count}");
        await street.Reader.ExpectAsync(HttpStatusCode.NotFound, HttpMethod.Get, "/v1/preplan?lat=0&lon=0");
    }
}
