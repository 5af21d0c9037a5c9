using System.Net;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Support;
using Npgsql;

namespace HydrantDispatch.Tests.Api;

public sealed class OverloadTests
{
    [Fact]
    public async Task Look_ups_that_hang_take_few_connections_and_a_fire_is_still_answered()
    {
        await using var service = await Street.DeployAsync();
        var api = new ApiClient(service.Workers[0], await service.CreateKeyAsync("busy", "read"));
        await using var blocker = new NpgsqlConnection(service.Postgres);
        await blocker.OpenAsync();
        await using var transaction = await blocker.BeginTransactionAsync();

        // The look-up reads this table, and planning does not.
        await using var block = new NpgsqlCommand("LOCK rating", blocker);
        await block.ExecuteNonQueryAsync();

        Task<HttpStatusCode>[] calls =
        [
            .. Enumerable.Range(0, 250).Select(_ => api.StatusAsync(HttpMethod.Get, "/v1/sources/H47")),
        ];

        Assert.Equal(HttpStatusCode.ServiceUnavailable, await await Task.WhenAny(calls));
        Assert.Equal(PlanStatus.Complete, (await service.Client.ReportAsync(Street.Fire(2))).Status);
        Assert.InRange(
            (
                await service.QueryAsync<int>(
                    "SELECT count(*)::int FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation'"
                )
            )[0],
            0,
            4
        );
        await transaction.RollbackAsync();
        await Task.WhenAll(calls);
        await api.GetAsync("/v1/sources/H47");
    }

    [Fact]
    public async Task A_key_past_its_rate_is_told_to_wait_and_others_are_not()
    {
        await using var service = await Deployment.CreateAsync(("Api__RequestsPerSecond", "1"));
        await service.StartWorkersAsync();
        var busy = new ApiClient(service.Workers[0], await service.CreateKeyAsync("busy", "read"));
        var calm = new ApiClient(service.Workers[0], await service.CreateKeyAsync("calm", "read"));

        var answers = await Task.WhenAll(Enumerable.Range(0, 60).Select(_ => busy.SendAsync(HttpMethod.Get, "/v1/me")));

        Assert.InRange(answers.Count(answer => answer.IsSuccessStatusCode), 5, 59);
        Assert.All(answers.Where(answer => !answer.IsSuccessStatusCode), answer =>
            Assert.Equal(
                (HttpStatusCode.TooManyRequests, TimeSpan.FromSeconds(1)),
                (answer.StatusCode, answer.Headers.RetryAfter?.Delta)
            )
        );
        await calm.GetAsync("/v1/me");
    }
}
