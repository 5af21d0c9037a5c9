using System.Text;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Support;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace HydrantDispatch.Tests.Browser;

[Collection(nameof(ControlRoom))]
public sealed class DeskAndCabTests(ControlRoom room) : IAsyncLifetime
{
    /// <summary>Counts the tones that a page plays.</summary>
    private const string CountTones = """
        () => {
          const start = OscillatorNode.prototype.start;
          window.tones = 0;
          OscillatorNode.prototype.start = function (...when) { window.tones++; start.apply(this, when); };
        }
        """;

    private static readonly GeoPoint Place = new(35.130, 137.040);

    [Fact]
    public async Task A_fire_runs_from_the_desk_to_a_phone_and_back()
    {
        await using var desk = await room.SitDownAsync();
        await using var phone = await room.PickUpPhoneAsync();
        await phone.EnrolAsync(desk, "pump-1");
        await Expect(phone.Heading).ToHaveTextAsync("No fire");
        await Expect(desk.Panel.Locator(".qr")).ToHaveCountAsync(0);
        await desk.Page.AssertAccessibleAsync();

        // The report.
        await desk.SearchAsync(FormattableString.Invariant($"{Place.Lat}, {Place.Lon}"));
        await ActAsync(desk, "Report a fire here", "Report the fire", ("Address", "3-2 Sakura"), ("Trucks", "pump-1"));
        await Expect(desk.Panel.Locator(".order-who")).ToHaveCountAsync(1);
        var id = await desk.Panel.Locator("h1").InnerTextAsync();
        var first = (await room.Service.Client.VersionAsync(id, 1)).Assignments.Single();
        await Expect(phone.Main).ToContainTextAsync($"Fire3-2 SakuraGo to{first.HydrantId}");
        await phone.PressAsync("Understood");
        await Expect(phone.Heading).ToHaveTextAsync(first.HydrantId);
        await Expect(phone.Page.Locator(".figures b")).ToHaveTextAsync(["1,000", Tenths(first.GaugePressureM)]);

        // The second alarm, whose crew takes the first crew's hydrant.
        await ActAsync(desk, "Add trucks", "Add", ("Trucks", "pump-2、pump-3"));
        await Expect(desk.Panel.Locator(".order-who")).ToHaveCountAsync(3);
        await ActAsync(
            desk,
            "Record a crew",
            "Record",
            ("Truck", "pump-2"),
            ("Source", first.HydrantId.ToLowerInvariant())
        );
        await Expect(desk.Panel.Locator(".order-who").First).ToHaveTextAsync($"pump-2{first.HydrantId}Connected");

        // The move stands at the desk through another version, until the crew acknowledges it.
        var second = await SourceOfAsync(desk, "pump-1");
        await ActAsync(desk, "Add trucks", "Add", ("Trucks", "pump-4"));
        await Expect(desk.Panel.Locator(".order-who")).ToHaveCountAsync(4);
        await Expect(desk.Page.Locator(".notice"))
            .ToContainTextAsync($"pump-1 must move from {first.HydrantId} to {second}");
        await Expect(phone.Main).ToContainTextAsync($"Leave {first.HydrantId}Go to{second}");
        await desk.Page.AssertAccessibleAsync();
        await phone.Page.AssertAccessibleAsync();
        await phone.PressAsync("Understood");
        await Expect(desk.Page.Locator(".notice")).ToHaveCountAsync(0);
        await phone.PressAsync("We are on it");
        await Expect(desk.Panel.Locator(".order-who", new() { HasText = "pump-1" })).ToContainTextAsync("Connected");
        await Expect(phone.Page.Locator("footer")).ToContainTextAsync("On it");
        await phone.Page.AssertAccessibleAsync();

        // The close.
        await ActAsync(desk, "Close incident", "Close it");
        await Expect(phone.Heading).ToHaveTextAsync("Released");
        await phone.PressAsync("Understood");
        await Expect(phone.Heading).ToHaveTextAsync("No fire");
        await Expect(desk.Panel.Locator(".past-actions li p:first-child"))
            .ToHaveTextAsync([
                "Closed",
                $"pump-1 is on {second}",
                $"Acknowledged: pump-1 must leave {first.HydrantId}",
                "Added pump-4",
                $"pump-2 is on {first.HydrantId}",
                "Added pump-2, pump-3",
                "Reported or revised",
            ]);
        await Expect(desk.Panel.Locator(".past-actions li").Nth(2)).ToContainTextAsync("phone pump-1#");
        desk.AssertNoFaults();
        phone.AssertNoFaults();
    }

