using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Allocation;

/// <summary>
/// Prefers hydrants that can be relied on, at their low pressure and for the whole hold time, to those that merely
/// pass on the best estimate just now. Caution changes which are taken, and never how many.
/// </summary>
/// <param name="wanted">How many more sources.</param>
internal sealed class CautiousChoice(
    Fireground ground,
    PlanDraft draft,
    Offer[] offers,
    int wanted,
    CancellationToken deadline
)
{
    private readonly FireDraw[] _flowing = ground.Draws();

    private JointCheck Joint => field ??= ground.CheckBeside(_flowing, draft.Policy);

    /// <summary>The published method's choice, which is made only where there is something to compare.</summary>
    private Choice Plain =>
        field ??= SourceChooser.Choose(Noting(Joint), [], offers, wanted, draft.Policy.SearchBudget, deadline);

    public Choice Make()
    {
        if (!draft.Policy.PreferSureSources)
        {
            return Plain;
        }

        var choice = SureFirst(Joint.AtLowPressures);
        try
        {
            var isWorse = GivesLess(choice) || SourceChooser.TakesMoreRelays(choice, () => Plain, offers, draft.Policy);
            choice = isWorse ? Plain : choice;
            return MadeToLast(choice);
        }
        catch (OperationCanceledException)
        {
            // It is checked, which is better than a guess.
            return choice;
        }
    }

    /// <summary>
    /// Another choice, where this one makes a hydrant fail within the hold time and that one does not.
    /// </summary>
    private Choice MadeToLast(Choice choice)
    {
        var failing = choice.Chosen.Count == 0 ? [] : FailingInHoldTime(choice.Chosen);
        if (failing.Count == 0)
        {
            return choice;
        }

        var doomed = FailingInHoldTime([]);
        if (failing.IsSubsetOf(doomed))
        {
            return choice;
        }

        // A hydrant that is expected to fail is worse than one that only may.
        var hold = TimeSpan.FromMinutes(draft.Policy.HoldMinutes);
        ISafetyCheck[] checks = [Joint.AtLowPressures, Joint];
        var lasting = checks.Select(check => SureFirst(new LastingCheck(check, _flowing, doomed, hold)));
        return lasting.FirstOrDefault(one => !GivesLess(one) && FailingInHoldTime(one.Chosen).Count < failing.Count)
            ?? choice;
    }

    private Choice SureFirst(ISafetyCheck stricter) =>
        SourceChooser.ChooseSureFirst(
            Noting(stricter),
            Noting(Joint),
            offers,
            wanted,
            draft.Policy.SearchBudget,
            deadline
        );

    private NotingCheck Noting(ISafetyCheck check) => new(check, draft.Refused);

    private bool GivesLess(Choice choice)
    {
        // Where no hydrant passes by itself, no set of them does.
        var added = SourceChooser.CountDependable(choice, offers);
        return added > 0 && added < wanted && SourceChooser.GivesLess(choice, Plain, offers);
    }

    /// <summary>The hydrants, of any incident, that would not last with these flowing too.</summary>
    private HashSet<string> FailingInHoldTime(IReadOnlyList<FireDraw> added)
    {
        var failing = new HashSet<string>();
        foreach (var mains in offers.Select(offer => offer.Draw.Mains).OfType<Mains>().Distinct())
        {
            var failures = ground.Forecast(mains, [.. _flowing, .. added]).FailureMinutes(ground.HoldMinutes);
            failing.UnionWith(failures.Keys.Where(id => failures[id] <= draft.Policy.HoldMinutes));
        }

        return failing;
    }

    /// <summary>Notes each hydrant that is found unsafe, so that it is known even if time then runs out.</summary>
    private sealed class NotingCheck(ISafetyCheck check, Dictionary<string, Refusal> notes) : ISafetyCheck
    {
        public IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
            IReadOnlyList<FireDraw> chosen,
            IReadOnlyList<FireDraw> candidates
        )
        {
            foreach (var trial in check.TryEach(chosen, candidates))
            {
                if (trial.Refusal is { Reason: not RefusalReason.ThinMargin })
                {
                    notes.TryAdd(trial.Candidate.Id, trial.Refusal);
                }

                yield return trial;
            }
        }

        /// <summary>A search follows a greedy pass, which has noted what there is to know.</summary>
        public IEnumerable<bool> PassesEach(IReadOnlyList<FireDraw> chosen, IReadOnlyList<FireDraw> candidates) =>
            check.PassesEach(chosen, candidates);
    }
}
