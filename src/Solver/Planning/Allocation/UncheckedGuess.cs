using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Allocation;

/// <summary>
/// The answer when no check can be made: crews stay, then come the sources of the nightly pre-plan, and then the
/// nearest. No pressure is claimed, and no hydrant that is known to be dry or unsafe is offered.
/// </summary>
internal static class UncheckedGuess
{
    /// <param name="found">What an attempt that ran out of time had found against hydrants.</param>
    public static void Fill(Fireground ground, PlanDraft draft, IReadOnlyDictionary<string, Refusal> found)
    {
        draft.IsGuess = true;
        foreach (var (id, refusal) in found)
        {
            draft.Withdraw(id, refusal);
        }

        var held = draft.Crews.ConvertAll(crew => Offer.Of(crew.Candidate, ground.DrawOf(draft, crew), draft.Policy));
        var near = Offers.InRange(ground, draft);
        WithdrawDry(draft, held);
        Take(ground, draft, near);

        void TakeDetoured(bool lastResorts)
        {
            var candidates = draft.Ranking.Detoured.Where(one => draft.Ranking.IsLastResort(one) == lastResorts);
            Take(ground, draft, Offers.Among(ground, draft, candidates));
        }

        if (draft.IsShort)
        {
            TakeDetoured(lastResorts: false);
        }

        if (draft.Supplied == 0)
        {
            TakeDetoured(lastResorts: true);
        }
    }

    private static void Take(Fireground ground, PlanDraft draft, Offer[] offers)
    {
        WithdrawDry(draft, offers);

        var possible = offers.Where(offer =>
            !draft.Refused.ContainsKey(offer.Id) && ground.EarlierVerdict(offer.Candidate.Source) is null
        );
        var best = possible
            .OrderByDescending(offer => draft.Surroundings.PrePlanned.Contains(offer.Id))
            .ThenBy(offer => offer.Preference);
        foreach (var offer in best.Take(draft.Missing).ToList())
        {
            draft.Assign(offer);
        }

        draft.Offered = [.. draft.Offered ?? [], .. offers];
    }

    private static void WithdrawDry(PlanDraft draft, IEnumerable<Offer> offers)
    {
        foreach (var dry in offers.Where(offer => offer.IsDry))
        {
            draft.Withdraw(dry.Id, Refusal.ForPressure(dry.Id, null));
        }
    }
}
