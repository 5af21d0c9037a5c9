using HydrantDispatch.Tests.Support;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace HydrantDispatch.Tests.Browser;

[Collection(nameof(ControlRoom))]
public sealed class PressuresViewTests(ControlRoom room)
{
    [Fact]
    public async Task Logged_pressures_are_fetched_only_for_their_view_and_drawn_by_the_chosen_measure()
    {
        const string Logged = "hydrant,time,pressure_m\nH-0003,2026-06-01 01:00,57\nH-0003,2026-06-01 22:00,14";
        using var folder = new TempFolder();
        await room.Service.RunAsync("import", "pressures", folder.Write("logged.csv", Logged));
        await using var desk = await room.SitDownAsync();
        await desk.AwaitMapAsync();
        var fetched = await desk.Page.EvaluateAsync<string[]>(
            "performance.getEntriesByType('resource').map((one) => one.name)"
        );
        Assert.Contains(fetched, address => address.EndsWith("/v1/me", StringComparison.Ordinal));
        Assert.DoesNotContain(fetched, address => address.EndsWith("/logged-pressures", StringComparison.Ordinal));

        await desk.Page.GetByRole(AriaRole.Link, new() { Name = "Pressures" }).ClickAsync();
        await Expect(desk.Panel.Locator("tbody tr")).ToHaveTextAsync("H-000335.514.043.0");
        await desk.Panel.GetByLabel("Daily swing").CheckAsync();

        await Expect(desk.Page.Locator(".legend")).ToContainTextAsync("Daily swing≥ 20.4 m");
        await Deployment.UntilAsync(
            async () => await desk.CountOnMapAsync("8c2d04") > 300,
            "the widest swing is drawn"
        );
        await desk.Page.AssertAccessibleAsync();
        desk.AssertNoFaults();
    }
}
