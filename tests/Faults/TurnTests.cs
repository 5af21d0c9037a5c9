using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Database;
using Microsoft.Extensions.Configuration;
using Npgsql;

namespace HydrantDispatch.Tests.Faults;

public sealed class TurnTests
{
    [Fact]
    public async Task A_worker_that_wakes_after_its_turn_has_passed_on_can_write_nothing()
    {
        await using var server = await TestDatabase.CreateAsync();
        var settings = new ConfigurationBuilder()
            .AddInMemoryCollection([new("ConnectionStrings:Postgres", server.ConnectionString)])
            .Build();
        await using var database = await Postgres.OpenAsync(settings, default);
        Task RunAsync(string sql) => database.RunAsync(sql, null, default);
        await RunAsync("CREATE TABLE written (word text)");

        var first = (await Turn.TryTakeAsync(database, default))!;
        await using (var connection = await database.OpenConnectionAsync())
        {
            await using var slow = await connection.BeginTransactionAsync();
            await first.RunAsync(() => connection.RunAsync("INSERT INTO written VALUES ('in time')", null, default));
            await RunAsync("UPDATE turn SET renewed_at = now() - interval '1 minute'");

            // It has lapsed, but a write under it may yet be committed.
            Assert.Null(await Turn.TryTakeAsync(database, default));
            await slow.CommitAsync();
        }

        var second = (await Turn.TryTakeAsync(database, default))!;
        await second.RunAsync(() => RunAsync("INSERT INTO written VALUES ('next')"));
        await Assert.ThrowsAsync<PostgresException>(() =>
            first.RunAsync(() => RunAsync("INSERT INTO written VALUES ('late')"))
        );

        Assert.Equal(["in time", "next"], await database.ListAsync<string>("SELECT word FROM written", null, default));
        Assert.Equal((false, true), (await first.TryRenewAsync(default), await second.TryRenewAsync(default)));
    }
}
