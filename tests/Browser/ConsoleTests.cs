using HydrantDispatch.Contracts;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace HydrantDispatch.Tests.Browser;

[Collection(nameof(ControlRoom))]
public sealed class ConsoleTests(ControlRoom room) : IAsyncLifetime
{
    private static readonly IncidentReported Fire = ControlRoom.SampleFire;

    [Fact]
    public async Task A_fire_appears_without_a_reload_and_says_why_not_the_nearer_hydrant()
    {
        await using var desk = await room.SitDownAsync();
        await Expect(desk.Panel).ToContainTextAsync("No open incidents");

        var plan = await room.Service.Client.ReportAsync(Fire with { IncidentId = "live" });
        await desk.Panel.GetByRole(AriaRole.Link, new() { Name = "live" }).ClickAsync();
        await Expect(desk.Panel.Locator(".order-who"))
            .ToHaveTextAsync(plan.Assignments.Select(order => order.TruckId + order.HydrantId));
        await Expect(desk.Panel.Locator(".supply > b"))
            .ToHaveTextAsync(plan.Assignments.Select(order => Shown(order.PressureM, "m")));
        await Expect(desk.Panel.Locator(".supply > .small"))
            .ToHaveTextAsync(
                plan.Assignments.Select(order => $"as low as {Shown(Math.Max(order.PressureLowM!.Value, 0), "m")}")
            );
        await Expect(desk.Panel.Locator(".order-gauge"))
            .ToContainTextAsync(plan.Assignments.Select(order => Shown(order.GaugePressureM, "m")));
        await Expect(desk.Panel.Locator(".basis")).ToContainTextAsync("The model has not been calibrated");
        await Expect(desk.Page.Locator(".pin-checked b"))
            .ToHaveTextAsync(plan.Assignments.Select(order => $"{order.TruckId} → {order.HydrantId}"));
        Assert.Equal(SkipReasons.ThinMargin, Assert.Single(plan.Skipped).Reason);
        await Expect(desk.Panel.Locator(".refusal"))
            .ToContainTextAsync("might fall to 10.0 m or less. A surer source was taken.");
        await Expect(desk.Page.Locator(".legend")).ToContainTextAsync("Pressure drop");

        await room.Service.Client.CloseAsync("live");
        await Expect(desk.Panel.GetByRole(AriaRole.Status)).ToContainTextAsync("Closed");
        await Expect(desk.Strip).ToHaveTextAsync("0 open");
        desk.AssertNoFaults();
    }

    [Fact]
    public async Task A_refusal_names_the_hydrant_that_would_be_pulled_down()
    {
        var client = room.Service.Client;
        var first = Fire with { IncidentId = "first", Trucks = [], HydrantCount = 2, FlowLpm = 500 };
        await client.ReportAsync(first);
        var plan = await client.ReportAsync(first with { IncidentId = "second", HydrantCount = 1, FlowLpm = 2000 });
        var refused = plan.Skipped.Single(skipped => skipped.Reason == SkipReasons.LowPressure);

        await using var desk = await room.SitDownAsync();
        await desk.Panel.GetByRole(AriaRole.Link, new() { Name = "second" }).ClickAsync();

        await Expect(desk.Panel)
            .ToContainTextAsync(
                $"More than {refused.AvailableFlowLpm:N0} L/min would take the pressure from H-0247, which incident first is using"
            );
        desk.AssertNoFaults();
    }

    [Fact]
    public async Task A_what_if_is_set_beside_the_nearest_hydrants_and_holds_nothing()
    {
        await using var desk = await room.SitDownAsync();
        await desk.AwaitMapAsync();
        await desk.Map.ClickAsync();
        await Expect(desk.Page.Locator(".pin-checked")).ToHaveCountAsync(3);

        await desk.SearchAsync(FormattableString.Invariant($"{Fire.Location.Lat}, {Fire.Location.Lon}"));
        await Expect(desk.Panel.Locator(".comparison .badge")).ToHaveTextAsync(["Complete", "They fail together"]);
        await Expect(desk.Panel.GetByText("Too low").First).ToBeVisibleAsync();

        await desk.Panel.GetByLabel("Sources").FillAsync("1");
        await desk.Page.Keyboard.PressAsync("Tab");
        await Expect(desk.Panel.Locator(".comparison .badge")).ToHaveTextAsync(["Complete", "They hold"]);

        await desk.Panel.GetByLabel("Sources").FillAsync("3");
        await desk.Panel.GetByLabel("L/min each").FillAsync("4000");
        await desk.Page.Keyboard.PressAsync("Tab");
        await Expect(desk.Panel).ToContainTextAsync("It can give only");
        await Expect(desk.Panel.Locator(".refusal").First).Not.ToContainTextAsync("−");
        Assert.Empty(await room.Service.QueryAsync<string>("SELECT source_id FROM holding"));
        desk.AssertNoFaults();
    }

