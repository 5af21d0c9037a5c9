using System.Text;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Tests.Files;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Streets;
using HydrantDispatch.Worker.Catalog.Streets.Import;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Tests.Streets;

public sealed class OsmTests
{
    /// <summary>A road that leaves the extract and comes back, and a lake of two ways with an island.</summary>
    private const string Extract = """
        <osm version="0.6">
          <node id="1" lat="35.000" lon="137.000"><tag k="emergency" v="fire_hydrant"/></node>
          <node id="2" lat="35.000" lon="137.001"><tag k="highway" v="crossing"/></node>
          <node id="3" lat="35.000" lon="137.003"/>
          <node id="4" lat="35.000" lon="137.004"/>
          <node id="11" lat="35.010" lon="137.000"/>
          <node id="12" lat="35.010" lon="137.004"/>
          <node id="13" lat="35.014" lon="137.004"/>
          <node id="14" lat="35.014" lon="137.000"/>
          <node id="21" lat="35.011" lon="137.001"/>
          <node id="22" lat="35.011" lon="137.003"/>
          <node id="23" lat="35.013" lon="137.003"/>
          <way id="1"><nd ref="1"/><nd ref="2"/><nd ref="99"/><nd ref="3"/><nd ref="4"/><nd ref="98"/>
            <tag k="highway" v="residential"/><tag k="name" v="本町通り"/></way>
          <way id="2"><nd ref="11"/><nd ref="12"/><nd ref="13"/></way>
          <way id="3"><nd ref="11"/><nd ref="14"/><nd ref="13"/><tag k="boundary" v="administrative"/></way>
          <way id="4"><nd ref="21"/><nd ref="22"/><nd ref="23"/><nd ref="21"/></way>
          <way id="5"><nd ref="1"/><nd ref="11"/><nd ref="2"/><nd ref="1"/><tag k="building" v="yes"/></way>
          <relation id="1"><member type="way" ref="2" role="outer"/><member type="way" ref="3" role="outer"/>
            <member type="way" ref="4" role="inner"/><tag k="type" v="multipolygon"/><tag k="natural" v="water"/>
          </relation>
          <relation id="2"><member type="way" ref="5" role=""/><tag k="type" v="waterway"/><tag k="waterway" v="river"/>
          </relation>
        </osm>
        """;

    [Theory]
    [InlineData("highway=residential,name=Oak Street", "Road Oak Street")]
    [InlineData("highway=primary,ref=B 14", "Road B 14")]
    [InlineData("highway=service,service=driveway,access=private", "Road")]
    [InlineData("highway=service,tunnel=building_passage", "Road")]
    [InlineData("highway=service,tunnel=building_passage,maxheight=2.2", "Path")]
    [InlineData("highway=residential,width=2 m", "Path")]
    [InlineData("highway=track,tracktype=grade5", "Path")]
    [InlineData("highway=steps,emergency=yes", "Path")]
    [InlineData("highway=footway,emergency=designated", "Road")]
    [InlineData("highway=pedestrian", "Road")]
    [InlineData("highway=pedestrian,bridge=yes", "Path off-ground")]
    [InlineData("highway=footway,tunnel=yes", "Path off-ground")]
    [InlineData("highway=footway,indoor=yes", "")]
    [InlineData("highway=tertiary,junction=roundabout", "Road one-way")]
    [InlineData("highway=tertiary,oneway=reversible,bridge=no", "Road")]
    [InlineData("highway=motorway", "Motorway one-way")]
    [InlineData("highway=motorway_link,oneway=no", "Motorway")]
    [InlineData("highway=trunk,motorroad=yes", "Motorway")]
    [InlineData("highway=proposed,proposed=primary", "")]
    [InlineData("highway=construction", "")]
    [InlineData("railway=rail,service=yard", "Railway")]
    [InlineData("railway=rail,bridge=viaduct", "Railway off-ground")]
    [InlineData("railway=subway", "Railway")]
    [InlineData("railway=subway,tunnel=yes", "")]
    [InlineData("railway=tram", "")]
    [InlineData("railway=light_rail,embedded=yes", "")]
    [InlineData("railway=abandoned", "")]
    [InlineData("railway=abandoned,highway=cycleway", "Path")]
    [InlineData("waterway=river,layer=-1,name=Pegnitz", "Water Pegnitz")]
    [InlineData("waterway=river,tunnel=culvert", "")]
    [InlineData("waterway=ditch", "")]
    [InlineData("waterway=drain,width=6", "Water")]
    [InlineData("natural=coastline", "Water")]
    [InlineData("barrier=fence", "")]
    public void Tags_decide_what_a_line_is_to_a_truck_and_its_hose(string tags, string expected)
    {
        var map = Maps.Of(Maps.Line("highway=road", (0, 500), (100, 500)), Maps.Line(tags, (0, 0), (100, 0)));

        Assert.Equal($"Road; {expected}".TrimEnd(' ', ';'), map.Describe());
    }

    [Fact]
    public void A_street_that_is_one_way_backwards_is_turned_round()
    {
        var way = Maps.Of(Maps.Line("highway=residential,oneway=-1", (0, 0), (100, 0))).ToWays().Single();

        Assert.True(way.OneWay);
        Assert.True(way.Points[0].Lon > way.Points[1].Lon);
    }

    [Fact]
    public void A_fountain_is_no_barrier_and_an_underground_mall_no_way()
    {
        var map = Maps.Of(
            Maps.Area("natural=water,name=Fountain", (0, 0), (10, 0), (10, 10)),
            Maps.Area("natural=water,name=Lake", (100, 0), (200, 0), (200, 100)),
            Maps.Line("highway=footway,level=-1", (0, 300), (400, 300))
        );

        Assert.Equal("Water Lake", map.Describe());
        Assert.Equal(2, map.Waters.Count);
    }

