namespace HydrantDispatch.Worker.Precompute.Measures;

/// <summary>How many junctions or pipes leave the range at which Japanese practice aims, and how far.</summary>
internal sealed record RangeCheck(
    double From,
    double To,
    int Count,
    int Below,
    int Above,
    double Lowest,
    double Highest
)
{
    /// <summary>Null where there is nothing to check.</summary>
    public static RangeCheck? Of(List<DaySpan> spans, double from, double to)
    {
        if (spans.Count == 0)
        {
            return null;
        }

        // Rounded first, since mixing can leave water that was dosed to the very limit a hair beyond it.
        var lows = spans.ConvertAll(span => Math.Round(span.Lowest, 3));
        var highs = spans.ConvertAll(span => Math.Round(span.Highest, 3));
        var below = lows.Count(low => low < from);
        var above = highs.Count(high => high > to);
        return new RangeCheck(from, to, spans.Count, below, above, lows.Min(), highs.Max());
    }
}
