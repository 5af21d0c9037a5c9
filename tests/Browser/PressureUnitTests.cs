using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace HydrantDispatch.Tests.Browser;

[Collection(nameof(ControlRoom))]
public sealed class PressureUnitTests(ControlRoom room)
{
    private const string JustUnderTheThreshold = """
        [{ "testedAt": null, "staticM": 14.06, "residualM": 9.97, "flowLpm": 1000, "flowHydrantId": null }]
        """;

    [Fact]
    public async Task A_pressure_is_shown_in_the_chosen_unit_and_never_rounded_up()
    {
        await using var desk = await room.SitDownAsync();
        await desk.Page.RouteAsync("**/tests", route => route.FulfillAsync(new() { Body = JustUnderTheThreshold }));

        // All that a browser has stored if it last saw a console with no choice of pressure.
        await desk.Page.EvaluateAsync("localStorage.clear(); localStorage['hydrant-dispatch.units'] = 'us'");
        await desk.OpenAsync("#/sources/H-0247");
        await desk.Page.ReloadAsync();
        var figures = desk.Panel.Locator(".flow-tests td");
        await Expect(figures).ToHaveTextAsync(["264", "20.0", "14.1"]);

        await desk.Page.GetByRole(AriaRole.Button, new() { Name = "Settings" }).ClickAsync();
        (string Unit, string Static, string Residual, string Threshold)[] expected =
        [
            ("m", "14.0", "9.9", "10.0"),
            ("kPa", "137", "97", "98"),
            ("bar", "1.37", "0.97", "0.98"),
            ("MPa", "0.137", "0.097", "0.098"),
        ];
        foreach (var shown in expected)
        {
            await desk.Page.GetByLabel(shown.Unit, new() { Exact = true }).CheckAsync();
            await Expect(figures).ToHaveTextAsync(["264", shown.Static, shown.Residual]);
            await Expect(desk.Panel.Locator(".chart")).ToContainTextAsync($"threshold {shown.Threshold} {shown.Unit}");
        }

        await desk.Page.AssertAccessibleAsync();
        await desk.Page.ReloadAsync();
        await Expect(figures).ToHaveTextAsync(["264", "0.137", "0.097"]);
    }
}
