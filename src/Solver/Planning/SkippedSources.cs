using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning;

/// <summary>Why sources were passed over.</summary>
public static class SkippedSources
{
    /// <summary>Keeps the message small where a whole district is dry.</summary>
    private const int MostListed = 200;

    private static readonly string[] UnsafeReasons =
    [
        SkipReasons.LowPressure,
        SkipReasons.NegativePressure,
        SkipReasons.NotConverged,
        SkipReasons.CutOff,
    ];

    /// <summary>The reason as a clause that can follow "because".</summary>
    public static string Because(this SkippedSource skipped)
    {
        var other = skipped.LimitingHydrantId == skipped.HydrantId ? null : skipped.LimitingHydrantId;
        var pressure = $"{skipped.PressureM:0.0} m";
        return skipped.Reason switch
        {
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

    /// <summary>
    /// Whether the last plan found a hydrant unsafe when it could check it. That verdict stands until another check
    /// overturns it, so the hydrant is not offered as merely unchecked meanwhile.
    /// </summary>
    internal static bool WasFoundUnsafe(PlanDraft draft, WaterSource source) =>
        !source.IsAssumed && source.Network is not null && EarlierVerdict(draft, source.Id) is not null;

    /// <summary>Nearest first. Where no sources were chosen just now, the last plan's reasons stand.</summary>
    internal static IReadOnlyList<SkippedSource> Of(PlanDraft draft, Dictionary<string, PlanDraft> holders)
    {
        var offered = (draft.Offered ?? []).ToDictionary(offer => offer.Id);
        SkippedSource Skip(Candidate candidate) =>
            Explain(draft, candidate, offered.GetValueOrDefault(candidate.Id), holders.GetValueOrDefault(candidate.Id));

        var left = draft.FormerOrders.Select(former => former.Candidate).OfType<Candidate>();
        var abandoned = left.Where(candidate => !draft.Has(candidate.Id) && draft.IsInRange(candidate)).Select(Skip);
        var passedOver = draft.WasFilled
            ? PassedOver(draft, offered, holders).Select(Skip)
            : draft.Previous!.Skipped.Where(skipped => StillStands(skipped, holders));

        var all = abandoned.Concat(passedOver.Take(MostListed)).DistinctBy(skipped => skipped.HydrantId);
        return [.. all.OrderBy(skipped => skipped.DistanceToFireM)];
    }

    /// <summary>Those nearer than the farthest taken, those that gave way to surer ones, and all of them where the plan is short.</summary>
    private static IEnumerable<Candidate> PassedOver(
        PlanDraft draft,
        Dictionary<string, Offer> offered,
        Dictionary<string, PlanDraft> holders
    )
    {
        bool HasReason(Candidate candidate) =>
            offered.ContainsKey(candidate.Id)
            || holders.ContainsKey(candidate.Id)
            || !candidate.Source.IsUsable
            || WasFoundUnsafe(draft, candidate.Source);

        bool GaveWay(Candidate candidate) =>
            draft.Refused.GetValueOrDefault(candidate.Id)?.Reason == RefusalReason.ThinMargin;

        var reachM = draft.IsShort ? double.PositiveInfinity : draft.Crews.Max(crew => crew.Candidate.DistanceM);
        return draft
            .Surroundings.Candidates!.Where(candidate => !draft.Has(candidate.Id) && HasReason(candidate))
            .Where(candidate => candidate.DistanceM < reachM || GaveWay(candidate));
    }

    private static bool StillStands(SkippedSource skipped, Dictionary<string, PlanDraft> holders) =>
        skipped.Reason != SkipReasons.Held
        || holders.GetValueOrDefault(skipped.HydrantId)?.Id == skipped.HeldByIncidentId;

    private static SkippedSource? EarlierVerdict(PlanDraft draft, string id) =>
        draft.Previous?.Skipped.FirstOrDefault(skipped =>
            skipped.HydrantId == id && UnsafeReasons.Contains(skipped.Reason)
        );

    private static SkippedSource Explain(PlanDraft draft, Candidate candidate, Offer? offer, PlanDraft? holder)
    {
        var source = candidate.Source;
        var skipped = new SkippedSource
        {
            HydrantId = source.Id,
            Reason = SkipReasons.NotNeeded,
            HeldByIncidentId = holder?.Id,
            Location = source.Location,
            DistanceToFireM = (int)Math.Round(candidate.DistanceM),
        };

        if (!source.InService)
        {
            return skipped with { Reason = SkipReasons.OutOfService };
        }

        if (draft.Refused.TryGetValue(source.Id, out var refusal))
        {
            return WithRefusal(skipped, refusal);
        }

        if (holder is not null || source.OnClosedPipe)
        {
            return skipped with { Reason = holder is null ? SkipReasons.CutOff : SkipReasons.Held };
        }

        var wasChecked = offer is { Draw.IsCheckable: true } && !draft.IsGuess;
        if (!wasChecked && WasFoundUnsafe(draft, source))
        {
            return EarlierVerdict(draft, source.Id)! with { DistanceToFireM = skipped.DistanceToFireM };
        }

        return offer?.Preference switch
        {
            Preference.UncheckedHydrant => skipped with { Reason = SkipReasons.Unchecked },
            Preference.SmallStore or Preference.TinyStore => skipped with { Reason = SkipReasons.SmallVolume },
            _ => skipped,
        };
    }

    private static SkippedSource WithRefusal(SkippedSource skipped, Refusal refusal)
    {
        var isByJunction = refusal.Reason == RefusalReason.NegativePressure;
        return skipped with
        {
            Reason = refusal.Reason switch
            {
                RefusalReason.LowPressure => SkipReasons.LowPressure,
                RefusalReason.CutOff => SkipReasons.CutOff,
                RefusalReason.NegativePressure => SkipReasons.NegativePressure,
                RefusalReason.ThinMargin => SkipReasons.ThinMargin,
                _ => SkipReasons.NotConverged,
            },
            LimitingHydrantId = isByJunction ? null : refusal.LimitingId,
            LimitingJunctionId = isByJunction ? refusal.LimitingId : null,
            PressureM = Pressures.Rounded(refusal.PressureM),
        };
    }
}
