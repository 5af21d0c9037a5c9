using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Composing;

/// <summary>The sources that one plan passes over, and why.</summary>
/// <param name="holders">The incident that holds each source.</param>
internal sealed class SkipList(Fireground ground, PlanDraft draft, Dictionary<string, PlanDraft> holders)
{
    /// <summary>Keeps the message small where a whole district is dry.</summary>
    private const int MostListed = 200;

    /// <summary>Finding what a hydrant could give takes several solves, so it is done for the nearest.</summary>
    private const int MostRated = 16;

    private readonly Dictionary<string, Offer> _offered = (draft.Offered ?? []).ToDictionary(offer => offer.Id);

    private readonly double _lastRankM = draft.LastRankM();
    private readonly double _farthestM = draft.Crews.Select(crew => crew.Candidate.DistanceM).DefaultIfEmpty().Max();

    /// <summary>Nearest first. Where no sources were chosen just now, the last plan's reasons stand.</summary>
    public IReadOnlyList<SkippedSource> Make()
    {
        var former = draft.FormerOrders.Select(order => order.Candidate).OfType<Candidate>();
        var abandoned = former.Where(one => !draft.Has(one.Id) && HasReasonAgainst(one)).Select(draft.Ranking.Measure);
        List<Candidate> judged = [.. abandoned, .. draft.WasFilled ? PassedOver().Take(MostListed) : []];
        var flows = AvailableFlows(judged);
        var explained = judged.Select(candidate =>
            Explain(candidate) with
            {
                AvailableFlowLpm = flows.GetValueOrDefault(candidate.Id),
            }
        );

        var standing = draft.WasFilled ? [] : draft.Previous!.Skipped.Where(StillStands);
        return
        [
            .. explained
                .Concat(standing)
                .DistinctBy(skipped => skipped.HydrantId)
                .OrderBy(skipped => skipped.DistanceToFireM),
        ];
    }

    private bool HasReasonAgainst(Candidate former) =>
        draft.IsInRange(former) || !draft.CanUse(former.Source) || draft.Refused.ContainsKey(former.Id);

    /// <summary>What each of the nearest hydrants that lack pressure could give, beside all that are flowing.</summary>
    private Dictionary<string, double?> AvailableFlows(List<Candidate> skipped)
    {
        bool LacksPressure(Candidate candidate) =>
            draft.CanUse(candidate.Source)
            && !holders.ContainsKey(candidate.Id)
            && draft.Refused.GetValueOrDefault(candidate.Id)?.Reason == RefusalReason.LowPressure;

        var rated = skipped
            .Where(LacksPressure)
            .DistinctBy(candidate => candidate.Id)
            .Take(draft.IsGuess ? 0 : MostRated);
        var draws = rated.Select(candidate => ground.DrawAt(candidate.Source, draft)).ToList();
        if (draws.Count == 0)
        {
            return [];
        }

        var flows = draft.Policy.AnyFlows.HighestEach(ground.CheckFor(draft), draws);
        Dictionary<string, double?> available = [];
        foreach (var (draw, flowLpm) in draws.Zip(flows))
        {
            // One that was refused beside other sources than were taken in the end may pass now.
            available[draw.Id] = flowLpm >= draw.FlowLpm ? null : flowLpm ?? 0;
        }

        return available;
    }

    private SkippedSource WithRefusal(SkippedSource skipped, Refusal refusal)
    {
        var isByJunction = refusal.Reason == RefusalReason.NegativePressure;
        var harmed = isByJunction ? null : holders.GetValueOrDefault(refusal.LimitingId ?? "");
        return skipped with
        {
            Reason = refusal.Reason switch
            {
                RefusalReason.LowPressure => SkipReasons.LowPressure,
                RefusalReason.CutOff => SkipReasons.CutOff,
                RefusalReason.NegativePressure => SkipReasons.NegativePressure,
                RefusalReason.ThinMargin => SkipReasons.ThinMargin,
                RefusalReason.ProtectedBuilding => SkipReasons.ProtectedBuilding,
                _ => SkipReasons.NotConverged,
            },
            LimitingHydrantId = isByJunction ? null : refusal.LimitingId,
            LimitingJunctionId = isByJunction ? refusal.LimitingId : null,
            LimitingLinkId = refusal.LinkId,
            Building = refusal.Building,
            LimitingIncidentId = harmed == draft ? null : harmed?.Id,
            PressureM = isByJunction
                ? Pressures.Rounded(refusal.PressureM)
                : Pressures.RoundedOrNone(refusal.PressureM),
        };
    }

