using System.Text.Json.Nodes;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Precompute.Measures;
using static HydrantDispatch.Tests.Quality.Waters;

namespace HydrantDispatch.Tests.Quality;

public sealed class MeasureTests
{
    /// <summary>A main of 300 mm that takes 19.6 hours, and a dead end at which nobody takes water.</summary>
    private const string Wide =
        "[RESERVOIRS]|R 50|[JUNCTIONS]|J 0 1|End 40|[PIPES]|P R J 1000 300 100|Spur J End 9 99 99|"
        + "[COORDINATES]|R 0 0|J 1000 0|End 1009 0|[QUALITY]|R 0.4|[REACTIONS]|Global Bulk -2|";

    private static readonly string Narrow = Wide.Replace("1000 300", "1000 75");

    [Fact]
    public void A_narrower_main_is_faster_and_keeps_its_water_fresh()
    {
        var (day, before, after) = Compare(Wide, Narrow);

        Assert.Equal(4, day);
        Assert.Equal(new AgeSummary(19.6, 19.6, 19.6, Settled: true), before.AgeH);
        Assert.Equal(new AgeSummary(1.2, 1.2, 1.2, Settled: true), after.AgeH);
        Assert.Equal(new RangeCheck(0.1, 0.4, 1, Below: 1, Above: 0, 0.078, 0.078), before.ChlorineMgL);
        Assert.Equal(new RangeCheck(0.1, 0.4, 1, Below: 0, Above: 0, 0.361, 0.361), after.ChlorineMgL);
        Assert.Equal(new RangeCheck(0.2, 3, 2, Below: 2, Above: 0, 0, 0.014), before.VelocityMs);
        Assert.Equal(new RangeCheck(0.2, 3, 2, Below: 1, Above: 0, 0, 0.226), after.VelocityMs);
        Assert.Equal(new RangeCheck(0.15, 0.74, 2, Below: 1, Above: 0, 0.098, 0.49), before.PressureMpa);
        Assert.Contains("0:00 is too short for the age to settle", Assert.Single(before.Notes));
    }

    [Theory]
    [InlineData("[QUALITY]|R 0", "the model has no chlorine")]
    [InlineData("Order Bulk 2", "chlorine is left out: line")]
    public void A_model_without_usable_chlorine_says_so_and_keeps_its_other_measures(string lines, string note)
    {
        var (_, before, after) = Compare(Narrow, $"{Narrow}{lines}|[TIMES]|Duration 48");

        Assert.NotNull(before.ChlorineMgL);
        Assert.Null(after.ChlorineMgL);
        Assert.StartsWith(note, Assert.Single(after.Notes));
        Assert.Equal((before.AgeH, before.PressureMpa), (after.AgeH, after.PressureMpa));
    }

    [Fact]
    public void An_age_that_a_month_does_not_settle_is_marked()
    {
        var (day, before, after) = Compare(Wide.Replace("J 0 1", "J 0 0.01") + "[TIMES]|Quality Timestep 1", Narrow);

        Assert.Equal((30, false, true), (day, before.AgeH!.Settled, after.AgeH!.Settled));
        Assert.Contains("has not settled in 30 days", before.Notes[^1]);
    }

    [Fact]
    public void Consumers_who_are_cut_off_are_named_and_not_counted_as_well_served()
    {
        var (_, _, after) = Compare(Narrow, $"{Narrow}[STATUS]|P Closed");

        Assert.Equal((null, null, null), (after.PressureMpa, after.ChlorineMgL, after.AgeH));
        Assert.Contains("no measure counts the 2 junctions cut off all day", after.Notes);
    }

    [Fact]
    public async Task Solve_and_compare_print_them()
    {
        using var folder = new TempFolder();
        var (wide, narrow) = (folder.Write("wide.inp", Text(Wide)), folder.Write("narrow.inp", Text(Narrow)));
        var cli = new Cli();

        var solved = await cli.RunAsync("solve", narrow, "--quality", "chlorine", "--time", "3", "--json");
        var compared = await cli.RunAsync("compare", wide, narrow);

        Near(0.361, (double?)JsonNode.Parse(solved.EnsureSuccess().Stdout)!["nodes"]!["J"]!["chlorineMgL"], 0.001);
        Assert.Matches(@"junctions under 0\.1 .* 1 of 1 .* 0 of 1", compared.EnsureSuccess().Stdout);
        Assert.Matches(@"water age.* 19\.6 .* 1\.2", compared.Stdout);
    }

    private static MeasureComparison Compare(string before, string after)
    {
        static ModelFile File(string inp) => new(Text(inp), InpReader.Read(Text(inp)));

        return MeasureComparison.Of(File(before), File(after));
    }
}
