namespace HydrantDispatch.Solver.Networks;

/// <summary>Points joined by straight lines, in order of rising X.</summary>
internal sealed record Curve(ImmutableArray<double> X, ImmutableArray<double> Y)
{
    public Curve Scaled(double xFactor, double yFactor) =>
        new([.. X.Select(x => x * xFactor)], [.. Y.Select(y => y * yFactor)]);

    /// <summary>Interpolates, holding the end values beyond the ends.</summary>
    public double YAt(double x) => Interpolate(X, Y, x);

    /// <summary>The inverse of <see cref="YAt"/>, for a curve that rises.</summary>
    public double XAt(double y) => Interpolate(Y, X, y);

    /// <summary>
    /// The line of the segment over <paramref name="x"/>. The first and last segments go on for ever.
    /// </summary>
    public (double Intercept, double Slope) LineAt(double x)
    {
        var end = SegmentEnd(X, x);
        var slope = (Y[end] - Y[end - 1]) / (X[end] - X[end - 1]);
        return (Y[end] - (slope * X[end]), slope);
    }

    private static double Interpolate(ImmutableArray<double> from, ImmutableArray<double> to, double value)
    {
        if (value <= from[0] || value >= from[^1])
        {
            return value <= from[0] ? to[0] : to[^1];
        }

        var end = SegmentEnd(from, value);
        return double.Lerp(to[end - 1], to[end], (value - from[end - 1]) / (from[end] - from[end - 1]));
    }

    private static int SegmentEnd(ImmutableArray<double> axis, double value)
    {
        var end = 1;
        while (end < axis.Length - 1 && axis[end] < value)
        {
            end++;
        }

        return end;
    }
}
