using System.Globalization;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Tests.Files;

public class NumbersTests
{
    [Theory]
    [InlineData("１２３．５", '.', 123.5)]
    [InlineData("−2,5", '.', -2.5)]
    [InlineData("1,234", '.', 1234.0)]
    [InlineData("1,234", ',', 1.234)]
    [InlineData("1.234", ',', 1234.0)]
    [InlineData("0,125", '.', 0.125)]
    [InlineData("=\"35.1\"", '.', 35.1)]
    [InlineData("1.5E+03", '.', 1500.0)]
    [InlineData("1,2,3", '.', null)]
    [InlineData("12 5", '.', null)]
    [InlineData("NaN", '.', null)]
    [InlineData("1e999", '.', null)]
    public void A_number_is_read_as_its_writer_meant_it(string text, char mark, double? expected) =>
        Assert.Equal(expected, Numbers.Parse(text, mark));

    [Theory]
    [InlineData(".", ",")]
    [InlineData(",", ".")]
    [InlineData(",", "\u202F")]
    [InlineData(".", "’")]
    public void Any_number_comes_back_from_any_style(string mark, string grouping)
    {
        var (random, style) = (
            new Random(1),
            new NumberFormatInfo { NumberDecimalSeparator = mark, NumberGroupSeparator = grouping }
        );
        for (var i = 0; i < 2000; i++)
        {
            var decimals = random.Next(7);
            var value = Math.Round((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(9)), decimals);

            Assert.Equal(
                value,
                Numbers.Parse(value.ToString($"{(i % 2 == 0 ? 'N' : 'F')}{decimals}", style), mark[0])!.Value,
                1e-7
            );
        }
    }

    [Theory]
    [InlineData("35,125", 35.125)]
    [InlineData("35°07'30\"N", 35.125)]
    [InlineData("35° 7′ 30″ S", -35.125)]
    [InlineData("北緯３５度７分３０秒", 35.125)]
    [InlineData("W 85 30.0", -85.5)]
    [InlineData("-0:30:00", -0.5)]
    [InlineData("85.5W", -85.5)]
    [InlineData("35°75'", null)]
    [InlineData("51.346.705", null)]
    public void Degrees_may_come_with_minutes_and_a_hemisphere(string text, double? expected) =>
        Assert.Equal(expected, Numbers.ParseDegrees(text));
}
