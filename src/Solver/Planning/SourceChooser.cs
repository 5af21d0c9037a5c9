using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning;

/// <summary>
/// Finds sources for the trucks that have none, beside all that are flowing. No crew is moved for it.
/// </summary>
public static class SourceChooser
{
    /// <summary>The published method, run on each kind of source in its order of preference.</summary>
    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    public static Choice Choose(
        ISafetyCheck check,
        IReadOnlyList<FireDraw> kept,
        IEnumerable<Offer> offers,
        int wanted,
        int searchBudget,
        CancellationToken deadline = default
    )
    {
        var chosen = kept;
        var refused = new Dictionary<string, Refusal>();
        foreach (var kind in offers.GroupBy(offer => offer.Preference, offer => offer.Draw).OrderBy(kind => kind.Key))
        {
            // A search that has used up the time must not cost the fire the lesser kinds, which are few or free.
            var limit = kind.Key == Preference.Dependable ? deadline : CancellationToken.None;
            var choice = Selector.Choose(check, chosen, [.. kind.Except(chosen)], wanted, searchBudget, limit);
            chosen = choice.Chosen;
            foreach (var (id, refusal) in choice.Refused)
            {
                refused[id] = refusal;
            }
        }

        return new Choice(chosen, refused);
    }

    /// <summary>A greedy pass with the stricter check, and then the published method for what is still wanted.</summary>
    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    public static Choice ChooseSureFirst(
        ISafetyCheck stricter,
        ISafetyCheck check,
        IReadOnlyList<FireDraw> kept,
        Offer[] offers,
        int wanted,
        int searchBudget,
        CancellationToken deadline = default
    )
    {
        var dependable = offers.Where(offer => offer.Preference == Preference.Dependable).Select(offer => offer.Draw);
        var sure = Selector.Choose(stricter, kept, [.. dependable], wanted, searchBudget: 0, deadline);
        var whole = Choose(check, sure.Chosen, offers, wanted, searchBudget, deadline);

        var refused = sure.Refused.ToDictionary();
        foreach (var (id, refusal) in whole.Refused)
        {
            refused.TryAdd(id, refusal);
        }

        return new Choice(whole.Chosen, refused);
    }

    /// <summary>Whether a choice has fewer sources than another, or fewer of the best kind.</summary>
    public static bool GivesLess(Choice choice, Choice other, Offer[] offers) =>
        choice.Chosen.Count < other.Chosen.Count || CountDependable(choice, offers) < CountDependable(other, offers);

    internal static int CountDependable(Choice choice, Offer[] offers) =>
        offers.Count(offer => offer.Preference == Preference.Dependable && choice.Chosen.Contains(offer.Draw));

    /// <exception cref="OperationCanceledException">
    /// The deadline passed. The draft has gained refusals, and nothing else.
    /// </exception>
    internal static void Fill(Fireground ground, PlanDraft draft, CancellationToken deadline)
    {
        deadline.ThrowIfCancellationRequested();
        var offers = OffersFor(ground, draft);
        var choice = new CautiousChoice(ground, draft, offers, deadline).Make();

        var chosenIds = choice.Chosen.Select(draw => draw.Id).ToHashSet();
        draft.Crews.AddRange(
            offers.Where(offer => chosenIds.Contains(offer.Id)).Select(offer => new Crew(offer.Candidate))
        );
        draft.Offered = offers;
        foreach (var (id, refusal) in choice.Refused)
        {
            draft.Refused[id] = refusal;
        }

        SafetyReview.Confirm(ground, draft);
        TryThosePassedOver(ground, draft, offers, deadline);
    }

    internal static Offer[] OffersFor(Fireground ground, PlanDraft draft)
    {
        var holders = ground.Holders();
        var offers = draft
            .Surroundings.Candidates!.Where(candidate =>
                candidate.Source.IsUsable && !holders.ContainsKey(candidate.Id)
            )
            .Select(candidate => Offer.Of(candidate, ground.DrawAt(candidate.Source, draft), draft.Policy))
            .Where(offer => offer.Draw.IsCheckable || ground.EarlierVerdict(offer.Candidate.Source) is null);
        return Offer.Shortlist(offers, Math.Max(draft.Policy.MostCandidates, draft.Wanted));
    }

    /// <summary>
    /// Crews that stay leave nearer hydrants untried, and one that is unsafe must not look merely spare.
    /// </summary>
    private static void TryThosePassedOver(
        Fireground ground,
        PlanDraft draft,
        Offer[] offers,
        CancellationToken deadline
    )
    {
        var reachM = draft.Crews.Select(crew => crew.Candidate.DistanceM).DefaultIfEmpty().Max();
        var nearer = offers.Where(offer => offer.Candidate.DistanceM < reachM && offer.Draw.IsCheckable);
        FireDraw[] untried =
        [
            .. nearer
                .Select(offer => offer.Draw)
                .Where(draw => !draft.Has(draw.Id) && !draft.Refused.ContainsKey(draw.Id)),
        ];

        var check = new JointCheck(ground.Draws(except: draft), draft.Policy.ForbidNegativePressure);
        var trials = check.TryEach(ground.DrawsOf(draft), untried).TakeWhile(_ => !deadline.IsCancellationRequested);
        foreach (var (draw, refusal) in trials.Where(trial => trial.Refusal is not null))
        {
            draft.Refused[draw.Id] = refusal!;
        }
    }
}
