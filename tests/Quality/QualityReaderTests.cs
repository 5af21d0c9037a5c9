using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using static HydrantDispatch.Tests.Quality.Waters;

namespace HydrantDispatch.Tests.Quality;

public sealed class QualityReaderTests
{
    private const string Decaying = $"{OnePipe}[QUALITY]|R 1|[REACTIONS]|Global Bulk -1|";

    [Theory]
    [InlineData("Order Bulk 2", "only first-order decay is supported (Order Bulk 2)")]
    [InlineData("Order Wall 0|Wall P -1", "only first-order decay is supported (Order Wall 0)")]
    [InlineData("Limiting Potential 0.1", "a limiting potential is not supported")]
    [InlineData("Global Wall 0.5", "growth is not supported")]
    [InlineData("Bulk Nowhere -1", "the link 'Nowhere' is not defined")]
    [InlineData("Global Bulk -0,5", "'-0,5' is not a usable number")]
    [InlineData("Speed 3", "'Speed' is none of BULK, WALL, TANK")]
    [InlineData("[QUALITY]|J -1", "must not be negative")]
    [InlineData("[QUALITY]|X Y 1", "no node has an id from 'X' to 'Y'")]
    [InlineData("[SOURCES]|R DRIP 1", "'DRIP' is none of CONCEN")]
    [InlineData("[SOURCES]|R CONCEN 1 weekly", "the pattern 'weekly' is not defined")]
    [InlineData("[OPTIONS]|Diffusivity much", "'much' is not a usable number")]
    public void What_is_faulty_or_unsupported_stops_chlorine_and_nothing_else(string lines, string cause)
    {
        var refusal = Assert.Throws<InpException>(() => Read(Decaying + lines, Substance.Chlorine));

        Assert.Contains(cause, refusal.Message);
        Assert.StartsWith("line ", refusal.Message);
        Assert.Empty(InpReader.Read(Text(Decaying + lines)).Warnings);
        Near(OnePipeH, Age(Decaying + lines, "J", 3), 1e-6);
    }

    [Fact]
    public void A_law_that_never_acts_is_no_obstacle() =>
        Assert.Empty(Read($"{Decaying}Order Wall 0|Order Tank 2|Limiting Potential 0", Substance.Chlorine).Warnings);

    [Theory]
    [InlineData("[OPTIONS]|Quality Fluoride mg/L", "'Fluoride', which was taken for chlorine", true)]
    [InlineData("[OPTIONS]|Quality Chlorine mol/L", "'mol/L' is neither mg/L nor ug/L", true)]
    [InlineData("[OPTIONS]|Quality None", "names no chemical", true)]
    [InlineData("[OPTIONS]|Quality Trace R", "names no chemical", true)]
    [InlineData("[OPTIONS]|Quality Age", "[QUALITY] holds hours", false)]
    [InlineData("[QUALITY]|R 0", "the model has no chlorine", false)]
    [InlineData("Global Bulk 0", "no rate of decay", true)]
    [InlineData("[TANKS]|T 40 2 1 5 10|[MIXING]|T FIFO", "taken as completely mixed (T FIFO)", true)]
    [InlineData("[TANKS]|T 40 2 1 5 0.01", "holds under ten litres", true)]
    public void What_had_to_be_assumed_is_named(string lines, string warning, bool hasChlorine)
    {
        var (model, warnings) = Read(Decaying + lines, Substance.Chlorine);

        Assert.Contains(warning, string.Join('\n', warnings));
        Assert.Equal(hasChlorine, model.IsPresent);
    }

    [Theory]
    [InlineData("ug/L")]
    [InlineData("\u00B5g/l")]
    [InlineData("\u03BCg/L")]
    public void Micrograms_become_milligrams(string unit)
    {
        var inp = $"{OnePipe}[QUALITY]|R 300|[SOURCES]|J MASS 30000|[OPTIONS]|Quality Chlorine {unit}";

        Near(0.3 + (0.0005 / (5 * LitreM3)), Chlorine(inp, "J", 3), 1e-6);
    }

    [Fact]
    public void A_range_of_ids_sets_each() => Near(0.7, Chlorine($"{OnePipe}[QUALITY]|A K 0.7", "J", 0), 0);
}
