using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Planning;

/// <summary>What the reasons for passing a source over mean.</summary>
public static class SkippedSources
{
    /// <summary>The reason as a clause that can follow "because".</summary>
    public static string Because(this SkippedSource skipped)
    {
        var other = skipped.LimitingHydrantId == skipped.HydrantId ? null : skipped.LimitingHydrantId;
        var pressure = $"{skipped.PressureM:0.0} m";
        var device = skipped.LimitingLinkId;
        return skipped.Reason switch
        {
            SkipReasons.NotConverged when skipped.LimitingHydrantId is not null =>
                $"{(device is null ? "the model" : $"pump {device}")} gives {other ?? "it"} an impossible pressure",
            SkipReasons.NotConverged when device is not null => $"{device} never settles with it open",
            SkipReasons.LowPressure or SkipReasons.NegativePressure or SkipReasons.CutOff when device is not null =>
                $"valve {device} would not pass enough water for {other ?? skipped.LimitingJunctionId ?? "it"}",
            SkipReasons.LowPressure when other is null => $"it would have only {pressure}",
            SkipReasons.LowPressure => $"it would pull {other} down to {pressure}",
            SkipReasons.NegativePressure => $"it would pull junction {skipped.LimitingJunctionId} down to {pressure}",
            SkipReasons.CutOff when other is null => "it is cut off from every supply",
            SkipReasons.CutOff => $"it would cut {other} off",
            SkipReasons.NotConverged => "the network does not balance with it open",
            SkipReasons.OutOfService => "it is out of service",
            SkipReasons.Held => $"incident {skipped.HeldByIncidentId} holds it",
            SkipReasons.Unchecked => "it cannot be checked",
            SkipReasons.ThinMargin when skipped.PressureM is null => "the water would not last with it open",
            SkipReasons.ThinMargin when other is not null => $"it would leave {other} too thin a margin",
            SkipReasons.ThinMargin => "its margin is thin, and a surer source was taken",
            SkipReasons.SmallVolume => "it would soon run dry",
            SkipReasons.NotNeeded => "it is not needed",
            var unknown => unknown,
        };
    }

    internal static bool IsUnsafe(SkippedSource skipped) =>
        skipped.Reason
            is SkipReasons.LowPressure
                or SkipReasons.NegativePressure
                or SkipReasons.NotConverged
                or SkipReasons.CutOff;
}
