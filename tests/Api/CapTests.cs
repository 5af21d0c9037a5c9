using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Planning;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Api;

[Collection(nameof(ServedStreet))]
public sealed class CapTests(ServedStreet street) : IAsyncLifetime
{
    private readonly CapMessage _alert = new(Guid.NewGuid().ToString());

    public Task InitializeAsync() => street.ClearAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task An_alert_its_updates_and_its_cancel_are_one_incident_however_each_refers_back()
    {
        var second = _alert.Then("Update", 1) with { Trucks = "T1, T2", Shapes = null };
        var third = second.Then("Update", 1) with { Trucks = "", Shapes = CapMessage.Circle(2100) };

        HydrantsAssigned[] plans =
        [
            await SendAsync(_alert),
            await SendAsync(_alert),
            await SendAsync(second),
            await SendAsync(third),
            await SendAsync(third.Then("Cancel", 2)),
        ];

        Assert.All(plans, plan => Assert.Equal(_alert.Identifier, plan.IncidentId));
        Assert.Equal([1, 1, 2, 3, 3], plans.Select(plan => plan.Revision));
        Assert.Equal(["T1 H47 1000", "T2 H51 1000"], plans[2].Orders());
        Assert.Equal((2, true), (plans[3].Assignments.Count, plans[3].Sources().Contains("H90")));
        Assert.Equal(
            PlanStatus.Released,
            (await street.Service.Client.VersionAsync(_alert.Identifier, plans[4].Version)).Status
        );
    }

    [Fact]
    public async Task An_alert_that_is_overtaken_by_its_update_or_its_cancel_changes_nothing()
    {
        var other = new CapMessage(Guid.NewGuid().ToString());

        var updated = await SendAsync(_alert.Then("Update", 5) with { Shapes = CapMessage.Circle(120) });
        var late = await SendAsync(_alert);
        await SendAsync(other.Then("Cancel", 5));

        Assert.Equal((_alert.Identifier, updated.Version), (late.IncidentId, late.Version));
        Assert.DoesNotContain("H47", late.Sources());
        Assert.Equal(PlanStatus.Released, (await SendAsync(other)).Status);
    }

    [Fact]
    public async Task Incidents_names_the_fire_and_another_senders_identifier_never_does()
    {
        var name = $"2026 {Guid.NewGuid()}";
        var named = new CapMessage("n1") { Links = $"<incidents>\"{name}\" other</incidents>" };

        await SendAsync(named);
        var unlinked = await SendAsync(named with { Identifier = "n2", Minute = 1, Type = "Update" });
        var ours = await SendAsync(_alert);
        var theirs = await SendAsync(_alert with { Sender = "next-town" });

        Assert.Equal((name, 2), (unlinked.IncidentId, unlinked.Revision));
        Assert.Equal((_alert.Identifier, $"{_alert.Identifier}@next-town"), (ours.IncidentId, theirs.IncidentId));
    }

    [Theory]
    [InlineData("Test")]
    [InlineData("exercise")]
    [InlineData("Draft")]
    public async Task What_is_not_actual_is_planned_holds_nothing_and_touches_no_real_fire(string status)
    {
        var real = await SendAsync(_alert);

        var trial = await SendAsync(_alert.Then("Update", 1) with { Status = status });
        await RefuseAsync((_alert.Then("Cancel", 2) with { Status = status }).Xml, HttpStatusCode.UnprocessableEntity);

        Assert.Equal((WarningCodes.Exercise, "H51"), (trial.Warnings[0].Code, trial.Sources().Single()));
        Assert.Equal(real.Sources(), await street.Service.QueryAsync<string>("SELECT source_id FROM holding"));
        Assert.Equal([1], await street.Service.QueryAsync<int>("SELECT version FROM plan"));
    }

    [Theory]
    [InlineData("<circle>35,137 25.0</circle>", "too wide to be a fire: its radius is 25.0 km")]
    [InlineData("<polygon>35,137 35.1,137 35.1,137.1 35,137</polygon>", "too wide to be a fire")]
    [InlineData("<circle>35,137 0</circle><circle>35.1,137 0</circle>", "places that lie apart")]
    [InlineData("<circle>137,35 0</circle>", "cannot be read")]
    [InlineData("<circle>35,137 NaN</circle>", "cannot be read")]
    [InlineData("<circle>0,0 0</circle>", "not known")]
    [InlineData("<geocode><valueName>zip</valueName><value>1</value></geocode>", "no circle or polygon")]
    public async Task A_fire_with_no_sure_place_is_refused_with_the_reason_and_waits_for_an_operator(
        string shapes,
        string reason
    )
    {
        var detail = await RefuseAsync((_alert with { Shapes = shapes }).Xml, HttpStatusCode.BadRequest);

        var waiting = Assert.Single(await WaitingAsync())!;
        Assert.Contains(reason, detail, StringComparison.Ordinal);
        Assert.Equal(
            (_alert.Identifier, "桜町3-2"),
            ($"{waiting["incidentId"]}", $"{waiting["readable"]!["address"]}")
        );
        Assert.Empty(await street.Service.QueryAsync<string>("SELECT id FROM incident"));

        await SendAsync(_alert.Then("Cancel", 1));
        Assert.Empty(await WaitingAsync());
    }