    [Theory]
    [InlineData("xml")]
    [InlineData("pbf")]
    [InlineData("zip")]
    public void An_extract_is_split_where_it_lacks_nodes_and_its_lakes_are_assembled(string format)
    {
        var pbf = OsmPbf.OfXml(Extract);
        var bytes = format switch
        {
            "xml" => Encoding.UTF8.GetBytes(Extract),
            "pbf" => pbf,
            _ => Saved.Zip([("town.osm.pbf", pbf)]),
        };
        var map = Maps.Read("town", bytes);

        var roads = map.ToWays().FindAll(way => way is { Kind: WayKind.Road, Name: "本町通り" });
        Assert.Equal(
            [137, 137.001, 137.003, 137.004],
            roads.SelectMany(way => way.Points).Select(at => Math.Round(at.Lon, 5))
        );
        Assert.Equal(2, map.Pieces());
        Assert.Equal(3, map.ToWays().Count(way => way.Kind == WayKind.Water));
        Assert.Equal(16e-6 - 2e-6, map.Waters.Single().Area, 8);
        Assert.Equal(StreetFile.OpenStreetMapCredit, map.Credit);
        Assert.Empty(map.Problems);
    }

    [Fact]
    public void A_lake_that_the_extract_cuts_keeps_its_shore_and_is_not_filled()
    {
        var map = Maps.Read("town.osm", Extract.Replace("<way id=\"3\">", "<way id=\"33\">", StringComparison.Ordinal));

        Assert.Empty(map.Waters);
        Assert.Equal(2, map.Lines.Count(line => line.Traits is { Kind: WayKind.Water, Class: WayClass.Shore }));
    }

    [Fact]
    public void Ways_from_Overpass_that_only_cross_are_not_joined()
    {
        const string Json = """
            {"elements":[
              {"type":"way","id":1,"tags":{"highway":"path"},"geometry":[{"lat":35,"lon":137},{"lat":35,"lon":137.002}]},
              {"type":"way","id":2,"tags":{"highway":"path"},
                "geometry":[{"lat":34.999,"lon":137.001},{"lat":35.001,"lon":137.001},null,{"lat":35.1,"lon":137}]}]}
            """;

        var map = Maps.Read("export.json", Json);

        Assert.Equal([2, 2], map.ToWays().Select(way => way.Points.Count));
        Assert.Equal(2, map.Pieces());
    }

    [Theory]
    [InlineData("highway=path", false)]
    [InlineData("highway=path,@id=way/12", true)]
    [InlineData("highway=path,name:en=Main", true)]
    [InlineData("fclass=path,osm_id=12", true)]
    public void OpenStreetMap_is_credited_for_its_data_and_not_for_its_tags(string properties, bool isCredited) =>
        Assert.Equal(isCredited, Maps.Of(Maps.Line(properties, (0, 0), (9, 0))).Credit is not null);

    [Fact]
    public void The_hydrants_of_an_extract_are_read_from_the_same_file()
    {
        using var folder = new TempFolder();

        var list = SourceList.Read(folder.Write("town.osm.pbf", OsmPbf.OfXml(Extract)), new ListOptions());

        var hydrant = Assert.Single(list.Sources);
        Assert.Equal(
            ("1", 137, 35),
            (hydrant.Id, Math.Round(hydrant.Position.X, 5), Math.Round(hydrant.Position.Y, 5))
        );
    }

    [Fact]
    public void A_hydrant_keeps_an_id_that_is_no_number()
    {
        using var folder = new TempFolder();
        var path = folder.Write(
            "town.osm",
            Extract.Replace("<node id=\"1\"", "<node id=\"H-01\"", StringComparison.Ordinal)
        );

        Assert.Equal("H-01", SourceList.Read(path, new ListOptions()).Sources.Single().Id);
    }

    [Fact]
    public void A_damaged_PBF_file_is_refused_or_read_right()
    {
        var whole = OsmPbf.OfXml(Extract);
        var expected = Maps.Read("town.pbf", whole).Describe();
        var random = new Random(1);
        for (var round = 0; round < 40; round++)
        {
            var cut = whole[..random.Next(20, whole.Length)];
            Assert.Throws<UserException>(() => Maps.Read("town.pbf", cut));

            byte[] flipped = [.. whole];
            flipped[random.Next(20, whole.Length)] ^= (byte)random.Next(1, 256);
            var error = Record.Exception(() => Assert.Equal(expected, Maps.Read("town.pbf", flipped).Describe()));
            Assert.True(error is null or UserException, error?.ToString());
        }
    }

    [SkippableTheory]
    [InlineData("de_lauf.osm.pbf", "Marktplatz", 170, 175)]
    [InlineData("de_neuss.osm.pbf", "Further Straße", 50, 54)]
    [InlineData("jp_sapporo.osm", "北8条通", 12, 14)]
    public void The_public_extracts_load_with_no_flags(string file, string street, int leastKm, int mostKm)
    {
        var map = StreetFile.Read(Paths.PublicData($"streets/{file}")).ToMap();
        var summary = StreetSummary.Of(map);

        Assert.Empty(map.Problems);
        Assert.Contains(street, map.ToWays().Select(way => way.Name));
        Assert.InRange(summary.LengthsM[WayKind.Road] / 1000, leastKm, mostKm);
        Assert.InRange(summary.LargestShare, 0.85, 1);
    }
}
