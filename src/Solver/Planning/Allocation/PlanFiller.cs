using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Allocation;

/// <summary>
/// Finds sources for the trucks that have none, beside all that are flowing. No other crew is moved for it.
/// </summary>
internal sealed class PlanFiller(Fireground ground, PlanDraft draft, CancellationToken deadline)
{
    /// <summary>Within this much hose, a whole flow is worth more than a nearer source.</summary>
    private const double RingWidthM = 250;

    /// <summary>Of the hydrants that can give the least flow, the nearest few are compared by how much more.</summary>
    private const int MostCompared = 8;

    private const int VetoSample = 9;

    /// <summary>
    /// Whether one more line may be added only where every low pressure holds. On a calibrated model a thin margin is
    /// a real risk, and a reduced flow or a long lay is not worth the collapse of a line that the fire has already.
    /// </summary>
    private bool MustStaySure =>
        draft.Policy.PreferSureSources
        && draft.Supplied > 0
        && draft.Crews.Exists(crew => ground.UsableNetwork(crew.Source.Network)?.CalibratedAt is not null);

    /// <exception cref="OperationCanceledException">
    /// The deadline passed before any choice was made. The draft has gained refusals, and is as safe as it was.
    /// </exception>
    public void Fill()
    {
        deadline.ThrowIfCancellationRequested();
        draft.Crews.FindAll(crew => crew.WouldMove).ForEach(MoveForWholeFlow);

        var near = Offers.InRange(ground, draft);
        TakeWhole(Offers.OfKinds(near, Preference.Dependable, Preference.SmallStore));
        draft.Offered = near;
        try
        {
            MakeUpShortfall(near);
        }
        catch (OperationCanceledException)
        {
            draft.IsCutShort = true;
        }

        if (!draft.WantsFarSources)
        {
            TakeWhole(Offers.OfKinds(near, Preference.TinyStore));
        }

        SafetyReview.Confirm(ground, draft);
        new BuildingProtection(ground, draft, near, deadline).Apply();
        if (draft.IsShort || draft.LastRankM() > draft.Policy.SearchRadiusM)
        {
            draft.Offered = [.. near, .. Offers.Among(ground, draft, draft.Ranking.Detoured)];
        }

        TryThosePassedOver(draft.Offered);
    }

    private void MakeUpShortfall(Offer[] near)
    {
        TakeReduced(Offers.OfKinds(near, Preference.Dependable));
        TakeWhole(Offers.OfKinds(near, Preference.UncheckedHydrant));
        TakeReduced(Offers.OfKinds(near, Preference.UncheckedHydrant));
        if (!draft.IsShort)
        {
            return;
        }

        if (draft.Ranking.Far is not { } farCandidates)
        {
            draft.WantsFarSources = true;
            return;
        }

        draft.IsCutShort |= !farCandidates.All(candidate => ground.Knows(candidate.Source));
        var isLastResort = farCandidates.ToLookup(draft.Ranking.IsLastResort);
        var rings = Offers.InRings(ground, draft, isLastResort[false], RingWidthM);
        TakeLongLays(rings);

        foreach (var offers in rings.Prepend(near))
        {
            if (draft.Supplied == 0 && draft.Policy.ShareWater)
            {
                WaterSharing.Share(ground, draft, AtLeastFlow(offers), deadline);
            }
        }

        // A map may lack a bridge, and a railway can be stopped. That is better than no water, but not than some.
        if (draft.Supplied == 0 && isLastResort[true].Any())
        {
            TakeWhole(Offers.OfKinds(near, Preference.TinyStore));
            TakeLongLays(Offers.InRings(ground, draft, isLastResort[true], RingWidthM));
        }
    }

    /// <summary>
    /// A crew that is not yet connected, and has lost its whole flow, is given one elsewhere if it can be.
    /// </summary>
    private void MoveForWholeFlow(Crew crew)
    {
        crew.WouldMove = false;
        var check = ground.CheckFor(draft, except: crew);
        var here = Offer.Of(crew.Candidate, ground.DrawAt(crew.Source, draft), draft.Policy);
        if (check.TryEach([], [here.Draw]).Single().Refusal is not { } refusal)
        {
            return;
        }

        var elsewhere = Offers.OfKinds(Offers.InRange(ground, draft), Preference.Dependable);
        if (check.Passing(elsewhere, deadline).Any())
        {
            draft.Withdraw(crew.Id, refusal);
            Take(elsewhere, new CautiousChoice(ground, draft, elsewhere, wanted: 1, CancellationToken.None).Make());
        }
    }

    private void TakeWhole(Offer[] offers)
    {
        if (!draft.IsShort || offers.Length == 0)
        {
            return;
        }

        var choice = Choose(offers);
        Take(offers, choice);
        foreach (var (id, refusal) in choice.Refused)
        {
            draft.Refused[id] = refusal;
        }
    }

