namespace HydrantDispatch.Solver.ServiceLines;

/// <summary>
/// All that one section serves. Not every tap runs at once, so counts are added up before they become a flow.
/// </summary>
/// <param name="OtherLpm">A flow that is known as such.</param>
public sealed record WaterUse(double OtherLpm = 0, int Taps = 0, int Dwellings = 0, int Residents = 0)
{
    /// <summary>Where the table of taps in use together ends.</summary>
    internal const int MostTaps = 30;

    /// <summary>What a sink, a washing machine or a cistern takes.</summary>
    private const double TapLpm = 12;

    /// <summary>The simultaneous flow.</summary>
    public double FlowLpm => OtherLpm + (TapsInUse * TapLpm) + DwellingsLpm + ResidentsLpm;

    /// <summary>The formulas were fitted to smaller buildings.</summary>
    internal bool IsExtrapolated => Dwellings >= 600 || Residents > 200;

    private int TapsInUse =>
        Taps switch
        {
            <= 1 => Taps,
            <= 4 => 2,
            <= 10 => 3,
            <= 15 => 4,
            <= 20 => 5,
            _ => 6,
        };

    private double DwellingsLpm => Dwellings < 10 ? 42 * Math.Pow(Dwellings, 0.33) : 19 * Math.Pow(Dwellings, 0.67);

    private double ResidentsLpm => Residents <= 30 ? 26 * Math.Pow(Residents, 0.36) : 13 * Math.Pow(Residents, 0.56);

    internal WaterUse And(WaterUse other) =>
        new(OtherLpm + other.OtherLpm, Taps + other.Taps, Dwellings + other.Dwellings, Residents + other.Residents);
}
