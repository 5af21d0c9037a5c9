using HydrantDispatch.Tests.Import;

namespace HydrantDispatch.Tests.Outages;

public sealed class ChangeTimeTests : IClassFixture<Catalog>
{
    private readonly Catalog _catalog;
    private readonly Reports _reports;

    public ChangeTimeTests(Catalog catalog)
    {
        (_catalog = catalog).Empty();
        _reports = new Reports(catalog);
    }

    /// <param name="arriving">Changes in the order of their arrival, each with its stamp in minutes from now.</param>
    [Theory]
    [InlineData("out 540", "out 0", "in the future")]
    [InlineData("in 540, out -2", "in -2, out -2", "in the future")]
    [InlineData("out 540, in -2", "out -2, in -2", "in the future")]
    [InlineData("out 600, in 540", "out 0, in 0", "in the future")]
    [InlineData("out -10, out 540, in -20", "out -10, out 0", "Passed over")]
    [InlineData("out -10, in -20", "out -10", "Passed over")]
    [InlineData("out -10, in -10", "out -10", "Passed over")]
    [InlineData("in -10, out -10", "in -10, out -10", "is out of service")]
    [InlineData("out -10, out -10", "out -10", "Passed over")]
    [InlineData("out -10, out -90", "out -90, out -10", "as early as")]
    [InlineData("out -10, out -90, in -50", "out -90, out -10", "Passed over")]
    [InlineData("in -50, out -10, out -90", "in -50, out -10", "Passed over")]
    [InlineData("in -10, out -90", "in -10", "Passed over")]
    public async Task The_history_runs_up_to_now_and_ends_in_the_status(string arriving, string history, string logged)
    {
        foreach (var change in arriving.Split(", ").Select(change => change.Split(' ')))
        {
            var (usable, minute) = (change[0] == "in", int.Parse(change[1], null));
            await _reports.LinkAsync("link", usable, minute);
            await _reports.SourceAsync("source", usable, minute);
        }

        var expected = history.Split(", ");
        var isUsable = expected[^1].StartsWith("in", StringComparison.Ordinal);
        Assert.Equal(expected, await _reports.HistoryAsync("link"));
        Assert.Equal(expected, await _reports.HistoryAsync("source"));
        Assert.Equal([isUsable], await _catalog.QueryAsync<bool>("SELECT open FROM pipe_status"));
        Assert.Equal([isUsable], await _catalog.QueryAsync<bool>("SELECT in_service FROM source_status"));
        Assert.Contains(_reports.Log, line => line.Contains(logged, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_future_time_that_an_older_worker_stores_meanwhile_masks_nothing()
    {
        await _catalog.QueryAsync<int>(
            """
            INSERT INTO pipe_status VALUES ('north', 'P1', true, now() + '9 hours', NULL, 'old');
            INSERT INTO status_change (network, element_id, usable, changed_at, changed_by)
            VALUES ('north', 'P1', true, now() + '9 hours', 'old')
            """
        );

        await _reports.LinkAsync("P1", open: false, minute: -5);

        Assert.Equal(["P1"], await _reports.ShutLinksAsync());
        Assert.Equal(["in -5", "out -5"], await _reports.HistoryAsync("P1"));
    }

    [Fact]
    public async Task A_valve_is_known_and_is_no_pipe()
    {
        await _catalog.ImportAsync(Catalog.Model(more: "[VALVES]\nV J1 J3 100 TCV 1"));

        await _reports.LinkAsync("V", open: false);
        await _reports.LinkAsync("W", open: false);

        Assert.StartsWith("Warning: W of north is not known", Assert.Single(_reports.Log, line => line[0] == 'W'));
        Assert.Equal(["P1", "P2", "P3"], await _catalog.QueryAsync<string>("SELECT id FROM pipe ORDER BY id"));
    }
}
