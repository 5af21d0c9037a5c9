using System.Text;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Tests.Files;

public sealed class RefusalTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_file_past_the_size_limit_is_not_read()
    {
        using (var file = File.Create(_folder.PathOf("big.csv")))
        {
            file.SetLength(Limits.MostBytes + 1);
        }

        Assert.Contains("limit of 256 MiB", Refusal(_folder.PathOf("big.csv")));
    }

    [Theory]
    [InlineData("list.csv")]
    [InlineData("xl/workbook.xml")]
    [InlineData("doc.kml")]
    public void A_small_zip_or_workbook_that_unpacks_past_the_limit_is_not_unpacked(string member)
    {
        var part = new byte[1 << 20];
        var zip = Saved.Zip(Enumerable.Range(0, 257).Select(index => (index == 0 ? member : $"{index}.bin", part)));

        Assert.Contains("256 MiB when unpacked", Refusal(_folder.Write("small.zip", zip)));
    }

    [Theory]
    [InlineData("lat,lon\n", "1,2\n", Limits.MostRows, "", "500,000 rows")]
    [InlineData("{\"features\":[", "{},", Limits.MostRows, "{}]}", "500,000 rows")]
    [InlineData("lat,lon", ",a", Limits.MostColumns, "\n", "1,000 columns")]
    [InlineData("lat,lon\n\"", "1,2\n", Limits.MostRowBytes, "", "after line 1 is longer than the limit of 1 MiB")]
    [InlineData("{\"coordinates\":[", "1234567,", Limits.MostFeatureBytes / 8, "1]}", "limit of 16 MiB")]
    [InlineData("{\"features\":", "[", 100_000, "", "limit of 32 levels")]
    [InlineData("<kml>", "<Folder>", 100_000, "", "limit of 32 levels")]
    [InlineData("<kml><Placemark>", "<a/>", Limits.MostXmlElementsHeld, "", "1,000,000 XML elements")]
    public void Too_many_rows_columns_bytes_or_levels_are_refused(
        string start,
        string repeated,
        int times,
        string end,
        string limit
    ) =>
        Assert.Contains(
            limit,
            Refusal(_folder.Write("list", start + string.Concat(Enumerable.Repeat(repeated, times)) + end))
        );

    [Theory]
    [InlineData("id,lat,lon,address\n1,35.1,137.1,\"Main St\n2,35.2,137.2,Elm St\n", "line 2: a quotation mark")]
    [InlineData("id,lat,lon,address\n1,35.1,137.1,\"Main St\n2,35.2,137.2,\"Elm St\"\n", "line 2: a quotation mark")]
    [InlineData("{\"features\":[\n{\"type\":\"Feature\"},\n{\"type\":", "line 3 is not valid JSON")]
    [InlineData("<?xml version=\"1.0\"?><gpx></gpx>", "XML of this kind cannot be read")]
    [InlineData("<!DOCTYPE kml [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]><kml>&b;</kml>", "document type")]
    [InlineData("<?xml version=\"1.0\"?>\n<kml>\n<Placemark><name>H", "line 3 is not valid XML")]
    [InlineData(
        "<kml><NetworkLink><Link><href>https://example.org/map</href></Link></NetworkLink></kml>",
        "not fetched"
    )]
    [InlineData("%PDF-1.7", "not a format that can be read")]
    [InlineData("SQLite format 3\0\0\0\u0001\u0001\0\0\0\0\u0002\0\0\0\0x", "the GeoPackage is damaged")]
    [InlineData("PK\u0003\u0004 cut short", "the zip file is damaged")]
    public void What_cannot_be_read_whole_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Refusal(_folder.Write("list", text)));

    [Theory]
    [InlineData("DROP TABLE gpkg_contents", "not a GeoPackage")]
    [InlineData(
        "DROP TABLE h; CREATE VIEW h AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT * FROM n",
        "views are not read: 'h'"
    )]
    [InlineData(
        "WITH RECURSIVE n(i) AS (SELECT 2 UNION ALL SELECT i + 1 FROM n LIMIT 500000) INSERT INTO h (fid) SELECT i FROM n",
        "500,000 rows"
    )]
    [InlineData("UPDATE h SET label = zeroblob(17 << 20)", "limit of 16 MiB")]
    public void A_GeoPackage_that_would_never_end_or_is_too_large_is_refused(string sql, string cause) =>
        Assert.Contains(cause, Refusal(_folder.Write("map.gpkg", Saved.GeoPackage(sql, ("h", new Point(7, 51), "")))));

    [Fact]
    public void A_GeoPackage_whose_changes_are_still_in_its_log_is_refused()
    {
        _folder.Write("map.gpkg-wal", "changes");

        Assert.Contains(
            "map.gpkg-wal",
            Refusal(_folder.Write("map.gpkg", Saved.GeoPackage("", ("h", new Point(7, 51), ""))))
        );
    }

    [Fact]
    public void A_shape_of_endlessly_nested_collections_is_none()
    {
        var nested = string.Concat(Enumerable.Repeat("010700000001000000", 30_000));
        var package = Saved.GeoPackage(
            $"UPDATE h SET geom = x'4750000100000000{nested}'",
            ("h", new Point(7, 51), "H1")
        );

        Assert.Null(DataFile.Read(_folder.Write("map.gpkg", package), null, _ => 0)[0].Rows[0].Shape);
    }

    [Fact]
    public void A_sheet_with_one_cell_in_its_far_corner_is_not_walked() =>
        Assert.Contains(
            "empty or not",
            Refusal(_folder.Write("far.xlsx", Saved.Workbook(book => book.AddWorksheet().Cell("XFD1048576").Value = 1)))
        );

    [Theory]
    [InlineData(".shp")]
    [InlineData(".dbf")]
    public void A_shapefile_with_a_part_cut_short_or_missing_is_refused(string part)
    {
        var path = Shapefile();
        var whole = File.ReadAllBytes(Path.ChangeExtension(path, part));
        _folder.Write($"points{part}", whole[..^10]);
        Assert.Contains($"the {part} file is shorter", Refusal(path));

        File.Delete(Path.ChangeExtension(path, part));
        Assert.Contains($"needs its {part} file", Refusal(Path.ChangeExtension(path, ".shx")));
    }

    [Fact]
    public void Damage_anywhere_in_a_file_gives_a_message_or_a_table_and_never_a_crash()
    {
        var shapefile = Shapefile();
        string[] paths =
        [
            shapefile,
            Path.ChangeExtension(shapefile, ".dbf"),
            _folder.Write("packed.zip", Saved.Zip([.. _folder.Files()])),
            _folder.Write(
                "book.xlsx",
                Saved.Workbook(book =>
                    book.AddWorksheet().Cell(1, 1).InsertData(new object[][] { ["lat", "lon"], ["35.1", "137.1"] })
                )
            ),
            _folder.Write(
                "map.json",
                """{"features":[{"properties":{"a":"\u00e9"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}}]}"""
            ),
        ];
        var random = new Random(1);
        foreach (var path in paths)
        {
            var whole = File.ReadAllBytes(path);
            for (var round = 0; round < 200; round++)
            {
                var damaged = whole.ToArray();
                damaged[random.Next(damaged.Length)] = (byte)random.Next(256);
                File.WriteAllBytes(path, damaged);

                Assert.True(
                    Record.Exception(() => DataFile.Read(path, null, _ => 0)) is null or UserException,
                    $"{path}, round {round}"
                );
            }

            File.WriteAllBytes(path, whole);
        }
    }

    private static string Refusal(string path) =>
        Assert.Throws<UserException>(() => DataFile.Read(path, null, cells => cells.Length)).Message;

    private string Shapefile() =>
        _folder.Shapefile(
            "points",
            Encoding.UTF8,
            null,
            (new Point(137.1, 35.1), new() { ["id"] = 1 }),
            (new Point(137.2, 35.2), new() { ["id"] = 2 })
        );
}
