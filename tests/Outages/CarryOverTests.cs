using Dapper;
using HydrantDispatch.Tests.Import;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;

namespace HydrantDispatch.Tests.Outages;

public sealed class CarryOverTests : IClassFixture<Catalog>
{
    private static readonly ListImport Forced = new() { Force = true };

    private readonly Catalog _catalog;
    private readonly Reports _reports;

    public CarryOverTests(Catalog catalog)
    {
        (_catalog = catalog).Empty();
        _reports = new Reports(catalog);
    }

    [Fact]
    public async Task Pipes_that_swap_ids_swap_their_statuses_and_histories()
    {
        await _catalog.ImportAsync(Catalog.Model());
        await _reports.LinkAsync("P1", open: false, minute: -90);
        await _reports.LinkAsync("P2", open: false, minute: -60);
        await _reports.LinkAsync("P2", open: true, minute: -30);

        var report = await _catalog.ImportAsync(Catalog.Model().Replace("P1 R", "P2 R").Replace("P2 J1", "P1 J1"));

        Assert.Equal(["P2"], await _reports.ShutLinksAsync());
        Assert.Equal(["out -90"], await _reports.HistoryAsync("P2"));
        Assert.Equal(["out -60", "in -30"], await _reports.HistoryAsync("P1"));
        Assert.Contains("the outage of P1 is carried over to P2", report.Lines);
    }

    [Fact]
    public async Task All_pieces_of_a_split_pipe_are_shut_and_so_is_a_pipe_that_takes_in_a_shut_one()
    {
        var split = Catalog
            .Model(more: "[JUNCTIONS]\nM 10\n[COORDINATES]\nM 10200 -90000")
            .Replace("P1 R J1 500", "West R M 200 150 110\nEast M J1 300");
        await _catalog.ImportAsync(Catalog.Model());
        await _reports.LinkAsync("P1", open: false, minute: -90);

        await _catalog.ImportAsync(split);
        Assert.Equal(["East", "West"], await _reports.ShutLinksAsync());

        await _reports.LinkAsync("East", open: true, minute: -5);
        await _catalog.ImportAsync(Catalog.Model());
        Assert.Equal(["P1"], await _reports.ShutLinksAsync());
        Assert.Equal(["out -90"], await _reports.HistoryAsync("P1"));
    }

    [Fact]
    public async Task An_outage_whose_pipe_is_gone_needs_the_flag_and_stays_in_view_until_it_is_lifted()
    {
        var elsewhere = Catalog.Model().Replace("P3 J2 J3", "P3 R J3").Replace("P3 11000 -89700", "");
        await _catalog.ImportAsync(Catalog.Model());
        await _reports.LinkAsync("P3", open: false, minute: -90);

        var refusal = await Assert.ThrowsAsync<UserException>(() => _catalog.ImportAsync(elsewhere));
        Assert.Contains("P3 (out of service since", refusal.Message);
        Assert.Equal([1], await _catalog.QueryAsync<int>("SELECT version FROM network"));

        await _catalog.ImportAsync(elsewhere, force: true);
        Assert.Equal(["P3~1"], await _reports.ShutLinksAsync());
        Assert.NotNull(Assert.Single(await _reports.StraysAsync()).Location);
        Assert.Contains("link 'P3~1'", string.Concat((await _catalog.ImportAsync(elsewhere)).Warnings));

        await _reports.LinkAsync("P3~1", open: true);
        Assert.DoesNotContain("P3~1", string.Concat((await _catalog.ImportAsync(elsewhere)).Warnings));
    }

    [Fact]
    public async Task Outages_and_crews_stay_in_place_when_the_numbers_shift_along_the_street()
    {
        await _catalog.ListAsync(Street("1", "2", "3"));
        await _reports.SourceAsync("1", inService: false, minute: -30);
        await HoldAsync("2", "3");

        var report = await _catalog.ListAsync(Street("2", "3", "4"));
        Assert.Equal(["2"], await _reports.SourcesOutAsync());
        Assert.Equal(["out -30"], await _reports.HistoryAsync("2"));
        Assert.Equal(["3 as 2", "4 as 3"], await CrewsAsync());
        Assert.Contains("the crew of incident fire stays on 2, which is now 3", report.Carried);

        await _catalog.ListAsync(Street("3", "2", "9"));
        Assert.Equal(["3"], await _reports.SourcesOutAsync());
        Assert.Equal(["2", "9 as 3"], await CrewsAsync());
    }

    [Fact]
    public async Task A_list_numbered_anew_is_no_great_loss()
    {
        await _catalog.ListAsync(Street("1", "2", "3"));
        await _reports.SourceAsync("2", inService: false);

        await _catalog.ListAsync(Street("a", "b", "c"));

        Assert.Equal(["b"], await _reports.SourcesOutAsync());
    }

