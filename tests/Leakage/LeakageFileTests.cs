using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Tests.Measurements;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Leakage;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Tests.Leakage;

public sealed class LeakageFileTests
{
    [Theory]
    [InlineData("pressure_mpa,flow_lpm\n0.3,2.4")]
    [InlineData("Night test, block H\n\nTime;Pressure (bar);Flow [L/s]\n03:30;3,0;0,04\n03:31;;")]
    [InlineData("時刻,一次圧(MPa),二次圧(MPa),流量(m3/h)\n3:30,0.4,０．３,0.144")]
    [InlineData("P\tQ\nkPa\tL/min\n300\t2.4")]
    [InlineData("pressure,flow\n0.3 MPa,2.4 L/min\n0 MPa,0 L/min\nerror,2 L/min")]
    public void A_step_test_reads_the_same_however_it_was_saved(string text)
    {
        var reading = Assert.Single(Steps(text).Readings);

        Assert.Equal(30.591, reading.PressureM, 3);
        Assert.Equal(2.4, reading.FlowLpm, 6);
    }

    [Theory]
    [InlineData("pressure,flow_lpm\n0.3,2", "line 2: '0.3' under 'pressure' has no unit; add --pressure-unit")]
    [InlineData("pressure_mpa,litres\n0.3,2", "--column flow=NAME")]
    [InlineData("inlet pressure (m),zone pressure (m),flow_lpm\n40,30,2", "could each be the pressure")]
    [InlineData("pressure_mpa,flow_lpm\n300,2", "no row holds a usable reading (line 2")]
    public void A_doubtful_step_test_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<UserException>(() => Steps(text)).Message);

    [Theory]
    [InlineData("district,leakage_m3d\n本町,144")]
    [InlineData("令和7年度\n地区名,実績漏水量(㎥/日)\n本町,144\n合計,144")]
    [InlineData("DMA;Real losses (m³/h)\n本町;6,0")]
    [InlineData("area,leakage_m3_per_year\n本町,\"52,560\"")]
    [InlineData("zone,leakage_lpm\n本町,100")]
    public void Leakage_reads_the_same_however_it_was_saved(string text)
    {
        var row = Assert.Single(Read(text).Rows);

        Assert.Equal("本町", row.Area);
        Assert.Equal(144, row.M3d!.Value, 6);
    }

    [Fact]
    public void A_leak_is_placed_by_the_columns_that_suit_the_map()
    {
        const string Both = "lat,lon,x,y,leakage_m3d\n35.1,137.2,-12000,-96000,5";

        Assert.Equal(new MapPoint(137.2, 35.1), Read(Both).Rows[0].Position);
        Assert.Equal(new MapPoint(-12000, -96000), Read(Both, inDegrees: false).Rows[0].Position);
        Assert.Contains("lat and lon", Assert.Throws<UserException>(() => Read("x,y,leakage_m3d\n900,900,5")).Message);
    }

    [Fact]
    public void A_blank_or_impossible_leakage_is_unknown_and_not_zero()
    {
        var file = Read("district,leakage_m3d\nA,0\nB,\nC,-4");

        Assert.Equal([0, null, null], file.Rows.Select(row => row.M3d));
        Assert.Equal(4, Assert.Single(file.Remarks.Problems).Line);
    }

    internal static LeakageFile Read(string text, bool inDegrees = true)
    {
        using var folder = new TempFolder();
        return LeakageFile.Read(folder.Write("leakage.csv", text), Evidence.Options, inDegrees);
    }

    private static StepTestFile Steps(string text)
    {
        using var folder = new TempFolder();
        return StepTestFile.Read(folder.Write("steps.csv", text), Evidence.Options);
    }
}