    [Theory]
    [InlineData("<circle>35.1,137.1 25</circle><circle>35.0, 137.0 0.05</circle>")]
    [InlineData("<polygon>34.9999,136.9999 35.0001,136.9999 35.0001,137.0001 34.9999,136.9999</polygon>")]
    public async Task The_smallest_area_is_the_fire(string shapes)
    {
        var plan = await SendAsync(_alert with { Shapes = shapes, Category = "Safety" });

        Assert.Equal(("H47", 10), (plan.Sources().Single(), plan.Assignments[0].DistanceToFireM));
    }

    [Fact]
    public async Task What_is_no_fire_is_refused_and_troubles_no_operator()
    {
        await RefuseAsync(
            (_alert with { Category = "Met", Event = "Fire weather" }).Xml,
            HttpStatusCode.UnprocessableEntity
        );
        await RefuseAsync(_alert.Then("Ack", 1).Xml, HttpStatusCode.UnprocessableEntity);
        await RefuseAsync((_alert with { Type = "Cancel" }).Xml, HttpStatusCode.UnprocessableEntity);

        Assert.Empty(await WaitingAsync());
    }

    [Fact]
    public async Task Xml_is_read_with_no_document_type_and_within_limits()
    {
        using var folder = new TempFolder();
        var secret = new Uri(folder.Write("secret.txt", "kept-secret"));
        var entity = $"<!DOCTYPE alert [<!ENTITY x SYSTEM '{secret}'>]>{(_alert with { Trucks = "&x;" }).Xml}";
        var deep = string.Concat(Enumerable.Repeat("<a>", 9000)) + string.Concat(Enumerable.Repeat("</a>", 9000));
        (string Xml, string Reason)[] cases =
        [
            (entity, "document type"),
            (deep, "nested more than"),
            (_alert.Xml[..^20], "not valid XML"),
            ("", "not valid XML"),
            ("<alert/>", "no alert"),
            ((_alert with { Status = "Real" }).Xml, "status must be one of"),
            (_alert.Xml.Replace(_alert.Sent, "today", StringComparison.Ordinal), "sent must be"),
        ];

        foreach (var (xml, reason) in cases)
        {
            Assert.Contains(reason, await RefuseAsync(xml, HttpStatusCode.BadRequest), StringComparison.Ordinal);
        }

        await RefuseAsync(_alert.Xml + new string(' ', 70_000), HttpStatusCode.RequestEntityTooLarge);
        Assert.Empty(await street.Service.QueryAsync<string>("SELECT id FROM incident"));
    }

    [Theory]
    [InlineData("shift_jis", "<?xml version='1.0' encoding='Shift_JIS'?>", "application/cap+xml")]
    [InlineData("shift_jis", "", "text/xml; charset=Shift_JIS")]
    [InlineData("utf-16", "\uFEFF", "application/xml")]
    [InlineData("utf-8", "\r\n<?xml version='1.0'?>", "application/cap+xml; charset=\"utf-8\"")]
    public async Task An_alert_reads_the_same_in_any_encoding(string encoding, string start, string type)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var bytes = Encoding.GetEncoding(encoding).GetBytes(start + (_alert with { Trucks = "中央1" }).Xml);

        var plan = await street.Writer.ActAsync("/v1/incidents", CapMessage.Content(bytes, type));

        Assert.Equal(["中央1 H47 1000"], plan.Orders());
    }

    [SkippableFact]
    public async Task Each_real_alert_gives_a_plan_or_a_reason()
    {
        var wide = await File.ReadAllTextAsync(Paths.PublicData("messages/cap_nsw_structure_fire.xml"));
        var feed = await File.ReadAllTextAsync(Paths.PublicData("messages/cap_nsw_feed_2011.edxlde.xml"));
        var envelopes = XDocument.Parse(feed).Root!.Elements().Where(part => part.Name.LocalName == "contentObject");

        Assert.Contains(
            "radius is 25.0 km",
            await RefuseAsync(wide, HttpStatusCode.BadRequest),
            StringComparison.Ordinal
        );
        Assert.Contains("holds 7 alerts", await RefuseAsync(feed, HttpStatusCode.BadRequest), StringComparison.Ordinal);
        foreach (var envelope in envelopes)
        {
            // This street is in Japan, so there is no water for New South Wales.
            var plan = await street.Writer.ActAsync("/v1/incidents", CapMessage.Content(envelope.ToString()));
            Assert.Equal((PlanStatus.None, WarningCodes.Shortfall), (plan.Status, plan.Warnings.Single().Code));
        }

        Assert.Equal(
            7,
            (await street.Service.QueryAsync<string>("SELECT report ->> 'address' FROM incident")).Distinct().Count()
        );
    }

    private Task<HydrantsAssigned> SendAsync(CapMessage message) =>
        street.Writer.ActAsync("/v1/incidents", CapMessage.Content(message.Xml));

    /// <returns>The reason.</returns>
    private async Task<string> RefuseAsync(string xml, HttpStatusCode status) =>
        $"{(await street.Writer.ExpectAsync(status, HttpMethod.Post, "/v1/incidents", CapMessage.Content(xml)))["detail"]}";

    private async Task<JsonArray> WaitingAsync() => (await street.Reader.GetAsync("/v1/rejected-reports")).AsArray();
}
