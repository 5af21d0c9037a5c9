using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Planning;

/// <summary>What the reasons for passing a source over mean.</summary>
public static class SkippedSources
{
    /// <summary>The reason as a clause that can follow "because".</summary>
    public static string Because(this SkippedSource skipped)
    {
        var other = skipped.LimitingHydrantId == skipped.HydrantId ? null : skipped.LimitingHydrantId;
        var whose = skipped.LimitingIncidentId is null
            ? other
            : $"{other}, which incident {skipped.LimitingIncidentId} has";
        var flow = $"{skipped.AvailableFlowLpm:#,0} L/min";
        var device = skipped.LimitingLinkId;
        return skipped.Reason switch
        {
            SkipReasons.NotConverged when skipped.LimitingHydrantId is not null =>
                $"{(device is null ? "the model" : $"pump {device}")} gives {other ?? "it"} an impossible pressure",
            SkipReasons.NotConverged when device is not null => $"{device} never settles with it open",
            SkipReasons.LowPressure or SkipReasons.NegativePressure or SkipReasons.CutOff when device is not null =>
                $"valve {device} would not pass enough water for {whose ?? skipped.LimitingJunctionId ?? "it"}",
            SkipReasons.LowPressure when other is null && skipped.AvailableFlowLpm > 0 => $"it can give only {flow}",
            SkipReasons.LowPressure when other is null => "it has too little pressure",
            SkipReasons.LowPressure when skipped.AvailableFlowLpm > 0 => $"more than {flow} would starve {whose}",
            SkipReasons.LowPressure => $"it would starve {whose}",
            SkipReasons.NegativePressure => $"it would pull junction {skipped.LimitingJunctionId} below zero",
            SkipReasons.Blocked => "it is blocked for this incident",
            SkipReasons.CutOff when other is null => "it is cut off from every supply",
            SkipReasons.CutOff => $"it would cut {other} off",
            SkipReasons.NotConverged => "the network does not balance with it open",
            SkipReasons.OutOfService => "it is out of service",
            SkipReasons.Held => $"incident {skipped.HeldByIncidentId} holds it",
            SkipReasons.Unchecked => "it cannot be checked",
            SkipReasons.ThinMargin when skipped.PressureM is null => "the water would not last with it open",
            SkipReasons.ThinMargin when other is not null => $"it would leave {other} too thin a margin",
            SkipReasons.ThinMargin => "its margin is thin, and a surer source was taken",
            SkipReasons.ProtectedBuilding when skipped.Building is { } building =>
                $"it would leave {building.Name ?? building.BuildingId} short of water",
            SkipReasons.SmallVolume => "it would soon run dry",
            SkipReasons.LongerLay when skipped.HoseLayM is null => "it takes more hose",
            SkipReasons.LongerLay => $"it takes {skipped.HoseLayM:#,0} m of hose",
            SkipReasons.NoCrossing => "a railway, water or a motorway is in the way",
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
