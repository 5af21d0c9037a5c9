using System.Globalization;
using System.Text;
using HydrantDispatch.Tests.Files;
using HydrantDispatch.Worker.Catalog.Measurements;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Tests.Measurements;

public class FlowTestFileTests
{
    [Theory]
    [InlineData("hydrant,static_m,residual_m,flow_lpm\nH1,50,30,1200")]
    [InlineData("Hydrant No.,Static (psi),Residual (psi),Flow (GPM)\nH1,71.12,42.67,317")]
    [InlineData("HydrantID,StaticPSI,ResidualPSI,GPM\nH1,71.12,42.67,317")]
    [InlineData("ID;Static pressure [bar];Residual pressure [bar];Flow [m³/h]\nH1;4,903;2,942;72,0")]
    [InlineData("hydrant,static kPa,residual kPa,flow L/s\nH1,490.3,294.2,20\nTotal,490.3,294.2,20")]
    [InlineData("消火栓番号,静水圧（ＭＰａ）,動水圧㎫,放水量(ℓ/分)\nH1,0.4903,0.2942,\"1,200\"")]
    [InlineData("管理番号,静圧(kgf/㎠),残圧(kg/cm2),流量(㎥/min)\nH1,5,3,1.2")]
    [InlineData("hydrant,static,residual,flow\nH1,71.12 psi,0.2942MPa,\"1,200 L/min\"")]
    [InlineData("Tests of 2026\n\nhydrant,static,residual,flow\n,psi,psi,gpm\nH1,71.12,42.67,317")]
    public void The_same_test_is_read_in_any_units_and_under_any_headings(string text)
    {
        var file = Evidence.Tests(text);

        var test = Assert.Single(file.Tests);
        Assert.Empty(file.Remarks.Problems);
        Assert.Equal(("H1", "H1"), (test.Site, test.FlowSite));
        Assert.Equal(50, test.StaticM!.Value, 0.01);
        Assert.Equal(30, test.ResidualM, 0.01);
        Assert.Equal(1200, test.FlowLpm, 0.1);
    }

    /// <summary>29.84 × 0.9 × 2.5² × √25 is 839.25 US gallons a minute.</summary>
    [Theory]
    [InlineData("2.5", 1)]
    [InlineData("2½", 1)]
    [InlineData("2 1/2\"", 1)]
    [InlineData("63.5 mm", 2)]
    public void A_pitot_reading_gives_the_flow(string outlet, int outlets)
    {
        var text =
            "Residual hydrant\tFlow hydrant\tStatic psi\tResidual psi\tPitot psi\tOutlet (in)\tOutlets\tC\n"
            + $"A\tB\t70\t50\t25\t{outlet}\t{outlets}\t0.9";

        var test = Assert.Single(Evidence.Tests(text).Tests);
        Assert.Equal(("A", "B"), (test.Site, test.FlowSite));
        Assert.Equal(outlets * 839.25 * 3.785412, test.FlowLpm, 0.1);
    }

    [Fact]
    public void A_unit_that_is_not_stated_is_asked_for()
    {
        const string Text = "hydrant,static,residual,flow_lpm\nH1,5,3,1200";

        var refusal = Assert.Throws<UserException>(() => Evidence.Tests(Text));
        var told = Evidence.Tests(Text, Evidence.Options with { PressureUnit = Units.Pressure.Find("kgf/cm²") });

        Assert.Contains("line 2: '5' under 'static' has no unit; add --pressure-unit", refusal.Message);
        Assert.Equal(50, told.Tests[0].StaticM);
    }

    [Fact]
    public void Impossible_rows_are_reported_by_line_and_the_rest_are_read()
    {
        var file = Evidence.Tests(
            Evidence.TestHeader
                + """
                good,2026-06-01,50,30,1200
                swapped,2026-06-01,30,50,1200
                megapascals,2026-06-01,0.5,0.3,1200
                dry,2026-06-01,50,30,0
                ,2026-06-01,50,30,1200
                never,2026-02-30,50,30,1200
                smudged,2026-06-01,50,3O,1200
                good,2026-06-01,50,30,1200
                strong,2026-06-01,50,50.3,1200
                """
        );

        Assert.Equal(["good", "strong"], file.Tests.Select(test => test.Site));
        Assert.Equal([3, 4, 5, 6, 7, 8, 9], file.Remarks.Problems.Select(problem => problem.Line));
    }

