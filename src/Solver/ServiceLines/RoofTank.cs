namespace HydrantDispatch.Solver.ServiceLines;

/// <summary>
/// A roof tank and the pump that fills it, by the handbook of Japan's Society of Heating, Air-Conditioning and
/// Sanitary Engineers. The tank holds what the pump falls behind by in the peak, and the pump's shortest run.
/// </summary>
internal readonly record struct RoofTank(double PumpLpm, double VolumeM3)
{
    public const double PeakOverMean = 4;

    private const double BusiestHourOverMean = 2;
    private const double PeakMinutes = 30;
    private const double ShortestRunMinutes = 15;

    /// <summary>The pump keeps up with the busiest hour, and does more where the tank is too small for that.</summary>
    /// <param name="volumeM3">Null where the tank is to be made as large as it need be.</param>
    public static RoofTank For(double peakLpm, double? volumeM3)
    {
        var busiestHourLpm = peakLpm / PeakOverMean * BusiestHourOverMean;
        if (volumeM3 is not { } givenM3)
        {
            var litres = ((peakLpm - busiestHourLpm) * PeakMinutes) + (busiestHourLpm * ShortestRunMinutes);
            return new RoofTank(busiestHourLpm, litres / 1000);
        }

        var neededLpm = ((peakLpm * PeakMinutes) - (givenM3 * 1000)) / (PeakMinutes - ShortestRunMinutes);
        return new RoofTank(Math.Clamp(neededLpm, busiestHourLpm, peakLpm), givenM3);
    }

    /// <summary>Even a pump that keeps up with the peak would start more often than it should.</summary>
    public bool IsTooSmall => VolumeM3 * 1000 < (PumpLpm * ShortestRunMinutes) - 1;
}
