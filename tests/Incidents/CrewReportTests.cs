using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Planning;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Measurements;
using HydrantDispatch.Worker.Platform.Database;
using Microsoft.Extensions.Configuration;

namespace HydrantDispatch.Tests.Incidents;

/// <summary>What crews say, by way of the broker and the database.</summary>
public sealed class CrewReportTests(Street street) : IClassFixture<Street>, IAsyncLifetime
{
    private readonly IncidentReported _fire = Street.Fire(1, eastM: 120);

    private Deployment Service => street.Service;

    private DispatchClient Client => Service.Client;

    public Task InitializeAsync() => street.ClearAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task A_word_may_come_twice_or_late()
    {
        var at = DateTimeOffset.UtcNow.AddMinutes(-1);
        await Client.ReportAsync(_fire);

        var followed = await TellAsync(Taking("H51") with { TakenAt = at }, version: 2);
        await Client.SendAsync(Exchanges.SourceTaken, Taking("H51") with { TakenAt = at });
        await Client.SendAsync(Exchanges.SourceTaken, Taking("H51"));
        await Client.SendAsync(Exchanges.SourceTaken, Taking("H60") with { TakenAt = at.AddSeconds(-5) });
        var left = await TellAsync(Taking(null), version: 3);

        Assert.Equal(["T1 H51 1000*"], followed.Orders());
        Assert.Equal(["T1 H45 1000"], left.Orders());
        Assert.Equal(["H51", "H60", null], await WordsAsync());
    }

    [Fact]
    public async Task A_word_before_the_report_is_in_the_first_plan_and_one_after_the_close_holds_nothing()
    {
        await Client.SendAsync(Exchanges.SourceTaken, Taking("H45"));
        await Deployment.UntilAsync(async () => (await WordsAsync()).Count == 1, "the word is stored");

        var other = await Client.ReportAsync(Street.Fire(1, eastM: 120));
        var first = await Client.ReportAsync(_fire);
        await Client.CloseAsync(_fire.IncidentId);
        await Client.SendAsync(Exchanges.SourceTaken, Taking("H45") with { FlowLpm = 900 });
        await Deployment.UntilAsync(async () => (await WordsAsync()).Count == 2, "the late word is stored");

        Assert.Equal(_fire.IncidentId, other.Skipped.Single(source => source.HydrantId == "H45").HeldByIncidentId);
        Assert.Equal(["T1 H45 1000*"], first.Orders());
        Assert.Equal(["H45"], (await Client.ReportAsync(Street.Fire(1, eastM: 120))).Sources());
    }

    [Fact]
    public async Task A_hydrant_that_was_promised_to_another_fire_can_be_taken_and_then_taken_twice()
    {
        var other = Street.Fire(1, eastM: 560) with { Trucks = [new() { TruckId = "T9" }] };
        await Client.ReportAsync(other);
        await Client.ReportAsync(_fire);

        await TellAsync(Taking("H60"), version: 2);
        var moved = await Client.VersionAsync(other.IncidentId, 2);
        var shared = await TellAsync(Taking("H60") with { IncidentId = other.IncidentId, TruckId = "T9" }, version: 3);

        Assert.Equal(_fire.IncidentId, moved.Warning("source-withdrawn").OtherIncidentId);
        Assert.Equal(_fire.IncidentId, shared.Warning("taken-twice").OtherIncidentId);
        Assert.Equal(["H60", "H60"], await Service.QueryAsync<string>("SELECT source_id FROM holding"));
    }

    [Fact]
    public async Task A_cistern_is_counted_down_from_when_it_was_taken_until_it_is_reported_full()
    {
        async Task<int?> MinutesOfferedAsync()
        {
            var next = await Client.ReportAsync(Street.Fire(3, eastM: 2050));
            await Client.CloseAsync(next.IncidentId);
            return next.Warning("small-volume").Minutes;
        }

        await Client.ReportAsync(_fire with { Location = Street.At(2050) });
        await TellAsync(Taking("Cistern") with { TakenAt = DateTimeOffset.UtcNow.AddMinutes(-7.1) }, version: 2);
        await Client.CloseAsync(_fire.IncidentId);
        Assert.Equal(12, await MinutesOfferedAsync());

        await Client.SendAsync(Exchanges.HydrantStatusChanged, new { hydrantId = "Cistern", inService = true });
        await Service.UntilAsync("EXISTS (SELECT FROM source_status)");
        Assert.Equal(20, await MinutesOfferedAsync());
    }

