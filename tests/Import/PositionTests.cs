using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Tests.Import;

public class PositionTests
{
    // One place in Tokyo, on the old datum and on the world's.
    private const string Old = "35.677960,139.770350";
    private const string World = "35.681200,139.767120";

    private static readonly MapPoint Place = new(139.76712, 35.6812);

    [Theory]
    [InlineData($"No,緯度(日本測地系),経度(日本測地系),緯度(世界測地系),経度(世界測地系)\n1,{Old},{World}")]
    [InlineData($"No,緯度,経度,旧測地系緯度,旧測地系経度\n1,{World},{Old}")]
    [InlineData($"No,日本測地系,,世界測地系,\n,緯度,経度,緯度,経度\n1,{Old},{World}")]
    [InlineData($"No,緯度,経度,F4,F5\n1,{Old},{World}")]
    public void Of_two_datums_the_worlds_is_taken_whatever_the_headings_say(string text)
    {
        var list = Lists.Read(text);

        Assert.Equal((Place, null), (list.Sources[0].Position, list.Crs));
        Assert.Empty(list.Problems);
        Assert.Contains(list.Notes, note =>
            note.EndsWith("give the same places on the Tokyo datum", StringComparison.Ordinal)
        );
        Assert.Equal(35.67796, Lists.Read(text, Lists.Flags("--crs=EPSG:4301")).Sources[0].Position.Y);
    }

    [Theory]
    [InlineData("緯度(日本測地系),経度(日本測地系)")]
    [InlineData("lat_tokyo,lon_tokyo")]
    [InlineData("Y（旧測地系）,X（旧測地系）")]
    public void Headings_that_name_the_Tokyo_datum_declare_it(string header) =>
        Assert.Equal(Crs.Tokyo.Srid, Lists.Read($"{header}\n{Old}").Crs?.Srid);

    [Theory]
    [InlineData($"消火栓一覧（座標は日本測地系）\n緯度,経度\n{Old}", "--crs")]
    [InlineData($"緯度,経度,測地系\n{Old},日本測地系", "--crs")]
    [InlineData("lat (NAD27),lon (NAD27)\n38.125,-84.5", "--crs")]
    [InlineData("lat,lon,gps_lat,gps_lon\n38.125,-84.5,38.135,-84.5", "about 1,112 m from")]
    public void Any_other_sign_of_another_place_is_reported(string text, string expected) =>
        Assert.Contains(expected, Lists.Read(text).OnlyProblem());

    [Theory]
    [InlineData("緯度度,緯度分,緯度秒,経度度,経度分,経度秒\n35,40,30,139,45,9", 139.7525, 35.675)]
    [InlineData("No,緯度,,,経度,,\n1,35,40,30,139,45,9", 139.7525, 35.675)]
    [InlineData("LatD;LatM;LatS;NS;LonD;LonM;LonS;EW\n33;51;22,5;S;70;39;0;W", -70.65, -33.85625)]
    [InlineData("lat_deg,lat_min,lon_deg,lon_min,size\n51,30.6,-0,7.5,6", -0.125, 51.51)]
    [InlineData("\"NR,N,4,0\",\"X,N,12,5\",\"Y,N,12,5\"\n1,7.25,51.5", 7.25, 51.5)]
    [InlineData("nr,A,B\n1,35.6812,139.76712", 139.76712, 35.6812)]
    [InlineData("nr,A,B\n1,-122.41942,37.77493", -122.41942, 37.77493)]
    [InlineData("nr;where\n1;35.6812, 139.76712", 139.76712, 35.6812)]
    [InlineData("x,y,ddn,dde\n15558792,4256842,35.6812,139.76712", 139.76712, 35.6812)]
    [InlineData("7,35.6812,139.76712\n8,35.6822,139.76812", 139.76712, 35.6812)]
    public void Degrees_are_found_by_their_values(string text, double lon, double lat)
    {
        var list = Lists.Read(text);

        Assert.Equal(0, list.Sources[0].Position.DistanceTo(new MapPoint(lon, lat)), 9);
        Assert.Empty(list.Problems);
    }

    [Fact]
    public void Degrees_that_could_be_either_way_round_are_reported() =>
        Assert.Contains("--column lat='B' --column lon='A'", Lists.Read("A,B\n51.5072,7.4653").OnlyProblem());

    [Theory]
    [InlineData("lat,lon,lat_min,lon_min\n35,139,40,45\n35,139,41,46", "whole degrees")]
    [InlineData("nr,static,residual\n1,0.452,0.301\n2,0.448,0.297", "no columns of latitude and longitude")]
    public void What_only_looks_like_degrees_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<UserException>(() => Lists.Read(text)).Message);

    [Theory]
    [InlineData(60, 1)]
    [InlineData(100, 0)]
    public void Minutes_and_seconds_written_as_decimals_are_noticed(int digitsUnder, int problems)
    {
        var random = new Random(1);
        string Decimals() => $"{random.Next(10, 15)}{random.Next(digitsUnder):00}{random.Next(10)}";
        var rows = Enumerable.Range(0, 60).Select(_ => $"35.{Decimals()},137.{Decimals()}\n");

        Assert.Equal(problems, Lists.Read("lat,lon\n" + string.Concat(rows)).Problems.Count);
    }
}