    [Fact]
    public async Task An_outage_stays_with_a_source_that_is_surveyed_again_or_merged_with_its_twin()
    {
        await _catalog.ListAsync("id,x,y\nmoved,10000,-90000\ntwin,10200,-90000\nkept,10201,-90000\n");
        await _reports.SourceAsync("moved", inService: false);
        await _reports.SourceAsync("twin", inService: false, minute: -5);
        await _reports.SourceAsync("kept", inService: true);

        await _catalog.ListAsync("id,x,y\nmoved,10040,-90000\nkept,10201,-90000\n");

        Assert.Equal(["kept", "moved"], await _reports.SourcesOutAsync());
    }

    [Fact]
    public async Task A_crew_whose_source_is_gone_needs_the_flag_and_does_not_get_the_one_that_took_its_id()
    {
        await _catalog.ListAsync(Street("1", "2", "3"));
        await HoldAsync("1");
        var shorter = Street("", "1", "3");

        var dryRun = await _catalog.ListAsync(shorter, new ListImport { DryRun = true });
        var refusal = await Assert.ThrowsAsync<UserException>(() => _catalog.ListAsync(shorter));
        Assert.Contains("1 (held by incident fire)", Assert.Single(dryRun.Objections));
        Assert.Contains("1 (held by incident fire)", refusal.Message);
        Assert.Equal(["1"], await CrewsAsync());

        await _catalog.ListAsync(shorter, Forced);
        Assert.Equal(["1~1 as 1"], await CrewsAsync());
    }

    [Theory]
    [InlineData("1", "2", "", "1")]
    [InlineData("", "2", "1", "")]
    public async Task An_outage_left_behind_returns_only_where_its_id_returns_to_its_place(
        string first,
        string second,
        string third,
        string expected
    )
    {
        await _catalog.ListAsync(Street("1", "2"));
        await _reports.SourceAsync("1", inService: false);
        await _catalog.ListAsync(Street("", "2"), Forced);

        await _catalog.ListAsync(Street(first, second, third));

        Assert.Equal(expected, string.Concat(await _reports.SourcesOutAsync()));
        Assert.Equal(expected == "" ? 1 : 0, (await _reports.StraysAsync()).Count);
    }

    [Fact]
    public async Task Placed_hydrants_take_their_outages_and_crews_to_the_names_of_their_new_pipes()
    {
        await _catalog.ImportAsync(Catalog.Model(), spacingM: 200);
        await _reports.SourceAsync("H-P1-1", inService: false);
        await HoldAsync("H-P1-2");

        await _catalog.ImportAsync(Catalog.Model().Replace("P1 R", "P0 R"));

        Assert.Equal(["H-P0-1"], await _reports.SourcesOutAsync());
        Assert.Equal(["H-P0-2 as H-P1-2"], await CrewsAsync());
    }

    [Fact]
    public async Task An_outage_reported_while_the_import_is_at_work_is_carried_over_too()
    {
        await _catalog.ListAsync(Street("1", "2"));
        await using var worker = await _catalog.Pool.OpenConnectionAsync();
        await using var turn = await worker.BeginTransactionAsync();
        await worker.LockAsync(AdvisoryLock.Planning, default);

        var import = _catalog.ListAsync(Street("2", "1"));
        const string IsWaiting = """
            SELECT count(*) > 0 FROM pg_locks JOIN pg_database ON oid = database
            WHERE NOT granted AND datname = current_database()
            """;
        await Deployment.UntilAsync(() => worker.ExecuteScalarAsync<bool>(IsWaiting), "the import waits");
        await worker.ExecuteAsync(
            $"SELECT record_status_change({(long)AdvisoryLock.Planning}, NULL, '1', false, NULL, NULL, 'test')"
        );
        await turn.CommitAsync();
        await import;

        Assert.Equal(["2"], await _reports.SourcesOutAsync());
    }

    /// <summary>Hydrants 40 m apart. An empty id leaves its place empty.</summary>
    private static string Street(params string[] ids)
    {
        var rows = ids.Index().Where(row => row.Item != "");
        return "id,x,y\n" + string.Concat(rows.Select(row => $"{row.Item},{10_000 + (40 * row.Index)},-90000\n"));
    }

    private Task<List<int>> HoldAsync(params string[] sources) =>
        _catalog.QueryAsync<int>(
            $$"""
            INSERT INTO incident (id, version, status, truck_ids, source_ids, reported_at, last_word_at)
            VALUES ('fire', 1, 'complete', '{}', '{}', now(), now());
            INSERT INTO holding (source_id, incident_id, flow_lpm, threshold_m, checked)
            SELECT unnest(string_to_array('{{string.Join(' ', sources)}}', ' ')), 'fire', 1000, 10, true
            """
        );

    private Task<List<string>> CrewsAsync() =>
        _catalog.QueryAsync<string>("SELECT concat_ws(' as ', source_id, planned_as) FROM holding ORDER BY source_id");
}
