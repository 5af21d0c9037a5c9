using HydrantDispatch.Tests.Api;
using HydrantDispatch.Tests.Incidents;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace HydrantDispatch.Tests.Browser;

/// <summary>The control room lends its browser. The sample town has no valve, so the street is used.</summary>
[Collection(nameof(ControlRoom))]
public sealed class OutageViewTests(ControlRoom room, ValvedStreet street) : IClassFixture<ValvedStreet>, IAsyncLifetime
{
    /// <summary>The wash of an uncovered cell, over the map's ground.</summary>
    private const string UncoveredGrey = "cbcdcb";

    public Task InitializeAsync() => street.ClearAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task A_valve_on_the_map_is_shut_after_a_warning_and_opened_from_the_list()
    {
        await street.Service.Client.ReportAsync(Street.Fire(1, eastM: 560, id: "mill"));
        await using var desk = await SitDownAsync();
        await desk.SearchAsync("H60");
        await Expect(desk.Panel).ToContainTextAsync("10,000 L/min or more");
        await Button(desk, "Take out of service").ClickAsync();
        await Expect(desk.Panel.Locator(".switch")).ToContainTextAsync("T1 has been given it at incident mill");
        await desk.Page.AssertAccessibleAsync();

        // In the what-if view a main is only ground, so what the click finds is the valve's own mark.
        await desk.AwaitMapAsync();
        await desk.SearchAsync(ValvedStreet.Valve);
        await Expect(desk.Page.Locator(".pin-chosen")).ToHaveTextAsync(ValvedStreet.Valve);
        await desk.UntilDrawnAsync("3d6a94");
        var (x, y) = await desk.PinAsync();
        await desk.OpenAsync("#/what-if");
        await Expect(desk.Page.Locator(".pin")).ToHaveCountAsync(0);
        await desk.AwaitMapAsync();
        await desk.Page.Mouse.ClickAsync(x, y);
        await Expect(desk.Panel.Locator("h1")).ToHaveTextAsync(ValvedStreet.Valve);

        await Button(desk, "Mark as closed").ClickAsync();
        await Expect(desk.Panel.Locator(".closure li"))
            .ToHaveTextAsync([
                "T1 millH60 12 Große MÜHLENSTRASSECut off",
                "H60 12 Große MÜHLENSTRASSECut off",
                "H90 100% Cotton_MillCut off",
            ]);
        await desk.Page.AssertAccessibleAsync();
        await desk.Panel.GetByLabel("Reason").FillAsync("Burst");
        await desk.Panel.GetByLabel("Ends by itself").FillAsync("2100-01-02T17:30");
        await Button(desk, "Confirm").ClickAsync();
        await Expect(desk.Panel.Locator(".badge")).ToHaveTextAsync("Closed");

        await desk.SearchAsync("H60");
        await Expect(desk.Panel.Locator(".badge")).ToHaveTextAsync("Cut off");
        await Expect(desk.Panel).Not.ToContainTextAsync("L/min");
        await desk.UntilDrawnAsync("c22e1f");

        await desk.Panel.GetByRole(AriaRole.Link, new() { Name = "Outages" }).ClickAsync();
        await Expect(desk.Panel.Locator(".outage").First.Locator("dd"))
            .ToContainTextAsync(["Burst", "desk", "2 Jan 2100, 17:30"]);
        await Expect(desk.Panel.Locator("section a")).ToHaveTextAsync(["H60", "H90"]);
        await desk.Page.AssertAccessibleAsync();
        await desk.SwitchAsync("Mark as open", "Mended");
        await Expect(desk.Panel.Locator("a")).ToHaveTextAsync(["Cistern"]);
        desk.AssertNoFaults();
    }

    [Fact]
    public async Task Dots_are_ids_like_any_other_and_a_fire_far_from_water_is_explained()
    {
        await street.Service.Client.ReportAsync(Street.Fire(1, eastM: -12_000, id: "."));
        await using var desk = await SitDownAsync();
        await desk.OpenAsync("#/incidents/@.");

        await Expect(desk.Panel.Locator(".history")).ToBeVisibleAsync();
        await Expect(desk.Page.Locator(".map > .note"))
            .ToContainTextAsync("The nearest is H47 (柳原五丁目16番2号), 12 km");
        await Expect(desk.Page.Locator(".pin-chosen .pin-mark")).ToBeInViewportAsync();
        await Expect(desk.Page.Locator(".pin-fire .pin-mark")).ToBeInViewportAsync();

        await desk.SearchAsync("..");
        await desk.SwitchAsync("Take out of service", "Dotty");
        await Expect(desk.Panel.Locator(".badge")).ToHaveTextAsync("Out of service");
        Assert.Equal([".."], await street.Service.QueryAsync<string>("SELECT source_id FROM source_status"));
        desk.AssertNoFaults();
    }