    /// <summary>
    /// Those nearer than the farthest taken, in a straight line or by their lay, those that gave way to surer ones, and
    /// all where the plan is short.
    /// </summary>
    private IEnumerable<Candidate> PassedOver()
    {
        var wouldTakeAny = draft.IsShort || draft.Crews.Exists(crew => crew is { IsReduced: true, IsTaken: false });
        bool IsNearer(Candidate one) => one.DistanceM < _farthestM || draft.Ranking.RanksBefore(_lastRankM, one);

        var notTaken = draft.Surroundings.Candidates!.Where(candidate => !draft.Has(candidate.Id));
        var passedOver = notTaken.Where(candidate => wouldTakeAny || IsNearer(candidate) || GaveWay(candidate));
        return passedOver.Select(draft.Ranking.Measure).Where(WasConsidered);
    }

    private bool TakesMoreHose(Candidate measured)
    {
        var looksNearer = measured.DistanceM < _farthestM || measured.RankM > draft.Policy.SearchRadiusM;
        return measured.Lay is not null && measured.RankM > _lastRankM && looksNearer;
    }

    private bool GaveWay(Candidate candidate) =>
        draft.Refused.GetValueOrDefault(candidate.Id)?.Reason == RefusalReason.ThinMargin;

    /// <summary>False for one that lay beyond the limit on candidates, of which nothing is known.</summary>
    private bool WasConsidered(Candidate candidate) =>
        _offered.ContainsKey(candidate.Id)
        || TakesMoreHose(candidate)
        || holders.ContainsKey(candidate.Id)
        || !draft.CanUse(candidate.Source)
        || VerdictInPlaceOfCheck(candidate.Source) is not null;

    private SkippedSource? VerdictInPlaceOfCheck(WaterSource source)
    {
        var couldBeChecked = !draft.IsGuess && ground.UsableNetwork(source.Network) is not null;
        return couldBeChecked ? null : ground.EarlierVerdict(source);
    }

    private bool StillStands(SkippedSource skipped) =>
        !draft.Has(skipped.HydrantId)
        && skipped.Reason switch
        {
            SkipReasons.Held => holders.GetValueOrDefault(skipped.HydrantId)?.Id == skipped.HeldByIncidentId,
            SkipReasons.Blocked => draft.Blocks.ContainsKey(skipped.HydrantId),
            _ => true,
        };

    private SkippedSource Explain(Candidate candidate)
    {
        var source = candidate.Source;
        var skipped = new SkippedSource
        {
            HydrantId = source.Id,
            Reason = SkipReasons.NotNeeded,
            HeldByIncidentId = holders.GetValueOrDefault(source.Id)?.Id,
            Location = source.Location,
            DistanceToFireM = (int)Math.Round(candidate.DistanceM),
            HoseLayM = candidate.Lay?.LengthM is { } layM ? (int)Math.Round(layM) : null,
        };

        if (!source.InService)
        {
            return skipped with { Reason = SkipReasons.OutOfService };
        }

        if (draft.Blocks.ContainsKey(source.Id))
        {
            return skipped with { Reason = SkipReasons.Blocked };
        }

        if (draft.Refused.TryGetValue(source.Id, out var refusal))
        {
            return WithRefusal(skipped, refusal);
        }

        if (skipped.HeldByIncidentId is not null)
        {
            return skipped with { Reason = SkipReasons.Held };
        }

        if (source.OnClosedPipe)
        {
            return skipped with { Reason = SkipReasons.CutOff };
        }

        if (VerdictInPlaceOfCheck(source) is { } verdict)
        {
            return verdict with { DistanceToFireM = skipped.DistanceToFireM, HoseLayM = skipped.HoseLayM };
        }

        if (TakesMoreHose(candidate))
        {
            return skipped with
            {
                Reason = candidate.Lay!.Barrier is null ? SkipReasons.LongerLay : SkipReasons.NoCrossing,
            };
        }

        return _offered.GetValueOrDefault(source.Id)?.Preference switch
        {
            Preference.UncheckedHydrant => skipped with { Reason = SkipReasons.Unchecked },
            Preference.SmallStore or Preference.TinyStore => skipped with { Reason = SkipReasons.SmallVolume },
            _ => skipped,
        };
    }
}
