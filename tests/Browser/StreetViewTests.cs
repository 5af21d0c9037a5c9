using HydrantDispatch.Tests.Support;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace HydrantDispatch.Tests.Browser;

[Collection(nameof(ControlRoom))]
public sealed class StreetViewTests(ControlRoom room)
{
    private const string Water = "cfe3ee";
    private const string Chosen = "ffd24d";

    /// <summary>A causeway over a lake at the hamlet.</summary>
    private const string Hamlet = """
        osm_id;fclass;name;wkt
        1;residential;Große Mühlenstraße <b>;LINESTRING (137.028 35.17, 137.03 35.17, 137.032 35.17)
        2;water;;POLYGON ((137.029 35.171, 137.032 35.171, 137.029 35.168, 137.029 35.171))
        """;

    [Fact]
    public async Task An_imported_street_is_found_drawn_and_credited_until_it_is_removed()
    {
        using var folder = new TempFolder();
        await using var desk = await room.SitDownAsync();
        var credit = desk.Page.Locator(".map-credit");
        await room.Service.RunAsync("import", "streets", folder.Write("hamlet.csv", Hamlet));
        try
        {
            await desk.SearchAsync("ＭＵＨＬＥＮstrasse");
            await Expect(desk.Panel.GetByRole(AriaRole.Heading)).ToHaveTextAsync("Große Mühlenstraße <b>");
            await desk.UntilDrawnAsync(Chosen);
            await desk.UntilDrawnAsync(Water, above: -40);
            await Expect(credit).ToHaveTextAsync("© OpenStreetMap contributors");
        }
        finally
        {
            await room.Service.RunAsync("streets", "remove", "hamlet");
        }

        await Expect(credit).ToHaveCountAsync(0);
        desk.AssertNoFaults();
    }
}
