using HydrantDispatch.Tests.Import;
using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Platform.Database;

namespace HydrantDispatch.Tests.Measurements;

public sealed class EvidenceImportTests(Catalog catalog) : IClassFixture<Catalog>, IAsyncLifetime
{
    private const string Two = "H-01,2026-06-01,40,30,1200\nH-02,2026-06-01,40,20,1000\n";

    public async Task InitializeAsync()
    {
        catalog.Empty();
        await catalog.Pool.RunAsync("TRUNCATE site CASCADE", null, default);
        await catalog.ListAsync("id,x,y\nH-01,10200,-90005\nH-02,10700,-90005");
    }

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task Importing_twice_changes_nothing_and_a_correction_replaces_its_test()
    {
        const string State = "SELECT concat(id, xmin, (SELECT edition FROM catalog)) FROM flow_test ORDER BY id";
        Assert.Equal(new EvidenceChange(2, 0, 0), await TestsAsync(Two));
        var before = await catalog.QueryAsync<string>(State);

        Assert.Equal(new EvidenceChange(0, 2, 0), await TestsAsync(Two));
        Assert.Equal(
            new EvidenceChange(1, 0, 2),
            await TestsAsync("H-01,,40,30,900", new() { Replace = true, DryRun = true })
        );
        Assert.Equal(before, await catalog.QueryAsync<string>(State));

        Assert.Equal(
            new EvidenceChange(2, 0, 1),
            await TestsAsync("h1,2026-06-01,40,30,900\nH-01,2025-06-01,40,30,800")
        );
        Assert.Equal(["H-01 800", "H-01 900", "H-02 1000"], await StoredAsync());
    }

    [Fact]
    public async Task Tests_stay_with_their_places_when_the_hydrants_are_renumbered()
    {
        await TestsAsync(Two);

        await catalog.ListAsync("id,x,y\nH-02,10201,-90005\nH-01,10700,-90006", new ListImport { Force = true });

        const string FlowsFromWest = """
            SELECT flow_lpm FROM flow_test JOIN site_today ON site_today.id = site JOIN source ON source.id = hydrant_id
            ORDER BY ST_X(location::geometry)
            """;
        Assert.Equal([1200, 1000], await catalog.QueryAsync<double>(FlowsFromWest));
        Assert.Equal(new EvidenceChange(0, 2, 0), await TestsAsync(Two));
    }

    [Fact]
    public async Task An_unknown_hydrant_loses_only_its_row()
    {
        var file = Evidence.Tests(Evidence.TestHeader + Two + "H-03,2026-06-01,40,20,1000");

        await new EvidenceImport().RunAsync(catalog.Pool, file, default);

        Assert.Equal("line 4: there is no hydrant 'H-03'", Assert.Single(file.Remarks.Problems).ToString());
        Assert.Equal(["H-01 1200", "H-02 1000"], await StoredAsync());
    }

    [Fact]
    public async Task Logs_that_overlap_keep_the_fuller_quarter_and_may_name_junctions()
    {
        const string Full = "time,J1_m\n2026-06-01 00:00,40\n2026-06-01 00:10,42\n";
        await catalog.ImportAsync(Catalog.Model());

        Assert.Equal(new EvidenceChange(1, 0, 0), await PressuresAsync(Full));
        Assert.Equal(new EvidenceChange(0, 1, 0), await PressuresAsync(Full));
        Assert.Equal(
            new EvidenceChange(1, 1, 0),
            await PressuresAsync("time,J1_m\n2026-06-01 00:10,42\n2026-06-01 00:20,44")
        );

        const string Stored = """
            SELECT concat_ws(' ', network, junction, readings, mean_m)
            FROM logged_pressure JOIN site_today ON id = site ORDER BY quarter
            """;
        Assert.Equal(["north J1 2 41", "north J1 1 44"], await catalog.QueryAsync<string>(Stored));
    }

    private async Task<EvidenceChange> TestsAsync(string rows, EvidenceImport? import = null)
    {
        var file = Evidence.Tests(Evidence.TestHeader + rows);
        return (await (import ?? new EvidenceImport()).RunAsync(catalog.Pool, file, default)).Change;
    }

    private async Task<EvidenceChange> PressuresAsync(string text) =>
        (await new EvidenceImport().RunAsync(catalog.Pool, Evidence.Pressures(text), default)).Change;

    private Task<List<string>> StoredAsync() =>
        catalog.QueryAsync<string>(
            "SELECT hydrant_id || ' ' || flow_lpm FROM flow_test JOIN site_today ON site_today.id = site ORDER BY 1"
        );
}