    [Fact]
    public async Task A_low_reading_corrects_the_plan_and_reaches_the_calibration()
    {
        await Client.ReportAsync(_fire);

        var plan = await TellAsync(Taking("H45") with { FlowLpm = 1000, IntakePressureM = 20 }, version: 2);

        Assert.Equal(23, plan.PressureAt("H45")!.Value, tolerance: 0.02);
        var settings = new ConfigurationBuilder().AddInMemoryCollection([
            new("ConnectionStrings:Postgres", Service.Postgres),
        ]);
        await using var database = Postgres.CreatePool(settings.Build());
        await using var connection = await database.OpenConnectionAsync();
        var tests = await StoredEvidence.TestsAsync(connection, "town", default);
        var test = Assert.Single(tests).Row;
        Assert.Equal(("H45", null, 20, 1000), (test.Site, test.StaticM, test.ResidualM, test.FlowLpm));
    }

    [Fact]
    public async Task A_block_may_come_before_the_report_and_can_be_lifted()
    {
        var block = new SourceBlocked { IncidentId = _fire.IncidentId, HydrantId = "H90" };
        await Client.SendAsync(Exchanges.SourceBlocked, block);
        await Service.UntilAsync("EXISTS (SELECT FROM source_block)");

        var plan = await Client.ReportAsync(
            _fire with
            {
                Location = Street.At(2100),
                HydrantCount = 3,
                Address = "1 <b>Mill</b> Lane",
            }
        );
        await Client.SendAsync(Exchanges.SourceBlocked, block with { Blocked = false });

        Assert.Equal("blocked", plan.Why("H90"));
        Assert.Contains("H90", (await Client.VersionAsync(_fire.IncidentId, 2)).Sources());
        Assert.Contains(
            "1 <b>Mill</b> Lane",
            await Service.QueryAsync<string>("SELECT report ->> 'address' FROM incident")
        );
    }

    [Fact]
    public async Task An_outage_ends_at_its_time_unless_something_has_been_said_since()
    {
        var now = DateTimeOffset.UtcNow;
        Task TakeOutAsync(string hydrantId, int fromHour, int? untilHour) =>
            Client.SendAsync(
                Exchanges.HydrantStatusChanged,
                new HydrantStatusChanged
                {
                    HydrantId = hydrantId,
                    InService = false,
                    ChangedAt = now.AddHours(fromHour),
                    Until = untilHour is { } hours ? now.AddHours(hours) : null,
                }
            );

        await TakeOutAsync("H49", -3, 1);
        await TakeOutAsync("H49", -2, null);
        await TakeOutAsync("H48", -2, 1);
        await TakeOutAsync("H47", -2, -1);
        await Service.UntilAsync("EXISTS (SELECT FROM source_status WHERE source_id = 'H47' AND in_service)");
        const string StillOut = "SELECT id FROM source_state WHERE NOT in_service ORDER BY id";
        Assert.Equal(["H48", "H49"], await Service.QueryAsync<string>(StillOut));

        await Service.QueryAsync<int>("UPDATE status_change SET ends_at = now() WHERE ends_at IS NOT NULL");
        await Service.UntilAsync("NOT EXISTS (SELECT FROM status_change WHERE ends_at IS NOT NULL)");
        Assert.Equal(["H49"], await Service.QueryAsync<string>(StillOut));
    }

    [Fact]
    public async Task A_word_with_no_hydrant_is_rejected_rather_than_taken_for_leaving()
    {
        var body = """{ "incidentId": "x", "truckId": "T1", "hydrant": "H45" }"""u8.ToArray();

        var rejection = await Client.RejectionOfAsync(Exchanges.SourceTaken, body);

        Assert.Equal(new FieldError("hydrantId", "is required"), Assert.Single(rejection.Errors));
    }

    private SourceTaken Taking(string? hydrantId) =>
        new()
        {
            IncidentId = _fire.IncidentId,
            TruckId = "T1",
            HydrantId = hydrantId,
        };

    private async Task<HydrantsAssigned> TellAsync(SourceTaken word, int version)
    {
        await Client.SendAsync(Exchanges.SourceTaken, word);
        return await Client.VersionAsync(word.IncidentId, version);
    }

    private Task<List<string?>> WordsAsync() =>
        Service.QueryAsync<string?>(
            "SELECT source_id FROM crew_report WHERE incident_id = @IncidentId ORDER BY id",
            new { _fire.IncidentId }
        );
}
