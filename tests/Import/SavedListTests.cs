using System.Text;
using System.Text.RegularExpressions;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Tests.Files;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Tests.Import;

/// <summary>One list, saved in each of the ways that people save lists.</summary>
public partial class SavedListTests
{
    private const string Header = "id,kind,lat,lon,volume,address";
    private const string Clean =
        $"{Header}\n1,hydrant,35.125,137.0625,,本町7番\n2,cistern,35.25,137.125,1200.5,みどり公園\n";

    private static readonly ListedSource[] Expected =
    [
        new(0, "1", SourceKind.Hydrant, new MapPoint(137.0625, 35.125)) { Address = "本町7番" },
        new(0, "2", SourceKind.Cistern, new MapPoint(137.125, 35.25)) { Address = "みどり公園", VolumeM3 = 1200.5 },
    ];

    private static readonly Dictionary<string, string> Texts = new()
    {
        ["clean"] = Clean,
        ["tabs and CR"] = Clean.Replace(',', '\t').Replace('\n', '\r'),
        ["bars"] = Clean.Replace(',', '|'),
        ["semicolons and decimal commas"] =
            "sep=;\r\n" + Clean.Replace(',', ';').Replace('.', ',').Replace("1200", "1.200"),
        ["quoted decimal commas"] = Cell().Replace(Clean, cell => $" \"{cell.Value.Replace('.', ',')}\""),
        ["full width"] = string.Concat(
            Clean.Select(c => c is > ' ' and <= '~' and not '7' ? (char)(c - '!' + '！') : c)
        ),
        ["capitals"] = Clean.ToUpperInvariant(),
        ["titles, comments and empty rows"] =
            $"消防水利一覧, 令和8年,,,,\n# lat, as surveyed\n\n,,,,,\n{Clean.Replace("\n2,", $"\n,,,,,\n# page 2\n{Header}\n2,")}\n\n",
        ["a header of two rows"] = Clean.Replace(Header, "番号,種別,位置,,容量,住所\n,,緯度,経度,,"),
        ["Japanese"] = Clean
            .Replace(Header, "NO,種別,緯度（度）,経度（度）,容量（㎥）,所在地")
            .Replace("hydrant", "地下式消火栓")
            .Replace("cistern", "地下式防火水そう"),
        ["romaji"] = Clean
            .Replace(Header, "Bangou,Shubetsu,Ido,Keido,Youryou,Juusho")
            .Replace("hydrant", "SYOUKASEN")
            .Replace("cistern", "Bōka suisō"),
        ["German"] = Clean
            .Replace(Header, "Nr.,Art,Breitengrad,Längengrad,Inhalt,Straße")
            .Replace("hydrant", "Unterflurhydrant")
            .Replace("cistern", "Löschwasserbehälter"),
        ["French"] = Clean
            .Replace(Header, "id_sdis,type_pei,lat,lon,volume,adresse")
            .Replace("hydrant", "PI")
            .Replace("cistern", "Réserve"),
        ["whole numbers with a point"] = Clean.Replace("\n1,", "\n1.0,").Replace("\n2,", "\n2.0,"),
        ["one cell, latitude first"] =
            "id;kind;Geo Point;volume;address\n1;hydrant;35.125, 137.0625;;本町7番\n2;cistern;35.25, 137.125;1200.5;みどり公園",
        ["well-known text"] =
            "id,kind,the_geom,volume,address\n1,hydrant,POINT (137.0625 35.125),,本町7番\n2,cistern,POINT (137.125 35.25),1200.5,みどり公園",
        ["degrees beside a web map's grid"] =
            "X,Y,OBJECTID,FACILITYID,TYPE,LATITUDE,LONGITUDE,CAPACITY,ADDRESS\n1.5e7,4e6,8,1,Hydrant,35.125,137.0625,,本町7番\n1.5e7,4e6,9,2,Tank,35.25,137.125,1200.5,みどり公園",
        ["GeoJSON, loosely written"] = """
            // exported today
            {"features": [
              {"id": 0, "properties": {"ID": 1, "volume": NaN, "address": "本町7番"}, "geometry": {"type": "point", "coordinates": ["137.0625", "35.125", null]}},
              {"id": 1, "properties": {"ID": 2, "kind": "cistern", "volume": 1.2005e3, "address": "みどり公園"}, "geometry": {"type": "MultiPoint", "coordinates": [[137.125, 35.25]]}},
            ]}
            """,
        ["Overpass"] = """
            {"elements": [
              {"type": "node", "id": 1, "lat": 35.125, "lon": 137.0625, "tags": {"emergency": "fire_hydrant", "addr:full": "本町7番"}},
              {"type": "way", "id": 2, "center": {"lat": 35.25, "lon": 137.125}, "tags": {"emergency": "water_tank", "water_tank:volume": "1200500", "addr:full": "みどり公園"}}]}
            """,
        ["ArcGIS, a feature to a line"] = """
            {"attributes": {"HYD_ID": 1, "ADDRESS": "本町7番"}, "geometry": {"x": 137.0625, "y": 35.125}}
            {"attributes": {"HYD_ID": 2, "TYPE": "CISTERN", "VOLUME": 1200.5, "ADDRESS": "みどり公園"}, "geometry": {"x": 137.125, "y": 35.25}}
            """,
    };

