using System.Text;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Tests.Files;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Districts;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Tests.Import;

/// <summary>Lists that come as KML, as a GeoPackage or from OpenStreetMap.</summary>
public class MapFormatTests
{
    public const string MyMap = """
        <?xml version="1.0" encoding="UTF-8"?>
        <kml xmlns="http://www.opengis.net/kml/2.2"><Document xsi:schemaLocation="undeclared"><name>消火栓マップ</name>
        <Style id="a"><IconStyle><Icon><href>https://example.org/a.png</href></Icon></IconStyle></Style>
        <Folder><name>消火栓</name>
          <Placemark><name>A1</name><description><![CDATA[状態: 使用不可<br>口径: 150]]></description>
            <ExtendedData><Data name="状態"><value>使用不可</value></Data><Data name="口径"><value>150</value></Data></ExtendedData>
            <Point><coordinates> 137.11, 35.21, 0 </coordinates></Point></Placemark>
          <Folder><name>北地区</name><Placemark><name>A2</name><Point><coordinates>137.12,35.22</coordinates></Point></Placemark></Folder>
        </Folder>
        <Folder><name>プール</name>
          <Placemark><name>P1</name><Polygon><outerBoundaryIs><LinearRing><coordinates>
            137.13,35.23 137.1302,35.23 137.1302,35.2302 137.13,35.2302</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>
        </Folder>
        <Folder><name>集合場所</name><Placemark><name>S1</name><Point><coordinates>137.14,35.24</coordinates></Point></Placemark></Folder>
        </Document></kml>
        """;

    public const string OsmXml = """
        <?xml version='1.0' encoding='UTF-8'?>
        <osm version="0.6">
          <node id="11" lat="50.1" lon="8.1"><tag k="emergency" v="fire_hydrant"/><tag k="fire_hydrant:diameter" v="100"/></node>
          <node id="12" lat="50.1" lon="8.2"><tag k="disused:emergency" v="fire_hydrant"/></node>
          <node id="13" lat="50.1" lon="8.3"><tag k="emergency" v="suction_point"/><tag k="was:emergency" v="fire_hydrant"/></node>
          <node id="14" lat="50.1" lon="8.4"><tag k="emergency" v="defibrillator"/></node>
          <node id="15" lat="50.1" lon="8.5" action="delete"><tag k="emergency" v="fire_hydrant"/></node>
          <way id="16"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/><tag k="proposed:emergency" v="water_tank"/></way>
          <node id="1" lat="50.2" lon="8.2"/><node id="2" lat="50.2" lon="8.2002"/><node id="3" lat="50.2002" lon="8.2"/>
        </osm>
        """;

    public const string Overpass = """
        {"elements": [
          {"type": "node", "id": 11, "lat": 50.1, "lon": 8.1, "tags": {"emergency": "fire_hydrant", "fire_hydrant:diameter": "100"}},
          {"type": "node", "id": 12, "lat": 50.1, "lon": 8.2, "tags": {"disused:emergency": "fire_hydrant"}},
          {"type": "node", "id": 13, "lat": 50.1, "lon": 8.3, "tags": {"emergency": "suction_point", "was:emergency": "fire_hydrant"}},
          {"type": "way", "id": 16, "nodes": [1, 2, 3, 1], "tags": {"proposed:emergency": "water_tank"}},
          {"type": "node", "id": 1, "lat": 50.2, "lon": 8.2}, {"type": "node", "id": 2, "lat": 50.2, "lon": 8.2002},
          {"type": "node", "id": 3, "lat": 50.2002, "lon": 8.2}]}
        """;

    [Fact]
    public void The_folders_of_a_map_name_the_kinds_zipped_or_not_and_in_its_declared_encoding()
    {
        var kmz = Saved.Zip([("doc.kml", Encoding.UTF8.GetBytes(MyMap)), ("images/icon.png", [0])]);
        var declared = Encodings.Named("euc-jp").GetBytes(MyMap.Replace("UTF-8", "EUC-JP"));

        foreach (var list in new[] { Lists.Read(MyMap), Lists.Read(kmz), Lists.Read(declared) })
        {
            Assert.Equal(("A1 A2 P1", "hydrant! hydrant open-water"), (list.Ids(), list.States()));
            Assert.Equal((new MapPoint(137.11, 35.21), 150), (list.Sources[0].Position, list.Sources[0].DiameterMm));
            Assert.StartsWith("no kind of source in 'folder', so not loaded: '集合場所' (1)", list.OnlyProblem());
        }
    }

