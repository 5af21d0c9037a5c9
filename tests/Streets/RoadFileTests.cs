using System.Text;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Tests.Files;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Streets;
using HydrantDispatch.Worker.Platform.Cli;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Tests.Streets;

/// <summary>A department's own lines.</summary>
public sealed class RoadFileTests
{
    private const string Wkt = "LINESTRING (137 35, 137.001 35)";

    private static readonly LineString Shape = new([new(137, 35), new(137.001, 35)]);

    [Theory]
    [InlineData("", "Road")]
    [InlineData("FULLNAME=N Oak St,ST_NAME=Oak,MTFCC=S1400", "Road N Oak St")]
    [InlineData("St_PreDir=N,St_Name=Oak,St_PosTyp=Avenue,OneWay=FT,RoadClass=Local", "Road one-way N Oak Avenue")]
    [InlineData("NAME=Oak St,TYPE=St,Direction=N", "Road Oak St")]
    [InlineData("Street=Oak,Direction=-1", "Road one-way Oak")]
    [InlineData("NAME=Oak,highway=SR 9", "Road Oak")]
    [InlineData("MTFCC=S1100", "Motorway")]
    [InlineData("RoadClass=Walkway/Pedestrian Trail,ONEWAY=B", "Path")]
    [InlineData("TYPE=RAIL-ACTIVE-ELEV", "Railway off-ground")]
    [InlineData("CLASS=River road", "Road")]
    [InlineData("CLASS=Collector,F_ZLEV=0,T_ZLEV=1", "Road off-ground")]
    [InlineData("fclass=footway,oneway=B,bridge=T,tunnel=F", "Path off-ground")]
    [InlineData("路線名=本町１号線,種別=市道,一方通行=有", "Road one-way 本町１号線")]
    [InlineData("名称=東名,道路種別=高速自動車国道,構造=高架", "Motorway off-ground 東名")]
    [InlineData("highway=service,other_tags=\"bridge\"=>\"yes\"", "Road off-ground")]
    public void Columns_are_understood_by_their_names_and_values(string properties, string expected) =>
        Assert.Equal(expected, Maps.Of(Maps.Line(properties, (0, 0), (100, 0))).Describe());

    [Fact]
    public void The_end_of_a_name_is_no_kind_and_a_street_on_paper_is_no_street()
    {
        var map = Maps.Of(
            Maps.Line("NAME=Oak,TYPE=Ave,STATUS=Built", (0, 0), (100, 0)),
            Maps.Line("NAME=Erie,TYPE=Canal,STATUS=Built", (0, 50), (100, 50)),
            Maps.Line("NAME=Elm,TYPE=St,STATUS=Proposed", (0, 100), (100, 100))
        );

        Assert.Equal("Road Oak Ave; Road Erie Canal", map.Describe());
        Assert.Contains("passed over: 'Proposed' (1)", map.Notes);
    }

    [Theory]
    [InlineData("TRANS_RailLines", "Railway")]
    [InlineData("rivers", "Water")]
    [InlineData("Fall River", "Road")]
    [InlineData("roads_and_rail", "Road")]
    public void A_file_name_gives_the_kind_only_where_it_can_mean_nothing_else(string name, string expected) =>
        Assert.Equal(expected, Maps.Read($"{name}.geojson", Maps.GeoJson(Maps.Line("", (0, 0), (9, 0)))).Describe());

    [Fact]
    public void Flags_say_what_the_file_does_not()
    {
        var options = new StreetFileOptions
        {
            Columns = new Dictionary<StreetField, string> { [StreetField.Name] = "N1", [StreetField.Kind] = "N2" },
            Meanings = [KindMeaning.Parse("7=railway")!],
            Kind = WayKind.Path,
            Credit = "City of Oak",
        };
        var text = Maps.GeoJson(Maps.Line("N1=A,N2=1", (0, 0), (9, 0)), Maps.Line("N1=B,N2=7", (0, 9), (9, 9)));

        var map = Maps.Read("map.geojson", text, options);

        Assert.Equal(("Path A; Railway B", "City of Oak"), (map.Describe(), map.Credit));
    }

    [Fact]
    public void Every_format_gives_the_same_way()
    {
        using var folder = new TempFolder();
        var shiftJis = CodePagesEncodingProvider.Instance.GetEncoding(932)!;
        folder.Shapefile("roads", shiftJis, null, (Shape, new() { ["NAME"] = "本町通り" }));
        const string Json = """{"type":"LineString","coordinates":[[137,35],[137.001,35]]}""";
        byte[][] files =
        [
            Saved.Zip(folder.Files()),
            Saved.GeoPackage("", ("roads", Shape, "本町通り"), ("stops", new Point(137, 35), "stop")),
            shiftJis.GetBytes($"道路台帳\r\n路線名,WKT\r\n本町通り,\"{Wkt}\"\r\n"),
            Encoding.UTF8.GetBytes($"name;geom\n本町通り;{Wkt}"),
            Encoding.UTF8.GetBytes(
                $"name\tgeo shape\n本町通り\t\"{Json.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            ),
            Encoding.UTF8.GetBytes("name\tshape\n本町通り\tSRID=4326;MULTILINESTRING Z ((35 137 4, 35 137.001 5))"),
            """{"features":[{"attributes":{"name":"本町通り"},"geometry":{"paths":[[[137,35],[137.001,35]]]}}]}"""u8.ToArray(),
            """
            <kml><Placemark><name>本町通り</name>
            <LineString><coordinates>137,35,0 137.001,35,0</coordinates></LineString></Placemark></kml>
            """u8.ToArray(),
        ];

        foreach (var file in files)
        {
            var way = Assert.Single(Maps.Read("file", file).ToWays());
            Assert.Equal("本町通り", way.Name);
            Assert.Equal([new(35, 137), new(35, 137.001)], way.Points);
        }
    }

    [Fact]
    public void A_faulty_row_is_named_and_the_rest_are_loaded()
    {
        var text =
            $"name;wkt\nA;{Wkt}\nB;LINESTRING (137 35, \nC;LINESTRING (137 35, 0 0)\nD;LINESTRING (137 36, 137 36.001)";

        var map = Maps.Read("roads.csv", text);

        Assert.Equal("Road A; Road D", map.Describe());
        Assert.Equal([3, 4], map.Problems.Select(problem => problem.Line));
    }

    [Theory]
    [InlineData("id,lat,lon\n1,35,137", "there are no lines")]
    [InlineData("name;wkt\nA;POLYGON ((137 35, 138 35, 138 36, 137 35))", "passed over: 'areas'")]
    [InlineData("name;wkt\nA;LINESTRING (10000 -90000, 10100 -90000)", "--crs")]
    [InlineData("name;wkt\nA;LINESTRING (137 35, 137 35)", "any length")]
    public void A_file_with_no_usable_line_is_refused(string text, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<UserException>(() => Maps.Read("a.csv", text)).Message,
            StringComparison.Ordinal
        );
}