    [Fact]
    public async Task With_no_signal_a_phone_keeps_its_order_says_its_age_and_sends_the_crews_word_later()
    {
        await using var desk = await room.SitDownAsync();
        await using var phone = await room.PickUpPhoneAsync();
        await phone.EnrolAsync(desk, "far-1");
        var fire = new IncidentReported
        {
            IncidentId = "hamlet",
            Location = ControlRoom.Hamlet,
            Trucks = [new() { TruckId = "far-1" }],
        };
        await room.Service.Client.ReportAsync(fire);
        await phone.PressAsync("Understood");
        await Expect(phone.Page.Locator(".figures")).ToContainTextAsync("Not checked");
        await phone.Page.EvaluateAsync("navigator.serviceWorker.ready.then(() => null)");
        await Expect(phone.Page.Locator("footer")).ToBeVisibleAsync();

        await phone.Page.Context.SetOfflineAsync(true);
        await phone.PressAsync("Cannot use it");
        await phone.PressAsync("Yes, give it up");
        await phone.Page.Clock.SetSystemTimeAsync(DateTime.UtcNow.AddSeconds(200));
        await phone.Page.ReloadAsync();

        await Expect(phone.Heading).ToHaveTextAsync(ControlRoom.Markup);
        await Expect(phone.Page.Locator(".signal"))
            .ToHaveTextAsync("No signal. This order is 3 min old, and may have changed.");
        await Expect(phone.Page.Locator("footer")).ToContainTextAsync("Not sent yet");
        await phone.Page.AssertAccessibleAsync();

        await phone.Page.Context.SetOfflineAsync(false);
        await Expect(phone.Main).ToContainTextAsync($"Leave {ControlRoom.Markup}No source");
        await Expect(desk.Page.Locator(".notice"))
            .ToContainTextAsync($"far-1 must leave {ControlRoom.Markup}, and has no");
        await Expect(phone.Page.Locator("img")).ToHaveCountAsync(0);
        phone.AssertNoFaults();
    }

    [Fact]
    public async Task A_rejected_report_is_announced_and_placed_on_the_map_and_one_desk_acknowledges_for_all()
    {
        await using var desk = await room.SitDownAsync();
        await using var other = await room.SitDownAsync();
        await desk.Page.EvaluateAsync(CountTones);
        await desk.Page.GetByRole(AriaRole.Button, new() { Name = "Settings" }).ClickAsync();
        await desk.Page.GetByLabel("On", new() { Exact = true }).CheckAsync();
        await desk.Page.Keyboard.PressAsync("Escape");

        var body = """{ "incidentId": "no-place", "address": "1-1 Aoba", "trucks": [{ "truckId": "pump-9" }] }""";
        await room.Service.Client.RejectionOfAsync(Exchanges.IncidentReported, Encoding.UTF8.GetBytes(body));
        await desk.Strip.GetByText("No planno-place").ClickAsync();
        await Expect(desk.Panel).ToContainTextAsync("location is required");
        await AwaitTonesAsync(desk, 3);
        await desk.AwaitMapAsync();
        await desk.Map.ClickAsync();
        await Expect(desk.Page.Locator(".pin-trial .pin-mark")).ToBeVisibleAsync();
        await desk.Page.AssertAccessibleAsync();
        await desk.Panel.GetByRole(AriaRole.Button, new() { Name = "Plan it here" }).ClickAsync();

        var source = await SourceOfAsync(desk, "pump-9");
        await ActAsync(desk, "Block a source", "Block", ("Source", source));
        await AwaitTonesAsync(desk, 10);
        await other.Page.GetByRole(AriaRole.Button, new() { Name = "Acknowledge" }).ClickAsync();
        await Expect(desk.Page.Locator(".notice")).ToHaveCountAsync(0);
        await Expect(other.Strip.Locator(".chip")).ToHaveCountAsync(1);
        desk.AssertNoFaults();
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        foreach (var id in await room.Service.QueryAsync<string>("SELECT id FROM incident WHERE status <> 'released'"))
        {
            await room.Service.Client.CloseAsync(id);
        }
    }

    /// <summary>Playwright's own waiting evaluates a string in the page, which the page's policy forbids.</summary>
    private static Task AwaitTonesAsync(Desk desk, int count) =>
        Deployment.UntilAsync(async () => await desk.Page.EvaluateAsync<int>("tones") == count, $"{count} tones");

    private static async Task ActAsync(
        Desk desk,
        string action,
        string confirm,
        params (string Label, string Text)[] fields
    )
    {
        await desk.Panel.GetByRole(AriaRole.Button, new() { Name = action }).ClickAsync();
        var form = desk.Panel.GetByRole(AriaRole.Form, new() { Name = action });
        foreach (var (label, text) in fields)
        {
            await form.GetByLabel(label).Last.FillAsync(text);
        }

        await form.GetByRole(AriaRole.Button, new() { Name = confirm, Exact = true }).ClickAsync();
        await Expect(form).ToHaveCountAsync(0);
    }

    private static Task<string> SourceOfAsync(Desk desk, string truckId) =>
        desk.Panel.Locator(".order-who", new() { HasText = truckId }).GetByRole(AriaRole.Link).InnerTextAsync();

    private static string Tenths(double? metres) =>
        FormattableString.Invariant($"{Math.Floor((decimal)metres! * 10) / 10:0.0}");
}
