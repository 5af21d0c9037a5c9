using HydrantDispatch.Tests.Api;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace HydrantDispatch.Tests.Browser;

[Collection(nameof(ControlRoom))]
public sealed class MapTests(ControlRoom room)
{
    private const string Ink = "1c2733";

    private const string LabelsThatAreHidden = """
        () => {
          const boxes = (selector) => [...document.querySelectorAll(selector)]
            .filter((element) => element.checkVisibility({ visibilityProperty: true }))
            .map((element) => Object.assign(element.getBoundingClientRect(), { text: element.textContent }));
          const [map] = boxes('.map canvas');
          const isOff = (box) =>
            box.left < map.left || box.right > map.right || box.top < map.top || box.bottom > map.bottom;
          const isCovered = (box) => boxes('.legend, .map-buttons').some((over) =>
            box.left < over.right && over.left < box.right && box.top < over.bottom && over.top < box.bottom);
          return boxes('.pin-label').filter((box) => isOff(box) || isCovered(box)).map((box) => box.text);
        }
        """;

    [Fact]
    public async Task An_outage_made_elsewhere_changes_the_drawn_map_at_street_zoom()
    {
        var api = new ApiClient(room.Service.Workers[0], room.Key);
        await using var desk = await room.SitDownAsync();
        await desk.AwaitMapAsync();
        await desk.SearchAsync("H-0245");
        await Expect(desk.Page.Locator(".pin-chosen .pin-mark")).ToBeVisibleAsync();
        await desk.UntilDrawnAsync("3d6a94");
        await desk.AwaitMapAsync();
        Assert.Equal(0, await desk.CountAtPinAsync(Ink));

        await api.PutAsync("/v1/sources/H-0245/status", new { inService = false });
        await desk.UntilDrawnAsync(Ink);

        await api.PutAsync("/v1/sources/H-0245/status", new { inService = true });
        await desk.UntilDrawnAsync(Ink, drawn: false);
        desk.AssertNoFaults();
    }

    [Fact]
    public async Task On_a_phone_every_trucks_label_is_whole_and_clear_of_the_legend()
    {
        await room.Service.Client.ReportAsync(ControlRoom.SampleFire with { IncidentId = "on-a-phone" });
        await using var desk = await room.SitDownAsync();
        await desk.Page.SetViewportSizeAsync(390, 844);
        await desk.OpenAsync("#/incidents/on-a-phone");
        await Expect(desk.Page.Locator(".legend")).ToContainTextAsync("Pressure drop");
        await desk.AwaitMapAsync();

        await Expect(desk.Page.Locator(".pin-checked .pin-label:visible")).ToHaveCountAsync(3);
        foreach (var key in (string[])["Home", "ArrowRight", "ArrowUp", "ArrowRight", "ArrowUp", "Shift+ArrowLeft"])
        {
            await desk.Map.PressAsync(key);
            Assert.Empty(await desk.Page.EvaluateAsync<string[]>(LabelsThatAreHidden));
        }

        await room.Service.Client.CloseAsync("on-a-phone");
    }

    [Fact]
    public async Task Suggestions_are_chosen_by_keyboard_and_lead_to_views_with_no_serious_barrier()
    {
        await using var desk = await room.SitDownAsync();
        await desk.SearchBox.FillAsync("柳原５ー１６");
        var options = desk.Page.GetByRole(AriaRole.Option);
        await Expect(options).ToContainTextAsync(["H-0245Hydrant柳原五丁目16番"]);

        await desk.SearchBox.FillAsync("ｈ－０２４");
        await Expect(options).ToContainTextAsync(["H-0240", "H-0241", "H-0242", "H-0243", "H-0244"]);
        await desk.Page.Keyboard.PressAsync("ArrowDown");
        await desk.Page.Keyboard.PressAsync("ArrowDown");
        var chosen = await desk.SearchBox.GetAttributeAsync("aria-activedescendant");
        await Expect(desk.Page.Locator($"#{chosen}[aria-selected=true]")).ToContainTextAsync("H-0241");
        await desk.Page.AssertAccessibleAsync();

        await desk.Page.Keyboard.PressAsync("Enter");
        await Expect(desk.Panel.Locator("h1")).ToHaveTextAsync("H-0241");
        await Expect(desk.Panel.Locator("h1")).ToBeFocusedAsync();

        await desk.SearchAsync("no such%");
        await Expect(desk.Page.Locator(".search .problem")).ToContainTextAsync("Nothing has “no such%”");
        desk.AssertNoFaults();

        // The check itself can fail.
        await desk.Page.EvaluateAsync("document.body.append(document.createElement('button'))");
        Assert.Contains(await desk.Page.SeriousFindingsAsync(), finding =>
            finding.StartsWith("button-name", StringComparison.Ordinal)
        );
    }
}
