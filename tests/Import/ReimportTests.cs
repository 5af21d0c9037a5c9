using Dapper;
using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;

namespace HydrantDispatch.Tests.Import;

public class ReimportTests : IClassFixture<Catalog>
{
    private readonly Catalog _catalog;

    public ReimportTests(Catalog catalog) => (_catalog = catalog).Empty();

    [Fact]
    public async Task A_new_edition_under_another_file_name_reports_what_was_added_changed_and_removed()
    {
        await _catalog.ListAsync(Numbered(1, 30), name: "2025.csv");
        var change = (
            await _catalog.ListAsync(Numbered(2, 30).Replace("\n7,ok", "\n7,broken"), name: "2026.csv")
        ).Change!;

        Assert.Equal(["2025", "31", "7", "1"], [change.List, .. change.Added, .. change.Changed, .. change.Removed]);
        Assert.Equal(
            ["7"],
            await _catalog.QueryAsync<string>("SELECT id FROM source WHERE listed_out_since IS NOT NULL")
        );
    }

    [Fact]
    public async Task The_same_list_again_changes_no_row_and_makes_no_worker_load_its_network()
    {
        const string State =
            "SELECT concat(id, xmin, listed_out_since, (SELECT generation FROM network)) FROM source ORDER BY id";
        var list = Numbered(1, 30).Replace("\n7,ok", "\n7,broken");
        (await _catalog.NetworkAsync("north", Catalog.Model())).EnsureSuccess();
        await _catalog.ListAsync(list);
        var before = await _catalog.QueryAsync<string>(State);

        Assert.Empty((await _catalog.ListAsync(list)).Change!.Changed);
        Assert.Equal(before, await _catalog.QueryAsync<string>(State));

        await _catalog.ListAsync(Numbered(1, 29));
        Assert.Equal([3], await _catalog.QueryAsync<long>("SELECT generation FROM network"));
    }

    [Fact]
    public async Task Losing_many_sources_needs_the_flag()
    {
        await _catalog.ListAsync(Numbered(1, 30));

        Assert.Contains(
            "remove 15",
            (await Assert.ThrowsAsync<UserException>(() => _catalog.ListAsync(Numbered(1, 15)))).Message
        );
        Assert.Contains(
            "move 30 far away",
            (await Assert.ThrowsAsync<UserException>(() => _catalog.ListAsync(Numbered(1, 30, y: -80_000)))).Message
        );
        Assert.Equal(30, (await _catalog.TapsAsync()).Count);

        await _catalog.ListAsync(Numbered(1, 0), new ListImport { List = "list", Force = true });
        Assert.Empty(await _catalog.TapsAsync());
    }

    [Fact]
    public async Task Two_towns_that_both_number_from_1_keep_their_own_sources_and_ids()
    {
        await _catalog.ListAsync(Numbered(1, 2), name: "north.csv");
        await _catalog.ListAsync(Numbered(2, 2, y: -80_000), name: "south.csv");
        Assert.Equal(["1", "2", "south:2", "south:3"], await _catalog.TapsAsync());

        await _catalog.ListAsync(Numbered(1, 1), name: "north.csv");
        await _catalog.ListAsync(Numbered(2, 3, y: -80_000), name: "south-2026.csv");
        Assert.Equal(["1", "south:2", "south:3", "south:4"], await _catalog.TapsAsync());
    }

    [Fact]
    public async Task A_source_keeps_its_id_when_its_position_is_corrected_or_its_number_is_used_again()
    {
        var first = await _catalog.ListAsync("id,x,y\n,10000,-90000\n7,10100,-90000\n");
        var second = await _catalog.ListAsync("id,x,y\n,10003,-90000\n7,10100,-90000\n7,10200,-90000\n");
        var third = await _catalog.ListAsync("id,x,y\n,10003,-90000\n7,10100,-90000\n");

        string[] ids = [.. first.Change!.Sources.Select(source => source.Id)];
        Assert.Equal(ids, second.Change!.Sources.Take(2).Select(source => source.Id));
        Assert.Equal(ids, third.Change!.Sources.Select(source => source.Id));
    }

    [Fact]
    public async Task A_source_that_two_lists_hold_is_pointed_out()
    {
        await _catalog.ListAsync(Numbered(1, 5), name: "city.csv");

        Assert.Contains(
            "list 'city' has 1 source within 2 m",
            Assert.Single((await _catalog.ListAsync("id,x,y\nosm-1,10011,-90000\n")).Remarks)
        );
    }

    [Fact]
    public async Task Readers_see_the_old_list_without_waiting_and_an_interrupted_import_leaves_nothing()
    {
        await _catalog.ListAsync(Numbered(1, 2));
        await using var planner = await _catalog.Pool.OpenConnectionAsync();
        await using var planning = await planner.BeginTransactionAsync();
        await planner.LockAsync(AdvisoryLock.Planning, default);

        // The import does all its work, and then waits for the plan in hand.
        var import = _catalog.ListAsync(Numbered(2, 9));
        const string Waiting =
            "FROM pg_locks WHERE NOT granted AND database = (SELECT oid FROM pg_database WHERE datname = current_database())";
        while (!import.IsCompleted && await planner.ExecuteScalarAsync<long>($"SELECT count(*) {Waiting}") == 0)
        {
            await Task.Delay(20);
        }

        Assert.Equal(["1", "2"], await _catalog.TapsAsync());
        await planner.ExecuteAsync($"SELECT pg_terminate_backend(pid) {Waiting}");
        await Assert.ThrowsAnyAsync<Npgsql.NpgsqlException>(() => import);
        Assert.Equal(["1", "2"], await _catalog.TapsAsync());
    }

    private static string Numbered(int first, int count, int y = -90_000) =>
        "id,status,easting,northing\n"
        + string.Concat(Enumerable.Range(first, count).Select(id => $"{id},ok,{10_000 + (10 * id)},{y}\n"));
}