    [Theory]
    [InlineData("2026-06-15T10:30", "2026-06-15T01:30Z")]
    [InlineData("2026-06-15T10:30:00.000Z", "2026-06-15T10:30Z")]
    [InlineData("2026-06-15 10:30-05:00", "2026-06-15T15:30Z")]
    [InlineData("2026/6/15", "2026-06-15T03:00Z")]
    [InlineData("46188.4375", "2026-06-15T01:30Z")]
    [InlineData("1781487000", "2026-06-15T01:30Z")]
    [InlineData("20260615", "2026-06-15T03:00Z")]
    [InlineData("6/15/2026 2:30 PM", "2026-06-15T05:30Z")]
    [InlineData("6/15/2026 12:30 AM", "2026-06-14T15:30Z")]
    [InlineData("15.06.2026 10:30", "2026-06-15T01:30Z")]
    [InlineData("15-Jun-26", "2026-06-15T03:00Z")]
    [InlineData("\"Monday, June 15th, 2026\"", "2026-06-15T03:00Z")]
    [InlineData("２０２６年６月１５日（月）午後2時30分", "2026-06-15T05:30Z")]
    [InlineData("令和8年6月15日", "2026-06-15T03:00Z")]
    [InlineData("R8.6.15", "2026-06-15T03:00Z")]
    public void A_time_is_local_unless_it_says_otherwise_and_a_day_alone_is_noon(string written, string expected)
    {
        var test = Assert.Single(Evidence.Tests($"{Evidence.TestHeader}H1,{written},50,30,1200").Tests);

        Assert.Equal(Moment.At(DateTimeOffset.Parse(expected, CultureInfo.InvariantCulture)), test.At);
    }

    [Fact]
    public void A_date_that_can_be_read_two_ways_is_settled_by_another_or_by_the_flag_and_never_guessed()
    {
        const string Doubtful = Evidence.TestHeader + "H1,01/02/2026,50,30,1200\n";
        const string DayFirst = Doubtful + "H2,13/02/2026,50,30,1200\n";
        static int MonthOf(FlowTestFile file) => file.Tests[0].At!.Value.Instant!.Value.Month;

        var refusal = Assert.Throws<UserException>(() => Evidence.Tests(Doubtful));
        var mixed = Assert.Throws<UserException>(() => Evidence.Tests(DayFirst + "H3,02/14/2026,50,30,1200"));

        Assert.Contains("line 2: '01/02/2026' may be 1 February 2026 or 2 January 2026", refusal.Message);
        Assert.Contains("line 4", mixed.Message);
        Assert.Equal(2, MonthOf(Evidence.Tests(DayFirst)));
        Assert.Equal(1, MonthOf(Evidence.Tests(Doubtful, Evidence.Options with { DateOrder = DateOrder.Mdy })));
    }

    [Fact]
    public void A_workbooks_own_dates_and_times_leave_no_doubt_and_its_other_sheets_are_passed_over()
    {
        var workbook = Saved.Workbook(book =>
        {
            book.AddWorksheet("Notes").Cell(1, 1).Value = "Gauges checked in May";
            var sheet = book.AddWorksheet("Tests");
            sheet.Cell(1, 1).InsertData(new[] { "hydrant,date,time,static_m,residual_m,flow_lpm".Split(',') });
            object[] test = ["H1", new DateTime(2026, 2, 1), new TimeSpan(10, 30, 0), 50, 30, 1200];
            sheet.Cell(2, 1).InsertData(new[] { test, test });
            sheet.Cell(3, 3).Style.NumberFormat.Format = "h:mm";
            sheet.Cell(3, 1).Value = "H2";
        });

        var file = Evidence.Tests(workbook);

        var expected = new DateTimeOffset(2026, 2, 1, 10, 30, 0, TimeSpan.FromHours(9));
        Assert.Equal([expected, expected], file.Tests.Select(test => test.At?.Instant));
        Assert.StartsWith("'Notes': passed over", Assert.Single(file.Remarks.Problems).Message);
    }

    [Fact]
    public void Shift_JIS_with_the_date_and_time_apart_is_read()
    {
        const string Text = "消火栓,試験日,時刻,静水圧(MPa),動水圧(MPa),放水量(L/分)\n北12,2026/6/15,9:00,0.5,0.3,1000";

        var test = Assert.Single(Evidence.Tests(Encoding.GetEncoding(932).GetBytes(Text)).Tests);

        Assert.Equal("北12", test.Site);
        Assert.Equal(new DateTimeOffset(2026, 6, 15, 0, 0, 0, TimeSpan.Zero), test.At?.Instant);
    }
}
