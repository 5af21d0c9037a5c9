using System.Globalization;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Precompute;
using Microsoft.Extensions.Configuration;
using Npgsql;

namespace HydrantDispatch.Tests.Precompute;

public class ScheduleTests
{
    /// <summary>In Berlin, 2:30 does not exist on 29 March 2026, and comes twice on 25 October.</summary>
    [Theory]
    [InlineData("2026-03-27T12:00Z")]
    [InlineData("2026-10-23T12:00Z")]
    public async Task Two_workers_start_one_run_a_night_across_a_change_of_clocks_and_one_for_missed_nights(string from)
    {
        await using var service = await Street.DeployAsync(workers: 0);
        await using var database = Pool(service);
        var start = DateTimeOffset.Parse(from, CultureInfo.InvariantCulture);
        await service.QueryAsync<int>("UPDATE nightly_schedule SET last_due = @from::timestamptz", new { from });
        NightlySchedule[] workers =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(_ => new NightlySchedule(
                    database,
                    new() { Schedule = "30 2 * * *" },
                    TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin")
                )),
        ];

        async Task<int> RunsAtAsync(DateTimeOffset now)
        {
            await Task.WhenAll(workers.Select(worker => worker.StartIfDueAsync(now, default)));
            return await database.FindAsync<int>("SELECT count(*) FROM nightly_run", null, default);
        }

        for (var halfHours = 1; halfHours <= 3 * 48; halfHours++)
        {
            var runs = await RunsAtAsync(start.AddMinutes(30 * halfHours));
            Assert.True(halfHours % 48 != 0 || runs == halfHours / 48, $"{runs} runs after {halfHours / 48} nights");
        }

        Assert.Equal(4, await RunsAtAsync(start.AddDays(9)));
        Assert.Equal(4, await RunsAtAsync(start.AddDays(9).AddHours(1)));
    }

    [Fact]
    public async Task Two_real_workers_make_up_a_missed_night_once_and_old_results_are_pruned()
    {
        await using var service = await Street.DeployAsync(0, ("Nightly__Schedule", "0 2 1 1 *"));
        await service.QueryAsync<int>("UPDATE nightly_schedule SET last_due = now() - interval '3 years'");

        await service.StartWorkersAsync(2);
        await service.UntilAsync("EXISTS (SELECT FROM latest_result)");
        await service.RunAsync("precompute", "--wait");
        await service.RunAsync("precompute", "--wait");
        await using var database = Pool(service);
        await new NightlySchedule(database, new() { KeepResults = 2 }, TimeZoneInfo.Utc).PruneAsync(default);

        Assert.Equal([2L, 3L], await service.QueryAsync<long>("SELECT run_id FROM district_result ORDER BY 1"));
    }

    private static NpgsqlDataSource Pool(Deployment service) =>
        Postgres.CreatePool(
            new ConfigurationBuilder()
                .AddInMemoryCollection([new("ConnectionStrings:Postgres", service.Postgres)])
                .Build()
        );
}
