using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning;

/// <summary>The choice among offers at one flow, which live plans and the nightly pre-plans share.</summary>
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

    /// <summary>
    /// A greedy pass with the stricter check, and then the published method for what is still wanted.
    /// </summary>
    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    public static Choice ChooseSureFirst(
        ISafetyCheck stricter,
        ISafetyCheck check,
        Offer[] offers,
        int wanted,
        int searchBudget,
        CancellationToken deadline = default
    )
    {
        var dependable = offers.Where(offer => offer.Preference == Preference.Dependable).Select(offer => offer.Draw);
        var sure = Selector.Choose(stricter, [], [.. dependable], wanted, searchBudget: 0, deadline);

        // What failed outright beside some of the sure ones would fail beside all of them.
        var open = offers.Where(offer =>
            sure.Refused.GetValueOrDefault(offer.Id) is null or { Reason: RefusalReason.ThinMargin }
        );
        var whole = Choose(check, sure.Chosen, open, wanted, searchBudget, deadline);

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

    /// <summary>
    /// Whether caution has led to lays too long for one pump, where the published method gives as much water with
    /// fewer. A hydrant that only may fail is better than one that surely costs a pump, or part of its flow.
    /// </summary>
    /// <param name="plain">Asked only where there is such a lay.</param>
    public static bool TakesMoreRelays(Choice cautious, Func<Choice> plain, Offer[] offers, Policy policy)
    {
        bool IsRelayed(Offer offer, Choice choice) =>
            offer.Candidate.Lay?.LengthM is { } lengthM
            && choice.Chosen.Contains(offer.Draw)
            && policy.Pumping().NeedsRelayOnLevel(lengthM, offer.Draw.FlowLpm);

        var relayed = offers.Count(offer => IsRelayed(offer, cautious));
        return relayed > 0
            && relayed > offers.Count(offer => IsRelayed(offer, plain()))
            && !GivesLess(plain(), cautious, offers);
    }

    internal static int CountDependable(Choice choice, Offer[] offers) =>
        offers.Count(offer => offer.Preference == Preference.Dependable && choice.Chosen.Contains(offer.Draw));
}
