using HydrantDispatch.Tests.Import;
using HydrantDispatch.Worker.Catalog.Buildings;
using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Tests.Buildings;

public sealed class BuildingImportTests(Catalog catalog) : IClassFixture<Catalog>
{
    private const string Header = "id,name,easting,northing,required_head_m,service_line";
    private const string Two = Header + "|A,Hospital,10250,-89960,25,|B,Home,10750,-90020,,line.csv";

    [Fact]
    public async Task Buildings_follow_their_mains_through_imports_in_any_order()
    {
        await EmptyAsync();
        var early = await ImportAsync(Two);
        await catalog.ImportAsync(Catalog.Model());
        var tapped = await TapsAsync();
        var generation = await GenerationAsync();
        await ImportAsync(Two);
        var unchanged = await GenerationAsync();
        await ImportAsync(Two.Replace(",25,", ",0.3 MPa,"));
        var changed = await GenerationAsync();
        var moved = await catalog.ImportAsync(Catalog.Model(x: 10_500).Replace("P1", "New"));

        Assert.Contains(early.Problems, problem => problem.Message.Contains("200 m of 2 protected buildings"));
        Assert.Equal(["A 25 P1 0.50", "B 12.5 P2 0.50"], tapped);
        Assert.Equal((generation, generation + 1), (unchanged, changed));
        Assert.Equal(["A 30.59", "B 12.5 New 0.50"], await TapsAsync());
        Assert.Contains(moved.Warnings, warning => warning.EndsWith("cannot allow for: A", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_file_replaces_its_own_list_unless_that_would_lose_much()
    {
        await EmptyAsync();
        await ImportAsync(Two);
        const string Third = Header + "|C,,10100,-90000,20,";

        var loss = await Assert.ThrowsAsync<UserException>(() => ImportAsync(Third));
        var clash = await Assert.ThrowsAsync<UserException>(() => ImportAsync(Two, list: "more"));
        await ImportAsync(Third, list: "more");
        var emptied = await ImportAsync(Header, force: true);

        Assert.Contains("would remove 2 of the 2", loss.Message);
        Assert.Contains("'A' is the id of a building in list 'buildings'", clash.Message);
        Assert.Equal(2, emptied.Removed);
        Assert.Equal(["C 20"], await TapsAsync());
    }

    [Theory]
    [InlineData("|A,,10100,-90000,20,", "line 4: 'A' is also on line 2")]
    [InlineData("|C,,10100,-90000,,", "line 4: the building has neither a head nor a service line")]
    [InlineData("|C,,10100,-90000,0.25,", "line 4: a head of 0.25 m is outside")]
    [InlineData("|C,,,,20,", "line 4: the building has no position")]
    [InlineData("|C,,10100,-90000,,lost.csv", "line 4: ")]
    [InlineData("|C,,10100,-90000,,buildings.csv", "no column was recognised for from")]
    public void A_bad_row_stops_the_file(string row, string expected) =>
        Assert.Contains(expected, Assert.Throws<UserException>(() => Read(Two + row)).Message);

    [Theory]
    [InlineData("防火対象物||施設名;用途;緯度;経度;必要水圧(MPa)|中央病院;病院;35,1;137,2;0,2")]
    [InlineData(
        """{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"name":"中央病院","kind":"病院","head_kpa":200},"geometry":{"type":"Polygon","coordinates":[[[137.1,35],[137.3,35],[137.3,35.2],[137.1,35.2],[137.1,35]]]}}]}"""
    )]
    public void A_list_may_come_as_a_sheet_or_as_outlines(string text)
    {
        var file = Read(text);

        Assert.Equal(new ListedBuilding("中央病院", "中央病院", "病院", 20.39), Assert.Single(file.Buildings));
        Assert.Equal(137.2, file.Places.Sources[0].Position.X, 1e-9);
        Assert.Equal(35.1, file.Places.Sources[0].Position.Y, 1e-9);
    }

    [Fact]
    public void Two_columns_that_could_each_be_the_head_stop_the_file()
    {
        var refusal = Assert.Throws<UserException>(() => Read("name,lat,lon,pressure_m,required_head_m|A,35,137,9,40"));

        Assert.Contains("'pressure_m' and 'required_head_m' could each be the head", refusal.Message);
    }

    private BuildingFile Read(string text)
    {
        catalog.Folder.Write("line.csv", $"{Lines.Plainest}\nM,A,20,10,0,12.5,0");
        return BuildingFile.Read(catalog.Folder.Write("buildings.csv", text.Replace('|', '\n')), new BuildingOptions());
    }

    private Task<StoredBuildings> ImportAsync(string text, string list = "buildings", bool force = false) =>
        new BuildingImport(list, Crs.Parse("6675"), force).RunAsync(catalog.Pool, Read(text), default);

    private async Task EmptyAsync()
    {
        catalog.Empty();
        await catalog.QueryAsync<int>("DELETE FROM building");
    }

    private async Task<long> GenerationAsync() => (await catalog.QueryAsync<long>("SELECT generation FROM network"))[0];

    private Task<List<string>> TapsAsync() =>
        catalog.QueryAsync<string>(
            "SELECT concat_ws(' ', id, required_head_m, tap_pipe, round(tap_fraction::numeric, 2)) FROM building ORDER BY id"
        );
}