    [Fact]
    public async Task A_hydrant_picked_by_keyboard_and_taken_out_of_service_moves_its_truck()
    {
        var before = (
            await room.Service.Client.ReportAsync(
                Fire with
                {
                    IncidentId = "moved",
                    Location = new GeoPoint(35.130, 137.040),
                }
            )
        ).Assignments[0];
        await using var desk = await room.SitDownAsync();

        // The search centres the map on the hydrant; Enter on the map must then find it in the tiles.
        await desk.SearchAsync(before.HydrantId);
        await Expect(desk.Panel.Locator(".chart")).ToBeVisibleAsync();
        await Expect(desk.Page.Locator(".pin-chosen .pin-mark")).ToBeVisibleAsync();
        await desk.Page.GetByRole(AriaRole.Link, new() { Name = "What-if" }).PressAsync("Enter");
        await Expect(desk.Page.Locator(".pin")).ToHaveCountAsync(0);
        await desk.AwaitMapAsync();
        await desk.Map.PressAsync("Enter");
        await Expect(desk.Panel.Locator("h1")).ToHaveTextAsync(before.HydrantId);

        await desk.SwitchAsync("Take out of service", "Under a parked car");
        await Expect(desk.Panel.Locator(".badge")).ToHaveTextAsync("Out of service");
        var after = (await room.Service.Client.VersionAsync("moved", 2)).Assignments.Single(order =>
            order.TruckId == before.TruckId
        );
        Assert.NotEqual(before.HydrantId, after.HydrantId);

        await desk.Strip.GetByText("moved").ClickAsync();
        await Expect(desk.Panel.Locator(".note").First)
            .ToHaveTextAsync($"{before.TruckId} must move from {before.HydrantId} to {after.HydrantId}.");
        await Expect(desk.Panel.Locator(".history summary")).ToContainTextAsync(["Version 2", "Version 1"]);
        desk.AssertNoFaults();
    }

    [Fact]
    public async Task It_speaks_the_browsers_language_and_changes_language_and_units_in_place()
    {
        await room.Service.Client.ReportAsync(Fire with { IncidentId = "two-languages" });
        await using var desk = await room.SitDownAsync("ja-JP");
        await desk.SearchAsync("two-languages");
        await Expect(desk.Page.Locator("html")).ToHaveAttributeAsync("lang", "ja");
        await Expect(desk.Panel.Locator(".refusal")).ToContainTextAsync("水圧が 10.0 m 以下になるおそれ");

        await desk.Page.GetByRole(AriaRole.Button, new() { Name = "設定" }).ClickAsync();
        await desk.Page.GetByLabel("米国単位").CheckAsync();
        await desk.Page.GetByLabel("English").CheckAsync();
        await Expect(desk.Page.Locator("html")).ToHaveAttributeAsync("lang", "en");
        await Expect(desk.Panel.Locator(".refusal")).ToContainTextAsync("might fall to 14.2 psi or less");
        await Expect(desk.Panel.Locator(".order").First).ToContainTextAsync("264 gpm");
        desk.AssertNoFaults();
    }

