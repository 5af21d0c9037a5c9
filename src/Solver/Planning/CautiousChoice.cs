using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning;

/// <summary>
/// Prefers hydrants that can be relied on to those that merely pass just now. Caution changes which are taken, and
/// never how many.
/// </summary>
internal sealed class CautiousChoice(Fireground ground, PlanDraft draft, Offer[] offers, CancellationToken deadline)
{
    private readonly FireDraw[] _kept = ground.DrawsOf(draft);
    private readonly FireDraw[] _others = ground.Draws(except: draft);

    private ISafetyCheck Check =>
        field ??= new NotingCheck(new JointCheck(_others, draft.Policy.ForbidNegativePressure), draft.Refused);

    public Choice Make()
    {
        var plain = Complete(_kept);
        var failing = FailingInHoldTime(plain.Chosen);
        if (failing.Count == 0)
        {
            return plain;
        }

        var doomed = FailingInHoldTime(_kept);
        if (failing.IsSubsetOf(doomed))
        {
            return plain;
        }

        var hold = TimeSpan.FromMinutes(draft.Policy.HoldMinutes);
        var lasting = SureFirst(new LastingCheck(Check, _others, doomed, hold));
        var isBetter = !GivesLess(lasting, plain) && FailingInHoldTime(lasting.Chosen).Count < failing.Count;
        return isBetter ? lasting : plain;
    }

    /// <summary>A greedy pass with the stricter check, and then the plain method for what is still wanted.</summary>
    private Choice SureFirst(ISafetyCheck stricter)
    {
        var dependable = offers.Where(offer => offer.Preference == Preference.Dependable).Select(offer => offer.Draw);
        var sure = Selector.Choose(stricter, _kept, [.. dependable], draft.Wanted, searchBudget: 0, deadline);
        var whole = Complete(sure.Chosen);

        var refused = sure.Refused.ToDictionary();
        foreach (var (id, refusal) in whole.Refused)
        {
            refused.TryAdd(id, refusal);
        }

        return whole with
        {
            Refused = refused,
        };
    }

    private Choice Complete(IReadOnlyList<FireDraw> chosen) =>
        SourceChooser.Choose(Check, chosen, offers, draft.Wanted, draft.Policy.SearchBudget, deadline);

    private bool GivesLess(Choice one, Choice other) =>
        one.Chosen.Count < other.Chosen.Count || CountDependable(one) < CountDependable(other);

    private int CountDependable(Choice choice) =>
        offers.Count(offer => offer.Preference == Preference.Dependable && choice.Chosen.Contains(offer.Draw));

    /// <summary>The hydrants, of any incident, that would not last with these flowing too.</summary>
    private HashSet<string> FailingInHoldTime(IReadOnlyList<FireDraw> own)
    {
        var failing = new HashSet<string>();
        foreach (var mains in offers.Select(offer => offer.Draw.Mains).OfType<Mains>().Distinct())
        {
            var failures = ground.Forecast(mains, [.. _others, .. own]).FailureMinutes(ground.HoldMinutes);
            failing.UnionWith(failures.Keys.Where(id => failures[id] <= draft.Policy.HoldMinutes));
        }

        return failing;
    }

    /// <summary>Notes each first refusal as it is found, so that it is known even if time then runs out.</summary>
    private sealed class NotingCheck(ISafetyCheck check, Dictionary<string, Refusal> notes) : ISafetyCheck
    {
        public IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
            IReadOnlyList<FireDraw> chosen,
            IReadOnlyList<FireDraw> candidates
        )
        {
            foreach (var trial in check.TryEach(chosen, candidates))
            {
                if (trial.Refusal is not null)
                {
                    notes.TryAdd(trial.Candidate.Id, trial.Refusal);
                }

                yield return trial;
            }
        }
    }
}
