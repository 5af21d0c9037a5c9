using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Precompute.Measures;

/// <summary>What a change to the mains does on a day with no fire.</summary>
/// <param name="QualityDay">The day of the run, from 1, on which age and chlorine were taken; 0 if none.</param>
internal sealed record MeasureComparison(int QualityDay, EverydayMeasures Before, EverydayMeasures After)
{
    /// <summary>Both models run equally long, so that a weekly pattern meets them on the same day.</summary>
    public static MeasureComparison Of(ModelFile original, ModelFile changed)
    {
        var (before, after) = (new QualityDays(original), new QualityDays(changed));
        while (before.Days < QualityDays.MostDays && (before.WantsMoreDays || after.WantsMoreDays))
        {
            Parallel.Invoke(before.RunDay, after.RunDay);
        }

        return new MeasureComparison(before.Days, EverydayMeasures.Of(before), EverydayMeasures.Of(after));
    }

    public void Print()
    {
        Output.Line("With no fire:");
        Output.Table(
            ["measure", ">before", ">after"],
            [
                .. RangeRows("pressure", "MPa", "junctions", model => model.PressureMpa),
                .. RangeRows("peak velocity", "m/s", "pipes", model => model.VelocityMs),
                .. RangeRows("chlorine", "mg/L", "junctions", model => model.ChlorineMgL),
                Row("water age, h: mean", model => $"{model.AgeH?.Mean:0.0}"),
                Row("  95% of junctions within", model => $"{model.AgeH?.Percentile95:0.0}"),
                Row("  highest", model => $"{model.AgeH?.Highest:0.0}"),
            ]
        );
        if (QualityDay > 0)
        {
            Output.Line($"Age and chlorine are those of day {QualityDay} of the run, at the junctions with a demand.");
        }

        PrintNotes("Both models", Before.Notes.Intersect(After.Notes));
        PrintNotes("Before", Before.Notes.Except(After.Notes));
        PrintNotes("After", After.Notes.Except(Before.Notes));
    }

    private static void PrintNotes(string models, IEnumerable<string> notes)
    {
        foreach (var note in notes)
        {
            Output.Line($"{models}: {note}");
        }
    }

    private IEnumerable<string[]> RangeRows(
        string measure,
        string unit,
        string elements,
        Func<EverydayMeasures, RangeCheck?> rangeOf
    )
    {
        string[] RangeRow(string label, Func<RangeCheck, string> cell) =>
            Row(label, model => rangeOf(model) is { } known ? cell(known) : "");

        yield return RangeRow($"{measure}, {unit}", range => $"{range.Lowest:0.00} to {range.Highest:0.00}");
        if ((rangeOf(Before) ?? rangeOf(After)) is { } aim)
        {
            yield return RangeRow($"  {elements} under {aim.From}", range => $"{range.Below:N0} of {range.Count:N0}");
            yield return RangeRow($"  {elements} over {aim.To}", range => $"{range.Above:N0} of {range.Count:N0}");
        }
    }

    private string[] Row(string label, Func<EverydayMeasures, string> cell)
    {
        static string OrUnknown(string text) => text.Length > 0 ? text : "not known";

        return [label, OrUnknown(cell(Before)), OrUnknown(cell(After))];
    }
}