    [Fact]
    public async Task Markup_stays_text_and_an_unchecked_hydrant_never_looks_checked()
    {
        const string markup = ControlRoom.Markup;
        await using var desk = await room.SitDownAsync();
        await room.Service.Client.ReportAsync(
            new IncidentReported
            {
                IncidentId = $"fire {markup}",
                Location = ControlRoom.Hamlet,
                Trucks = [new Truck { TruckId = $"truck {markup}" }],
            }
        );
        await Expect(desk.Strip.Locator(".chip")).ToHaveTextAsync($"Unverifiedfire {markup}");

        await desk.Strip.Locator(".chip").ClickAsync();
        await Expect(desk.Panel.Locator(".history")).ToBeVisibleAsync();
        await Expect(desk.Panel.Locator(".supply")).ToHaveTextAsync("Not checked");
        await Expect(desk.Page.Locator(".pin-unchecked")).ToHaveTextAsync($"truck {markup} → {markup}Not checked");
        await Expect(desk.Page.Locator("img, .icon-complete, .gauge")).ToHaveCountAsync(0);

        await desk.Panel.GetByRole(AriaRole.Link, new() { Name = markup }).ClickAsync();
        await desk.SwitchAsync("Take out of service", $"reason {markup}");
        await Expect(desk.Panel).ToContainTextAsync($"reason {markup}");
        await Expect(desk.Strip.Locator(".badge")).ToHaveTextAsync("No water");
        await Expect(desk.Page.Locator("img, .icon-complete")).ToHaveCountAsync(0);
        desk.AssertNoFaults();
    }

    [Fact]
    public async Task A_lost_connection_is_announced_and_what_was_missed_is_caught_up()
    {
        await using var worker = await room.Service.Cli.ServeAsync();
        await using var desk = await room.SitDownAsync(worker: worker);
        await Expect(desk.Page.Locator(".pulse")).ToHaveTextAsync("Live");

        await worker.KillAsync();
        await Expect(desk.Page.Locator(".banner")).ToContainTextAsync("Connection lost");
        await room.Service.Client.ReportAsync(Fire with { IncidentId = "missed", FlowLpm = 9000, HydrantCount = 12 });

        // The page is sent on to the other worker, as a load balancer would send it.
        await desk.Page.RouteAsync("**/v1/**", route =>
            route.ContinueAsync(
                new()
                {
                    Url = new Uri(room.Service.Workers[0].Address, new Uri(route.Request.Url).PathAndQuery).AbsoluteUri,
                }
            )
        );
        await Expect(desk.Strip.Locator(".chip")).ToHaveTextAsync("Partialmissed");
        await Expect(desk.Page.Locator(".banner")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_read_key_sees_the_nightly_results_changes_nothing_and_is_shut_out_when_revoked()
    {
        await using var desk = await room.SitDownAsync(key: await room.NewKeyAsync("visitor", "read"));
        await desk.Page.GetByRole(AriaRole.Link, new() { Name = "Nightly" }).ClickAsync();
        await room.Service.RunAsync("precompute", "--district", "青葉", "--wait");
        await desk.Panel.GetByRole(AriaRole.Link, new() { Name = "青葉" }).ClickAsync();
        await Expect(desk.Page.Locator(".sheet-map img")).ToBeVisibleAsync();

        var weakest = await room.Service.QueryAsync<string>(
            """
            SELECT DISTINCT hydrant_id FROM rating JOIN latest_result ON id = result_id LEFT JOIN failing_pair USING (result_id, hydrant_id)
            WHERE district = '青葉' AND (partner_id IS NOT NULL OR article3_verdict = 'fail') ORDER BY 1
            """
        );
        var listed = desk.Page.Locator(".sheet-table a");
        Assert.Equal(weakest, (await listed.AllTextContentsAsync()).Order());

        await listed.First.ClickAsync();
        await Expect(desk.Panel).ToContainTextAsync("Failing pairs: do not open with");
        await Expect(desk.Panel).ToContainTextAsync("Your key can read but not change this.");
        desk.AssertNoFaults();

        await room.Service.RunAsync("keys", "revoke", "visitor");
        await Expect(desk.Page.Locator(".sign-in .problem")).ToContainTextAsync("revoked");
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        foreach (var id in await room.Service.QueryAsync<string>("SELECT id FROM incident WHERE status <> 'released'"))
        {
            await room.Service.Client.CloseAsync(id);
        }
    }

    private static string Shown(double? value, string unit) =>
        FormattableString.Invariant($"{Math.Floor((decimal)value! * 10) / 10:0.0} {unit}").Replace('-', '−');
}