    [Fact]
    public void A_folder_can_be_chosen_or_given_a_kind()
    {
        Assert.Equal("A1 A2", Lists.Read(MyMap, Lists.Flags("--where=folder=消火栓")).Ids());
        Assert.EndsWith(" well", Lists.Read(MyMap, Lists.Flags("--map=集合場所=well")).States());
    }

    [Fact]
    public void A_table_in_a_description_gives_columns_and_an_outline_is_no_hydrant()
    {
        var list = Lists.Read(
            """
            <kml><Placemark><description><![CDATA[<table><tr><td>FACILITYID</td><td>H&amp;7</td></tr>
            <tr bgcolor="#eee"><td>LIFECYCLE</td><td>Retired</td></tr></table>]]></description>
            <MultiGeometry><Point><coordinates>-84.5,38.1</coordinates></Point></MultiGeometry></Placemark>
            <Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>-84,38 -85,38 -85,39</coordinates>
            </LinearRing></outerBoundaryIs></Polygon></Placemark></kml>
            """
        );

        Assert.Equal(("H&7", "hydrant!"), (list.Ids(), list.States()));
        Assert.Contains("it is an outline", list.OnlyProblem());
    }

    [Theory]
    [InlineData(OsmXml)]
    [InlineData(Overpass)]
    public void OpenStreetMap_gives_its_sources_with_their_ids_and_lifecycles(string text)
    {
        var list = Lists.Read(text);

        Assert.Equal(("11 12 13 16", "hydrant hydrant! open-water cistern!"), (list.Ids(), list.States()));
        Assert.Equal(100, list.Sources[0].DiameterMm);
        Assert.InRange(list.Sources[3].Position.MetresTo(new MapPoint(8.2, 50.2)), 1, 25);
        Assert.Empty(list.Problems);
    }

    [Fact]
    public void What_OpenStreetMap_tags_as_something_else_is_passed_over_in_any_format()
    {
        var list = Lists.Of(
            "@id|emergency|removed:emergency|amenity",
            "1|fire_hydrant||",
            "2||fire_hydrant|",
            "3|phone||",
            "4|||bench"
        );

        Assert.Equal("hydrant hydrant!", list.States());
        Assert.EndsWith("'emergency=phone' (1), 'amenity=bench' (1)", list.OnlyProblem());
    }

    [Fact]
    public void A_GeoPackage_gives_the_layers_that_name_kinds_zipped_or_not()
    {
        var package = Saved.GeoPackage(
            "",
            ("hydrants", new Point(137.1, 35.1), "K1"),
            ("hydrants", new Point(137.2, 35.2), "K2 (out of service)"),
            ("防火水槽", new Point(137.3, 35.3), "Z1"),
            ("valves", new Point(137.4, 35.4), "V1")
        );

        foreach (
            var list in new[]
            {
                Lists.Read([.. package]),
                Lists.Read(Saved.Zip([("map.gpkg", package), ("readme.txt", [65])])),
            }
        )
        {
            Assert.Equal(("hydrant hydrant! cistern", 4326), (list.States(), list.Crs!.Srid));
            Assert.Equal(new MapPoint(137.3, 35.3), list.Sources[2].Position);
            Assert.Contains(list.Problems, problem =>
                problem.Message.StartsWith("'valves': passed over", StringComparison.Ordinal)
            );
        }

        Assert.Equal("cistern", Lists.Read(package, Lists.Flags("--where=layer=防火水槽")).States());
    }

    [Fact]
    public void Districts_come_as_KML_or_as_a_GeoPackage_with_its_system()
    {
        using var folder = new TempFolder();
        var square = new Point(10_000, -90_000).Buffer(500).Envelope;
        var package = Saved.GeoPackage("UPDATE gpkg_geometry_columns SET srs_id = 2", ("areas", square, "North"));
        DistrictMap Read(string path) => DistrictMap.Read(path, null, new Dictionary<DistrictField, string>());

        var fromPackage = Read(folder.Write("areas.gpkg", package));

        Assert.Equal(("North", 6675), (Assert.Single(fromPackage.Districts).Name, fromPackage.Crs!.Srid));
        Assert.Equal("P1", Assert.Single(Read(folder.Write("areas.kml", MyMap)).Districts).Name);
    }
}
