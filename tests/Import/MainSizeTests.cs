using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.WaterSources;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;

namespace HydrantDispatch.Tests.Import;

public sealed class MainSizeTests : IClassFixture<Catalog>
{
    /// <summary>
    /// Beside the 150 mm P1, a 600 mm trunk runs 20 m to the south. J2 has a 25 mm stub, and J3 a long service pipe.
    /// </summary>
    private static readonly string Model = Catalog.Model(
        more: """
        [JUNCTIONS]
        T1 10
        T2 10
        Tip 10
        Farm 10
        [PIPES]
        Link R T1 20 600 110
        Trunk T1 T2 300 600 110
        Stub J2 Tip 3 25 110
        Service J3 Farm 100 40 110
        [COORDINATES]
        T1 10000 -90020
        T2 10300 -90020
        Tip 11000 -90003
        Farm 11200 -89700
        """
    );

    private static readonly (string Row, string Tap)[] Hydrants =
    [
        ("a-nearest,10100,-90015,,", "Trunk"),
        ("b-by-size,10110,-90015,150,", "P1"),
        ("c-outlet,10120,-90015,65,", "Trunk"),
        ("d-outlet,10130,-90015,2.5,", "Trunk"),
        ("e-a-size-off,10700,-90002,100,", "P2"),
        ("f-mismatched,10710,-90002,300,", "P2 modelled 150"),
        ("g-own-main,10200,-90045,50,", "assumed Trunk modelled 600"),
        ("h-stub,11000,-90003,150,", "Stub"),
        ("i-named-stub,11000,-90004,150,Tip", "Tip"),
        ("j-named,10500,-90000,50,J1", "J1 modelled 150"),
        ("k-far,10100,-90100,,", "assumed Trunk"),
        ("l-far-by-size,10110,-90100,150,", "assumed P1"),
        ("m-far-from-a-main,11180,-89660,,", "assumed P3"),
        ("n-too-far,10700,-90160,,", ""),
    ];

    private static readonly string List =
        "id,x,y,diameter,node\n" + string.Concat(Hydrants.Select(hydrant => $"{hydrant.Row}\n"));

    private static readonly string[] Expected = [.. Hydrants.Select(hydrant => hydrant.Tap)];

    private readonly Catalog _catalog;

    public MainSizeTests(Catalog catalog) => (_catalog = catalog).Empty();

    [Fact]
    public async Task The_listed_size_helps_choose_the_main_and_what_does_not_fit_is_reported()
    {
        await _catalog.ImportAsync(Model);
        var ofList = (await _catalog.ListAsync(List)).Remarks;
        Assert.Equal(Expected, await StoredTapsAsync());

        Assert.Collection(
            ofList,
            remark => Assert.EndsWith("unverified: g-own-main (listed 50 mm, modelled 600 mm)", remark),
            remark => Assert.Contains("f-mismatched (listed 300 mm, modelled 150 mm), j-named", remark),
            remark => Assert.EndsWith("checked at the main: h-stub (25 mm), i-named-stub (25 mm)", remark)
        );
    }

    [Fact]
    public async Task A_model_that_comes_after_its_list_gives_the_same()
    {
        await _catalog.ListAsync(List);
        var report = await _catalog.ImportAsync(Model);

        Assert.Equal(Expected, await StoredTapsAsync());
        Assert.Contains("h-stub (25 mm)", string.Concat(report.Warnings));
    }

    [Fact]
    public void The_commands_that_use_no_database_give_the_same()
    {
        var network = InpReader.Read(Model).Network;
        var sources = Lists.Read(List, new ListOptions { Projected = true }).Sources;
        var found = LocalSources.FindTaps(sources, network, new ModelPlane(network));

        var taps = sources.Select(source => TapColumns.Of(found.Find(one => one.Tap.Id == source.Id)));
        Assert.Equal(Expected, taps.Select(Describe));
    }

    [Fact]
    public async Task Workers_load_the_network_again_when_only_an_assumed_tap_has_changed()
    {
        const string Generation = "SELECT generation FROM network";
        await _catalog.ImportAsync(Model);

        await _catalog.ListAsync("id,x,y\na,10100,-90100\n");
        Assert.Equal([2], await _catalog.QueryAsync<long>(Generation));

        await _catalog.ListAsync("id,x,y\na,10150,-90100\n");
        Assert.Equal([3], await _catalog.QueryAsync<long>(Generation));
    }

    [Fact]
    public async Task What_an_earlier_release_stored_is_completed_with_no_new_generation()
    {
        await _catalog.ImportAsync(Model);
        await _catalog.ListAsync(List);
        await _catalog.QueryAsync<int>(
            """
            UPDATE network SET described_version = NULL;
            UPDATE pipe SET main_mm = NULL;
            UPDATE source SET assumed_network = NULL, assumed_pipe = NULL, assumed_fraction = NULL,
              mismatched_main_mm = NULL
            """
        );

        await CatalogUpgrade.RunAsync(_catalog.Pool, default);

        Assert.Equal(Expected, await StoredTapsAsync());
        Assert.Equal([2], await _catalog.QueryAsync<long>("SELECT generation FROM network"));
    }

    private static string Describe(TapColumns tap)
    {
        var main = tap.AssumedPipe is null ? tap.TapJunction ?? tap.TapPipe : $"assumed {tap.AssumedPipe}";
        return tap.MismatchedMainMm is null ? $"{main}" : $"{main} modelled {tap.MismatchedMainMm}";
    }

    private async Task<IEnumerable<string>> StoredTapsAsync()
    {
        var taps = await _catalog.QueryAsync<TapColumns>($"SELECT {TapColumns.Names} FROM source_state ORDER BY id");
        return taps.Select(Describe);
    }
}
