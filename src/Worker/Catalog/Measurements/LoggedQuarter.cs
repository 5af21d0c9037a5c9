namespace HydrantDispatch.Worker.Catalog.Measurements;

/// <summary>A logger's readings within one quarter of an hour, which is finer than any model's demands.</summary>
/// <param name="At">The mean of their times.</param>
internal readonly record struct LoggedQuarter(Moment At, int Readings, double MeanM, double LowestM, double HighestM)
{
    public const int LengthS = 15 * 60;

    public Moment Start => At with { Seconds = At.Seconds / LengthS * LengthS };
}

/// <param name="Line">Where its file first names it.</param>
/// <param name="Quarters">In order of time.</param>
internal sealed record LoggerSeries(int Line, string Site, IReadOnlyList<LoggedQuarter> Quarters);
