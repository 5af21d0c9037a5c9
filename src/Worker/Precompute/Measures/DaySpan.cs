namespace HydrantDispatch.Worker.Precompute.Measures;

/// <summary>The values that one junction or pipe takes in a day.</summary>
internal sealed record DaySpan(double Lowest, double Mean, double Highest)
{
    /// <summary>Of the hours that have a value. Null where none has.</summary>
    public static DaySpan? Of(IEnumerable<double?> hours)
    {
        double[] known = [.. hours.Where(value => value.HasValue).Select(value => value.GetValueOrDefault())];
        return known.Length == 0 ? null : new DaySpan(known.Min(), known.Average(), known.Max());
    }
}
