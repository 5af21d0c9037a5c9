using System.Net;
using System.Text.Json.Nodes;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;

namespace HydrantDispatch.Tests.Api;

[Collection(nameof(ServedStreet))]
public sealed class WhatIfTests(ServedStreet street) : IAsyncLifetime
{
    public Task InitializeAsync() => street.ClearAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task A_what_if_holds_nothing_and_foretells_the_real_plan_and_its_pressure_drop()
    {
        var fire = Street.Fire(3);
        var answer = await street.Reader.WhatIfAsync(fire);
        Assert.Empty(
            await street.Service.QueryAsync<string>("SELECT id FROM incident UNION ALL SELECT source_id FROM holding")
        );

        var real = await street.Service.Client.ReportAsync(fire);

        Assert.Equal(real.Assignments, answer["plan"].AsPlan().Assignments);
        Assert.Equal(real.Skipped, answer["plan"].AsPlan().Skipped);
        Assert.True(
            JsonNode.DeepEquals(
                answer["pressureDrop"],
                await street.Reader.GetAsync($"/v1/incidents/{fire.IncidentId}/pressure-drop")
            )
        );

        // With no fire, nothing flows: H47 has the reservoir's 45 m less its own height of 20.
        var worst = answer["pressureDrop"]!["features"]!.AsArray().Single(pipe => $"{pipe!["id"]}" == "town/Climb")!;
        Assert.Equal(
            25 - real.Assignments.Single(order => order.HydrantId == "H47").PressureM!.Value,
            (double)worst["properties"]!["dropM"]!,
            tolerance: 0.02
        );
        Assert.Equal(Street.At(10).Lon, (double)worst["geometry"]!["coordinates"]![1]![0]!, tolerance: 1e-6);

        await street.Service.Client.CloseAsync(fire.IncidentId);
        Assert.Empty(
            (await street.Reader.GetAsync($"/v1/incidents/{fire.IncidentId}/pressure-drop"))["features"]!.AsArray()
        );
    }

    [Fact]
    public async Task The_nearest_hydrants_fail_as_the_plan_says_that_they_would()
    {
        var answer = await street.Reader.WhatIfAsync(new { location = Street.At(0), hydrantCount = 3 });
        var nearest = answer["nearest"]!;

        Assert.Equal(["H47", "H51", "H49"], nearest["sources"].Each("hydrantId"));
        Assert.Equal(["false", "true", "true"], nearest["sources"].Each("holds"));
        Assert.False((bool)nearest["holds"]!);
        Assert.Equal(
            answer["plan"].AsPlan().Skipped.Single(skipped => skipped.HydrantId == "H49").PressureM!.Value,
            (double)nearest["sources"]![0]!["pressureM"]!,
            tolerance: 0.05
        );
    }

    [Fact]
    public async Task The_nearest_hydrants_do_not_hold_if_they_take_the_water_of_another_fire()
    {
        var open = Street.Fire(1);
        await street.Service.Client.ReportAsync(open);

        var answer = await street.Reader.WhatIfAsync(Street.Fire(1, eastM: 40, id: open.IncidentId));

        Assert.Equal(["true"], answer["nearest"]!["sources"].Each("holds"));
        Assert.Equal(["H47"], answer["nearest"]!["harmed"].Each("hydrantId"));
        Assert.False((bool)answer["nearest"]!["holds"]!);
        Assert.Equal(SkipReasons.LowPressure, answer["plan"].AsPlan().Why("H49"));
    }

    [Theory]
    [InlineData(2000, 45)]
    [InlineData(50_000, 0)]
    public async Task What_was_not_checked_is_not_said_to_hold(double eastM, double northM) =>
        Assert.Null(
            (await street.Reader.WhatIfAsync(new { location = Street.At(eastM, northM), hydrantCount = 1 }))[
                "nearest"
            ]!["holds"]
        );

    [Fact]
    public async Task A_wrong_body_is_refused_with_its_cause()
    {
        var wrong = await street.Reader.ExpectAsync(
            HttpStatusCode.BadRequest,
            HttpMethod.Post,
            "/v1/what-if",
            """{ "location": { "lat": 137, "lon": 35 }, "trucks": [{}] }"""
        );
        Assert.Equal(["location.lat", "trucks[0].truckId"], wrong["errors"].Each("field"));

        await street.Reader.ExpectAsync(HttpStatusCode.BadRequest, HttpMethod.Post, "/v1/what-if", "{");
        await street.Reader.ExpectAsync(
            HttpStatusCode.RequestEntityTooLarge,
            HttpMethod.Post,
            "/v1/what-if",
            new string(' ', 65 * 1024)
        );
        await street.Reader.ExpectAsync(HttpStatusCode.MethodNotAllowed, HttpMethod.Delete, "/v1/what-if");
    }
}
