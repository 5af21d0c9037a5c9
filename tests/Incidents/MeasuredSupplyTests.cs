using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Incidents;

public class MeasuredSupplyTests
{
    [Fact]
    public async Task Levels_come_by_message_and_by_API_and_the_latest_sound_one_counts()
    {
        await using var service = await Deployment.CreateAsync(("Policy__LongLayRadiusM", "0"));
        await service.ImportNetworkAsync(Street.Inp().Replace("[RESERVOIRS]\nR 45", "[TANKS]\nR 5 15 0 20 40"));
        await service.ImportHydrantsAsync(Street.Csv);
        var key = (await service.RunAsync("keys", "create", "scada", "--role", "write")).Trim();
        await service.StartWorkersAsync();
        var http = service.Workers[0].Http;
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", key);
        Task<HttpResponseMessage> PostAsync(double levelM, DateTimeOffset? measuredAt = null) =>
            http.PostAsJsonAsync(
                "/v1/networks/town/supply",
                new { measuredAt, tanks = new[] { new { tankId = "R", levelM } } }
            );

        var before = await service.Client.ReportAsync(Street.Fire(1, eastM: 560));
        Assert.Equal((PlanStatus.Complete, null), (before.Status, before.Basis.MeasuredAt));

        // One unknown tank does not hide the news of another.
        TankLevel[] levels = [new() { TankId = "nowhere", LevelM = 1 }, new() { TankId = "R", LevelM = 3 }];
        await service.Client.SendAsync(
            Exchanges.SupplyMeasured,
            new SupplyMeasured { Network = "town", Tanks = levels }
        );
        var low = await service.Client.VersionAsync(before.IncidentId, 2);
        Assert.Equal(PlanStatus.None, low.Status);
        Assert.NotNull(low.Basis.MeasuredAt);
        await Deployment.UntilAsync(
            () => Task.FromResult(service.Workers[0].Log.Contains("'nowhere'")),
            "it is logged"
        );

        using var inCentimetres = await PostAsync(1200);
        using var late = await PostAsync(19, DateTimeOffset.UtcNow.AddMinutes(-10));
        Assert.Equal(
            (HttpStatusCode.BadRequest, HttpStatusCode.NoContent),
            (inCentimetres.StatusCode, late.StatusCode)
        );
        Assert.Contains("tanks[0].levelM", await inCentimetres.Content.ReadAsStringAsync());
        Assert.Equal([3], await service.QueryAsync<double>("SELECT level_m FROM tank_reading"));

        using var refilled = await PostAsync(12, DateTimeOffset.UtcNow.AddHours(9));
        var after = await service.Client.VersionAsync(before.IncidentId, 3);
        Assert.Equal(before.Assignments[0].PressureM!.Value - 3, after.Assignments[0].PressureM!.Value, tolerance: 0.1);
    }
}
