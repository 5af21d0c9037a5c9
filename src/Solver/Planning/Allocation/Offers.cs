using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Allocation;

/// <summary>The sources that are free for an incident.</summary>
internal static class Offers
{
    /// <summary>Those that are no long lay, nearest first.</summary>
    public static Offer[] InRange(Fireground ground, PlanDraft draft) => Among(ground, draft, draft.Ranking.Near);

    public static Offer[] Among(Fireground ground, PlanDraft draft, IEnumerable<Candidate> nearestFirst) =>
        Offer.Shortlist(Free(ground, draft, nearestFirst), MostOfEachSort(draft));

    /// <summary>
    /// Long lays, ring by ring. A hydrant that cannot be checked is not worth a long lay as long as one further off can
    /// be.
    /// </summary>
    public static List<Offer[]> InRings(Fireground ground, PlanDraft draft, IEnumerable<Candidate> far, double widthM)
    {
        int RingOf(Offer offer) => (int)((offer.Candidate.RankM - draft.Policy.SearchRadiusM) / widthM);

        var known = far.Where(candidate => ground.Knows(candidate.Source));
        var rings = Free(ground, draft, known).Where(offer => !offer.IsDry).GroupBy(RingOf);
        return [.. rings.Select(ring => Spread([.. ring], MostOfEachSort(draft)))];
    }

    public static IEnumerable<Offer> Free(Fireground ground, PlanDraft draft, IEnumerable<Candidate> candidates)
    {
        var holders = ground.Holders();
        return candidates
            .Where(candidate => draft.CanUse(candidate.Source) && !holders.ContainsKey(candidate.Id))
            .Select(candidate => Offer.Of(candidate, ground.DrawAt(candidate.Source, draft), draft.Policy))
            .Where(offer => offer.Draw.IsCheckable || ground.EarlierVerdict(offer.Candidate.Source) is null);
    }

    public static Offer[] OfKinds(Offer[] offers, params Preference[] kinds) =>
        Array.FindAll(offers, offer => kinds.Contains(offer.Preference));

    /// <summary>The offers that pass a check, each by itself. Work is done as they are taken.</summary>
    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    public static IEnumerable<Offer> Passing(
        this ISafetyCheck check,
        IReadOnlyList<Offer> offers,
        CancellationToken deadline
    )
    {
        foreach (var (offer, trial) in offers.Zip(check.TryEach([], [.. offers.Select(offer => offer.Draw)])))
        {
            deadline.ThrowIfCancellationRequested();
            if (trial.Refusal is null)
            {
                yield return offer;
            }
        }
    }

    /// <summary>At most so many, from the first on.</summary>
    public static IEnumerable<Offer> EvenSample(IReadOnlyList<Offer> offers, int most)
    {
        var count = Math.Min(most, offers.Count);
        return Enumerable.Range(0, count).Select(index => offers[index * offers.Count / count]);
    }

    private static int MostOfEachSort(PlanDraft draft) => Math.Max(draft.Policy.MostCandidates, draft.Wanted);

    /// <summary>Where a ring has too many hydrants to try, an even sample stands for them. Every store stays.</summary>
    private static Offer[] Spread(Offer[] ring, int most)
    {
        var hydrants = Array.FindAll(ring, offer => offer.Draw.Mains is not null);
        var kept = EvenSample(hydrants, most).Select(offer => offer.Id).ToHashSet();
        return Array.FindAll(ring, offer => offer.Draw.Mains is null || kept.Contains(offer.Id));
    }
}