    public static TheoryData<string> Ways => [.. Texts.Keys];

    [Theory]
    [MemberData(nameof(Ways))]
    public void Text_gives_the_same_sources(string way) => AssertSame(Lists.Read(Texts[way]));

    [Theory]
    [InlineData("shift_jis")]
    [InlineData("euc-jp")]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void Any_encoding_gives_the_same_sources_with_or_without_a_mark(string name)
    {
        var encoding = Encodings.Named(name);

        AssertSame(Lists.Read(encoding.GetBytes(Texts["Japanese"])));
        AssertSame(Lists.Read([.. encoding.Preamble, .. encoding.GetBytes(Texts["Japanese"])]));
    }

    [Fact]
    public void A_workbook_gives_the_sources_of_each_visible_sheet_with_the_kind_in_its_name()
    {
        var list = Lists.Read(
            Saved.Workbook(book =>
            {
                book.AddWorksheet("表紙").Cell(2, 2).Value = "消防水利台帳";
                book.AddWorksheet("消火栓")
                    .Cell(3, 2)
                    .InsertData(
                        new object[][] { ["番号", "緯度", "経度", "住所"], [1, 35.125, "137.0625", "本町7番"] }
                    );
                book.AddWorksheet("防火水槽")
                    .Cell(1, 1)
                    .InsertData(
                        new object[][]
                        {
                            ["令和8年"],
                            ["番号", "緯度", "経度", "容量", "住所"],
                            [2, 35.25, 137.125, 1200.5, "みどり公園"],
                        }
                    );
                book.AddWorksheet("old")
                    .Hide()
                    .Cell(1, 1)
                    .InsertData(new object[][] { ["kind", "lat", "lon"], ["hydrant", 35, 137] });
            })
        );

        AssertSame(list);
    }

    [Fact]
    public void A_merged_or_ditto_kind_covers_its_rows_and_an_id_keeps_the_zeros_that_are_shown()
    {
        var list = Lists.Read(
            Saved.Workbook(book =>
            {
                var sheet = book.AddWorksheet();
                sheet
                    .Cell(1, 1)
                    .InsertData(
                        new object[][]
                        {
                            ["ID", "種別", "緯度", "経度"],
                            [1, "井戸", 35.1, 137.1],
                            [2, "", 35.2, 137.2],
                            [3, "〃", 35.3, 137.3],
                            [4, "", 35.4, 137.4],
                        }
                    );
                sheet.Range("B2:B3").Merge();
                sheet.Range("A2:A5").Style.NumberFormat.Format = "000";
            })
        );

        Assert.Equal(
            ["001 Well", "002 Well", "003 Well", "004 Hydrant"],
            list.Sources.Select(source => $"{source.Id} {source.Kind}")
        );
    }

    [Theory]
    [InlineData("shift_jis", true)]
    [InlineData("shift_jis", false)]
    [InlineData("utf-8", false)]
    public void A_shapefile_gives_the_same_sources_zipped_or_not(string encoding, bool withCpg)
    {
        using var folder = new TempFolder();
        var path = folder.Shapefile(
            "水利",
            Encodings.Named(encoding),
            null,
            [
                .. Expected.Select(source =>
                    (
                        (Geometry)source.Position.ToPoint(),
                        new Dictionary<string, object>
                        {
                            ["HYDRANT_NU"] = double.Parse(source.Id, null),
                            ["種別"] = source.Kind.Name(),
                            ["VOLUME"] = source.VolumeM3 ?? 0,
                            ["ADDRESS"] = source.Address!,
                        }
                    )
                ),
            ]
        );
        if (!withCpg)
        {
            File.Delete(folder.PathOf("水利.cpg"));
        }

        AssertSame(SourceList.Read(path, new ListOptions()));
        var packed = folder
            .Files()
            .Select(file => ($"GIS/{file.Name.ToUpperInvariant()}", file.Bytes))
            .Append(("__MACOSX/GIS/._水利.shp", [0]))
            .Append(("readme.txt", [65]));
        AssertSame(Lists.Read(Saved.Zip(packed, Encodings.Named("shift_jis"))));
    }

    [Fact]
    public void A_cpg_file_settles_an_encoding_that_cannot_be_detected()
    {
        using var folder = new TempFolder();
        var path = folder.Shapefile(
            "list",
            Encodings.Named("1250"),
            null,
            (new Point(19.4, 51.7), new() { ["address"] = "Łódź" })
        );

        Assert.Equal("Łódź", Assert.Single(SourceList.Read(path, new ListOptions()).Sources).Address);
    }

    [Fact]
    public void Valves_packed_beside_hydrants_are_passed_over_and_named()
    {
        var list = Lists.Read(
            Saved.Zip([
                ("Hydrants.csv", Encoding.UTF8.GetBytes(Clean)),
                ("Valves.csv", "id,lat,lon\n9,35.3,137.3"u8.ToArray()),
            ])
        );

        Assert.Equal(Expected, list.Unlined());
        Assert.StartsWith("'Valves.csv': passed over", Assert.Single(list.Problems).Message);
    }

    private static void AssertSame(SourceList list)
    {
        Assert.Empty(list.Problems);
        Assert.Equal(Expected, list.Unlined());
    }

    [GeneratedRegex(@"[^,\n]+")]
    private static partial Regex Cell();
}