    /// <summary>As many trucks as can be get the least flow, and each is then raised as far as it goes.</summary>
    private void TakeReduced(Offer[] offers)
    {
        if (!draft.IsShort || draft.OfferedFlows.LeastLpm >= draft.FlowLpm)
        {
            return;
        }

        var check = ground.CheckFor(draft);
        var fitting = check.Passing(AtLeastFlow(offers), deadline).ToList();
        if (fitting.Count == 0)
        {
            return;
        }

        var compared = fitting.Take(MostCompared).ToList();
        var flows = draft.OfferedFlows.HighestEach(
            check,
            compared.ConvertAll(offer => offer.Draw with { FlowLpm = draft.FlowLpm })
        );
        var flowOf = compared.Zip(flows).ToDictionary();
        Offer[] best = [.. fitting.OrderByDescending(WasItsOwn).ThenByDescending(flowOf.GetValueOrDefault)];
        foreach (var crew in TakeMakeshifts(best))
        {
            FlowRestoration.RaiseNewcomer(ground, draft, crew);
        }
    }

    private void TakeLongLays(List<Offer[]> rings)
    {
        rings.ForEach(ring => TakeLongLays(Offers.OfKinds(ring, Preference.Dependable, Preference.SmallStore)));
        rings.ForEach(ring => TakeLongLays(Offers.OfKinds(ring, Preference.UncheckedHydrant)));
    }

    private void TakeLongLays(Offer[] ring)
    {
        if (!draft.IsShort || ring.Length == 0)
        {
            return;
        }

        var check = ground.CheckFor(draft);
        var hydrants = AtLeastFlow(ring);
        var passing = AreAllVetoed(check, hydrants) ? [] : check.Passing(hydrants, deadline);
        var passingIds = passing.Select(offer => offer.Id).ToHashSet();
        var hopeful = Array.FindAll(ring, offer => offer.Draw.Mains is null || passingIds.Contains(offer.Id));
        TakeMakeshifts(hopeful);
        TakeReduced(hopeful);
    }

    private List<Crew> TakeMakeshifts(Offer[] offers)
    {
        if (!MustStaySure)
        {
            return Take(offers, Choose(offers));
        }

        FireDraw[] draws = [.. offers.OrderBy(offer => offer.Preference).Select(offer => offer.Draw)];
        var sure = ground.CheckFor(draft).AtLowPressures;
        return Take(offers, Selector.Choose(sure, [], draws, draft.Missing, searchBudget: 0, deadline));
    }

    /// <summary>
    /// Where a flowing hydrant has nothing to spare, every other in its zone fails for its sake. A sample shows that.
    /// </summary>
    private static bool AreAllVetoed(JointCheck check, List<Offer> hydrants)
    {
        FireDraw[] sample = [.. Offers.EvenSample(hydrants, VetoSample).Select(offer => offer.Draw)];
        return hydrants.Count > sample.Length
            && check.TryEach([], sample).All(trial => trial.Refusal?.LimitingId is { } id && id != trial.Candidate.Id);
    }

    /// <summary>
    /// Crews that stay leave nearer hydrants untried, and one that is unsafe must not look merely spare.
    /// </summary>
    private void TryThosePassedOver(IReadOnlyList<Offer> offers)
    {
        var reachM = draft.LastRankM();
        bool IsPassedOver(Candidate candidate) =>
            candidate.RankM < reachM || (draft.IsShort && candidate.RankM > draft.Policy.SearchRadiusM);

        var nearer = offers.Where(offer => IsPassedOver(offer.Candidate) && offer.Draw.IsCheckable);
        FireDraw[] untried =
        [
            .. nearer
                .Select(offer => offer.Draw)
                .Where(draw => !draft.Has(draw.Id) && !draft.Refused.ContainsKey(draw.Id)),
        ];

        var trials = ground.CheckFor(draft).TryEach([], untried).TakeWhile(_ => !deadline.IsCancellationRequested);
        foreach (var (draw, refusal) in trials.Where(trial => trial.Refusal is not null))
        {
            draft.Refused[draw.Id] = refusal!;
        }
    }

    private Choice Choose(Offer[] offers) => new CautiousChoice(ground, draft, offers, draft.Missing, deadline).Make();

    private List<Crew> Take(Offer[] offers, Choice choice) =>
        [.. offers.Where(offer => choice.Chosen.Contains(offer.Draw)).Select(draft.Assign)];

    /// <summary>The hydrants on the mains that are still free, the one that a crew has just lost first.</summary>
    private List<Offer> AtLeastFlow(Offer[] offers)
    {
        var free = offers.Where(offer => offer.Draw.Mains is not null && !draft.Has(offer.Id));
        var preferred = free.OrderByDescending(WasItsOwn).ThenBy(offer => offer.Preference);
        return [.. preferred.Select(offer => offer.AtLeast(draft.OfferedFlows))];
    }

    private bool WasItsOwn(Offer offer) => draft.Had(offer.Id);
}
