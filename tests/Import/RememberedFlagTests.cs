using Dapper;
using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Tests.Import;

public class RememberedFlagTests : IClassFixture<Catalog>
{
    private const string County =
        "nr,a,b,typ,town\n1,10000,-90000,H,Łąka\n2,10100,-90000,Z,Łąka\n3,15000,-90000,H,Góra\n";

    private static readonly string[] Reading = ["--crs=6675", "--column=x=a", "--column=y=b", "--map=Z=cistern"];

    private readonly Catalog _catalog;

    public RememberedFlagTests(Catalog catalog) => (_catalog = catalog).Empty();

    [Fact]
    public async Task Next_years_file_needs_no_flags_under_any_name_and_in_another_encoding()
    {
        var path = _catalog.Folder.Write("2026.csv", Encodings.Named("1250").GetBytes(County));
        await ImportAsync(path, [.. Reading, "--where=town=Łąka", "--encoding=1250"]);

        var report = await ImportAsync(_catalog.Folder.Write("2027.csv", County + "4,10200,-90000,Z,Łąka\n"));

        Assert.Equal(["1 2026 hydrant", "2 2026 cistern", "4 2026 cistern"], await StoredAsync());
        Assert.StartsWith("list '2026' remembers --crs 6675 --column x=a", report.List.Notes[0]);
    }

    [Fact]
    public async Task A_flag_given_again_replaces_its_like_and_a_dry_run_remembers_nothing()
    {
        var path = _catalog.Folder.Write("county.csv", County);
        await ImportAsync(path, Reading);
        await ImportAsync(path, ["--map=Z=well"]);
        await new ListRequest(path, new(["--map=H=well"]), new ListImport { DryRun = true }).RunAsync(
            _catalog.Pool,
            default
        );
        await ImportAsync(path);

        Assert.Equal(["1 county hydrant", "2 county well", "3 county hydrant"], await StoredAsync());
    }

    [Fact]
    public async Task A_remembered_column_that_has_gone_is_reported_and_the_list_is_read_without_it()
    {
        await ImportAsync(_catalog.Folder.Write("county.csv", County), Reading);

        var report = await ImportAsync(_catalog.Folder.Write("county.csv", County.Replace("a,b", "easting,northing")));

        Assert.Empty(report.Change!.Changed);
        Assert.Equal("the column 'a', which the list remembers, is not there", report.List.Problems[0].Message);
    }

    [Fact]
    public async Task A_filter_that_no_longer_fits_is_named_and_can_be_forgotten()
    {
        await ImportAsync(_catalog.Folder.Write("county.csv", County), [.. Reading, "--where=town=Łąka"]);
        var path = _catalog.Folder.Write("county.csv", County.Replace("a,b,typ,town", "easting,northing,typ,village"));
        var afresh = new ListRequest(path, new(["--crs=6675"]), new ListImport()) { Forget = true };

        var refusal = await Assert.ThrowsAsync<UserException>(() => ImportAsync(path));
        var report = await afresh.RunAsync(_catalog.Pool, default);

        Assert.Contains("--forget", refusal.Message);
        Assert.Contains("no longer remembers --column x=a", report.Remarks[0]);
        Assert.Equal(["--crs=6675"], await _catalog.QueryAsync<string>("SELECT unnest(flags) FROM source_list"));
    }

    [Fact]
    public async Task Another_file_gets_no_lists_flags_and_one_that_fits_two_lists_must_be_told_which()
    {
        await ImportAsync(_catalog.Folder.Write("meadow.csv", County), [.. Reading, "--where=town=Łąka"]);
        await ImportAsync(_catalog.Folder.Write("hill.csv", County), [.. Reading, "--where=town=Góra"]);
        await ImportAsync(_catalog.Folder.Write("other.csv", "nr,lat,lon,typ\n9,35.5,137.5,Z\n"));

        var refusal = await Assert.ThrowsAsync<UserException>(() =>
            ImportAsync(_catalog.Folder.Write("new.csv", County))
        );

        Assert.Contains("'hill', 'meadow'", refusal.Message);
        Assert.Equal(
            ["1 meadow hydrant", "2 meadow cistern", "3 hill hydrant", "9 other hydrant"],
            await StoredAsync()
        );
    }

    [Fact]
    public async Task A_list_of_an_earlier_release_keeps_its_ids_until_new_ones_are_asked_for()
    {
        await _catalog.ListAsync("x,y\n10000,-90000\n10100,-90000\n");
        await using var connection = await _catalog.Pool.OpenConnectionAsync();
        await connection.ExecuteAsync("DELETE FROM source_list");
        var before = await StoredAsync();
        const string Numbered = "Hydrant #,x,y\nK1,10000,-90000\nK2,10100,-90000\n";

        await _catalog.ListAsync(Numbered);
        Assert.Equal(before, await StoredAsync());

        await _catalog.ListAsync(Numbered, new ListImport { NewIds = true });
        Assert.Equal(["K1 list hydrant", "K2 list hydrant"], await StoredAsync());
    }

    [Fact]
    public async Task A_list_on_the_Tokyo_datum_lands_where_the_worlds_degrees_put_it()
    {
        var path = _catalog.Folder.Write("old.csv", "緯度(日本測地系),経度(日本測地系)\n35.677960,139.770350\n");

        var source = Assert.Single((await ImportAsync(path)).List.Sources);

        Assert.InRange(source.Position.MetresTo(new(139.76712, 35.6812)), 0, 10);
    }

    private Task<ListReport> ImportAsync(string path, string[]? flags = null) =>
        new ListRequest(path, new ListFlags(flags ?? []), new ListImport()).RunAsync(_catalog.Pool, default);

    private Task<List<string>> StoredAsync() =>
        _catalog.QueryAsync<string>("SELECT concat_ws(' ', id, list, kind) FROM source ORDER BY id");
}
