using System.Globalization;
using System.Text;
using HydrantDispatch.Worker.Catalog.Measurements;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Tests.Measurements;

public class PressureFileTests
{
    private static readonly DateTimeOffset Midnight = new(2026, 6, 1, 0, 0, 0, TimeSpan.FromHours(9));

    [Theory]
    [InlineData("hydrant,time,pressure_m\nA,2026-06-01 00:00,40\nB,2026-06-01 00:00,20\nA,2026-06-01 00:10,42")]
    [InlineData("Date,2026-06-01\ntime,A (m),B_m\n2026-06-01 00:00,40,20\n2026-06-01 00:10,42,NaN")]
    [InlineData("No.;日付;時刻;A;B\n;;;kgf/cm2;m\n1;2026/6/1;0:00;4,0;20\n2;2026/6/1;0:10;4,2;")]
    [InlineData("id,time,value,unit\nA,2026-06-01,4,kgf/cm2\nB,2026-06-01,20,m\nA,2026-05-31T15:10Z,42,m")]
    public void Readings_are_gathered_by_the_quarter_of_an_hour_from_either_layout(string text)
    {
        var file = Evidence.Pressures(text);

        Assert.Empty(file.Remarks.Problems);
        Assert.Equal(["A", "B"], file.Loggers.Select(logger => logger.Site));
        Assert.Equal([new LoggedQuarter(Moment.At(Midnight.AddMinutes(5)), 2, 41, 40, 42)], file.Loggers[0].Quarters);
        Assert.Equal([new LoggedQuarter(Moment.At(Midnight), 1, 20, 20, 20)], file.Loggers[1].Quarters);
    }

    [Fact]
    public void A_column_of_something_else_is_passed_over_and_named()
    {
        var file = Evidence.Pressures("time,A (psi),Temperature (°C)\n2026-06-01 00:00,60,18");

        Assert.Equal("A", Assert.Single(file.Loggers).Site);
        Assert.Contains("Temperature", Assert.Single(file.Remarks.Problems).Message);
    }

    [Fact]
    public void An_elapsed_time_is_read_only_for_a_model_at_hand()
    {
        const string Text = "node,time,pressure_m\nJ1,26:00,40\nJ1,9000:00,40";

        var file = Evidence.Pressures(Text, Evidence.Options with { AllowsElapsed = true });

        Assert.True(file.NamesNodes);
        Assert.Equal(3, Assert.Single(file.Remarks.Problems).Line);
        Assert.Equal(new Moment(26 * 3600, IsElapsed: true), file.Loggers[0].Quarters[0].At);
        Assert.Contains("has no date", Assert.Throws<UserException>(() => Evidence.Pressures(Text)).Message);
    }

    [Fact]
    public void A_long_file_loses_no_row_keeps_its_lines_and_has_its_dates_settled_by_the_last()
    {
        const int Rows = 100_000;
        var text = new StringBuilder("Logger 7\n\nhydrant;time;pressure_m\r\n");
        for (var row = 0; row < Rows; row++)
        {
            var pressure = row == 90_000 ? "9999" : "40,5";
            text.Append(
                CultureInfo.InvariantCulture,
                $"A;{Midnight.AddSeconds(11 * row):dd/MM/yyyy HH:mm:ss};{pressure}\r\n"
            );
        }

        var file = Evidence.Pressures(text.ToString());

        var quarters = Assert.Single(file.Loggers).Quarters;
        Assert.Equal(90_004, Assert.Single(file.Remarks.Problems).Line);
        Assert.Equal(Rows - 1, quarters.Sum(quarter => quarter.Readings));
        Assert.Equal(Moment.At(Midnight), quarters[0].Start);
        Assert.All(quarters, quarter => Assert.Equal(40.5, quarter.MeanM));
    }
}
