using HydrantDispatch.Tests.Measurements;
using HydrantDispatch.Tests.Support;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace HydrantDispatch.Tests.Browser;

[Collection(nameof(ControlRoom))]
public sealed class CalibrationViewTests(ControlRoom room)
{
    [Fact]
    public async Task A_calibration_appears_when_applied_and_leads_to_the_test_that_it_distrusts()
    {
        // A street of its own, since a calibration would change the other tests' plans.
        using var folder = new TempFolder();
        await using var street = await Deployment.CreateAsync();
        await street.ImportNetworkAsync(AgedStreet.Model, "EPSG:6675");
        await street.RunAsync(
            "import",
            "hydrants",
            folder.Write("list.csv", AgedStreet.Hydrants),
            "--crs",
            "EPSG:6675"
        );
        await street.RunAsync("import", "tests", folder.Write("tests.csv", AgedStreet.Tests("H")));
        var key = (await street.RunAsync("keys", "create", "desk")).Trim();
        await street.StartWorkersAsync();
        await using var desk = await room.SitDownAsync(key: key, worker: street.Workers[0]);

        await desk.Page.GetByRole(AriaRole.Link, new() { Name = "Calibration" }).ClickAsync();
        await Expect(desk.Panel).ToContainTextAsync("No model is calibrated");
        await desk.AwaitMapAsync();
        var trustTile = desk.Page.WaitForResponseAsync(response =>
            response.Url.Contains("/tiles/trust/", StringComparison.Ordinal) && response.Status == 200
        );
        await street.RunAsync("calibrate", "--network", "town", "--apply");
        await Expect(desk.Panel.Locator("[role=img] .dot-fitted")).ToHaveCountAsync(AgedStreet.Junctions - 1);
        await trustTile;
        await desk.Page.AssertAccessibleAsync();

        var distrusted = desk.Panel.Locator("section", new() { HasText = "Tests left out of the fit" });
        await distrusted.GetByRole(AriaRole.Link, new() { Name = "H5" }).ClickAsync();
        await Expect(desk.Panel.Locator(".flow-tests tbody tr")).ToContainTextAsync("Distrusted300");
        await Expect(desk.Panel.Locator("[role=img] .dot-distrusted")).ToHaveCountAsync(2);
        desk.AssertNoFaults();
    }
}