    [Fact]
    public async Task The_sheet_has_every_pre_plan_and_address_and_nothing_speaks_of_Article_3()
    {
        await street.Api.PutAsync("/v1/sources/H45/status", new { inService = false });
        await using var desk = await SitDownAsync();
        await desk.OpenAsync("#/sources/H47");
        await Expect(desk.Panel).ToContainTextAsync("NFPA 291 class");
        await Expect(desk.Panel).Not.ToContainTextAsync("Article");
        await desk.OpenAsync("#/nightly");
        await Expect(desk.Panel.Locator("thead th"))
            .ToHaveTextAsync(["District", "Hydrants", "Failing pairs", "Worse"]);
        await Expect(desk.Panel).Not.ToContainTextAsync("Article");
        await desk.Page.AssertAccessibleAsync();

        await desk.Panel.GetByRole(AriaRole.Link, new() { Name = "town" }).ClickAsync();
        var sheet = desk.Page.Locator(".sheet");
        await Expect(desk.Page.GetByRole(AriaRole.Button, new() { Name = "Print" })).ToBeEnabledAsync();
        await Expect(sheet).Not.ToContainTextAsync("Article");
        await desk.Page.AssertAccessibleAsync();

        // The street runs along 35° north, where the cells of two bands meet.
        var cells = await street.Service.QueryAsync<int>("SELECT count(*)::int FROM preplan");
        await Expect(sheet.Locator(".atlas-plans td:has(p)")).ToHaveCountAsync(cells[0]);
        await Expect(sheet.Locator(".atlas-plans s").First).ToHaveTextAsync("H45");

        // As a crew would: from the address to a map and a cell, and from there to the sources.
        var entry = sheet.Locator(".atlas-sources li", new() { HasText = "12 Große" }).First;
        var reference = (await entry.Locator(".atlas-yield").InnerTextAsync()).Split('-');
        var page = sheet.Locator(".atlas-page", new() { HasText = $"town · Map {reference[0]}Computed" });
        var row = page.Locator($"tbody tr:has(th:text-is('{reference[1][1]}'))");
        var cell = row.Locator("td").Nth("ABCDEFGHJKLM".IndexOf(reference[1][0], StringComparison.Ordinal));
        var place = Street.At(560);
        var prePlan = await street.Api.GetAsync(
            FormattableString.Invariant($"/v1/preplan?lat={place.Lat}&lon={place.Lon}")
        );
        await Expect(cell.Locator(".id")).ToHaveTextAsync(prePlan["sources"].Each("id"));
        await Expect(page.Locator(".atlas-id")).ToContainTextAsync(["H60"]);
        await Expect(page.Locator("img")).ToBeVisibleAsync();
        desk.AssertNoFaults();
    }

    [Fact]
    public async Task An_uncovered_cell_is_drawn_as_uncovered_even_where_it_is_short_too()
    {
        var place = Street.At(1300);
        var where = FormattableString.Invariant($"lat={place.Lat}&lon={place.Lon}");
        var prePlan = await street.Api.GetAsync($"/v1/preplan?{where}");
        Assert.True((bool)prePlan["uncovered"]! && prePlan["sources"]!.AsArray().Count < (int)prePlan["wanted"]!);

        // This main's middle is at about the same place.
        await using var desk = await SitDownAsync();
        await desk.AwaitMapAsync();
        await desk.OpenAsync("#/nightly");
        await desk.Panel.GetByLabel("Gaps in cover").CheckAsync();
        await desk.SearchAsync("Last");
        await Expect(desk.Page.Locator(".pin-chosen")).ToHaveTextAsync("Last");
        await desk.UntilDrawnAsync(UncoveredGrey, above: 40);
    }

    private static ILocator Button(Desk desk, string name) =>
        desk.Panel.GetByRole(AriaRole.Button, new() { Name = name });

    private Task<Desk> SitDownAsync() => room.SitDownAsync(key: street.Key, worker: street.Service.Workers[0]);
}
