using System.Text.Json;
using HydrantDispatch.Tests.Files;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Import;

public class RealFileTests : IClassFixture<Catalog>
{
    private readonly Catalog _catalog;

    public RealFileTests(Catalog catalog) => (_catalog = catalog).Empty();

    [SkippableFact]
    public async Task The_public_lists_and_districts_load_into_one_database_with_no_flags()
    {
        foreach (var list in Directory.GetFiles(Paths.PublicData("hydrants")))
        {
            (await _catalog.Cli.RunAsync("import", "hydrants", list)).EnsureSuccess();
        }

        (
            await _catalog.Cli.RunAsync("import", "districts", Paths.PublicData("districts/自治会区域.shp"))
        ).EnsureSuccess();

        Assert.Equal(
            [
                "de_en_kreis_overpass hydrant 1949",
                "jp_susono cistern 272",
                "jp_susono hydrant 713",
                "jp_tsuruga_linkdata hydrant 3085",
                "jp_yaizu_standard cistern 92",
                "jp_yaizu_standard well 101",
            ],
            await _catalog.QueryAsync<string>(
                "SELECT concat_ws(' ', list, kind, count(*)) FROM source GROUP BY list, kind ORDER BY list, kind"
            )
        );
        Assert.Equal([35], await _catalog.QueryAsync<long>("SELECT count(*) FROM district WHERE name LIKE '%自治会%'"));

        // Yaizu's list is in degrees and its districts are on a grid, so each checks the other's place.
        var inside = await _catalog.QueryAsync<long>(
            "SELECT count(DISTINCT id) FROM source JOIN district ON ST_Intersects(area, location::geometry)"
        );
        Assert.InRange(inside[0], 170, 193);
    }

    [Fact]
    public async Task A_dry_run_with_no_database_prints_only_the_contracts_json()
    {
        // A workbook, whose reader must find its code pages in a fresh process.
        var book = Saved.Workbook(book =>
            book.AddWorksheet()
                .Cell(1, 1)
                .InsertData(new object[][] { ["id", "kind", "lat", "lon"], ["R1", "river", 35.1, 137.1], ["H2"] })
        );
        var result = (
            await new Cli().RunAsync(
                "import",
                "hydrants",
                _catalog.Folder.Write("list.xlsx", book),
                "--dry-run",
                "--json"
            )
        ).EnsureSuccess();

        using var json = JsonDocument.Parse(result.Stdout);
        var source = Assert.Single(json.RootElement.GetProperty("sources").EnumerateArray());
        Assert.Equal(
            "R1 open-water 35.1 137.1",
            $"{source.GetProperty("id")} {source.GetProperty("kind")} {source.GetProperty("lat").GetRawText()} {source.GetProperty("lon").GetRawText()}"
        );
        var problem = Assert.Single(json.RootElement.GetProperty("problems").EnumerateArray());
        Assert.Equal(
            (3, "'Sheet1': 'H2' is not loaded: it has no position"),
            (problem.GetProperty("line").GetInt32(), problem.GetProperty("message").GetString())
        );
    }
}
