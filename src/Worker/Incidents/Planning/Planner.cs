using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Worker.Incidents.Planning;

/// <summary>Decides which sources an incident gets. It touches no server, so every kind of plan is made here.</summary>
internal static class Planner
{
    private const string ModelUnusable = "the network's model is not loaded or does not balance";

    /// <summary>Crews keep what is still safe; then come the nearest sources that pass the check; and last, hydrants that cannot be checked.</summary>
    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    public static Decision Decide(Need need, CancellationToken deadline)
    {
        deadline.ThrowIfCancellationRequested();
        var check = new JointCheck(need.Others, need.Policy.ForbidNegativePressure);
        var free = need
            .Candidates.Where(candidate => candidate.IsFree)
            .ToLookup(candidate =>
                candidate.FireDraw is { } fireDraw && (fireDraw.Mains is null || check.CanCheck(fireDraw.Mains))
            );
        var (checkable, uncheckable) = (free[true].ToArray(), free[false].ToArray());
        if (uncheckable.Length > 0 && checkable.All(candidate => candidate.Source.Kind != SourceKind.Hydrant))
        {
            return Guess(need, ModelUnusable, []);
        }

        bool IsOurs(Candidate candidate) => need.Settled.Contains(candidate.Id) || need.InDoubt.Contains(candidate.Id);
        FireDraw[] Intakes(Func<Candidate, bool> which) =>
            [.. checkable.Where(which).Select(candidate => candidate.FireDraw!)];

        FireDraw[] settled = [.. Intakes(candidate => need.Settled.Contains(candidate.Id)).Take(need.Wanted)];
        var staying = Selector.Choose(
            check,
            settled,
            Intakes(candidate => need.InDoubt.Contains(candidate.Id)),
            need.Wanted,
            need.Policy.SearchBudget,
            deadline
        );
        Candidate[] stayingUnchecked = [.. uncheckable.Where(IsOurs).Take(need.Wanted - staying.Chosen.Count)];
        var choice = Selector.Choose(
            check,
            staying.Chosen,
            Intakes(candidate => !IsOurs(candidate)),
            need.Wanted - stayingUnchecked.Length,
            need.Policy.SearchBudget,
            deadline
        );
        var lastResort = uncheckable
            .Where(candidate => !IsOurs(candidate))
            .Take(need.Wanted - stayingUnchecked.Length - choice.Chosen.Count);

        // Crews that stay leave nearer sources untried, and one that is unsafe must not look merely spare.
        var refused = staying.Refused.Concat(choice.Refused).ToDictionary();
        var reachM = checkable.LastOrDefault(candidate => choice.Chosen.Contains(candidate.FireDraw))?.Source.DistanceM;
        foreach (
            var (untried, refusal) in check.TryEach(
                choice.Chosen,
                Intakes(candidate =>
                    candidate.Source.DistanceM < reachM
                    && !refused.ContainsKey(candidate.Id)
                    && !choice.Chosen.Contains(candidate.FireDraw)
                )
            )
        )
        {
            if (refusal is not null)
            {
                refused[untried.Id] = refusal;
            }
        }

        var tried = choice
            .Chosen.Concat(Intakes(_ => true))
            .Select(fireDraw => fireDraw.Mains)
            .OfType<Mains>()
            .Distinct();
        var outlooks = tried.ToDictionary(mains => mains, mains => check.Foresee(mains, choice.Chosen));
        var picks = checkable
            .Where(candidate => choice.Chosen.Contains(candidate.FireDraw))
            .Select(candidate => new Pick(
                candidate,
                candidate.FireDraw!.Mains is { } mains ? outlooks[mains].SafePressureM(candidate.FireDraw) : null
            ))
            .Concat(stayingUnchecked.Concat(lastResort).Select(candidate => new Pick(candidate, null)));
        return new Decision(need, InOrder(need, picks), refused, outlooks, ModelUnusable);
    }

    /// <summary>
    /// The answer when no check can be made: crews stay, then come the <paramref name="preferred"/> sources, and
    /// then the nearest. No pressure is claimed, and a hydrant known to be cut off is still left out.
    /// </summary>
    public static Decision Guess(Need need, string why, IReadOnlyCollection<string> preferred)
    {
        var dry = need
            .Candidates.Where(candidate =>
                candidate is { IsFree: true, FireDraw: { Mains.State: var state, Node: var node } }
                && state.PressureM(node) is null
            )
            .ToList();
        var picks = need
            .Candidates.Where(candidate => candidate.IsFree)
            .Except(dry)
            .OrderBy(candidate =>
                need.Settled.Contains(candidate.Id) || need.InDoubt.Contains(candidate.Id) ? 0
                : preferred.Contains(candidate.Id) ? 1
                : 2
            )
            .Take(need.Wanted)
            .Select(candidate => new Pick(candidate, null));
        return new Decision(
            need,
            InOrder(need, picks),
            dry.ToDictionary(candidate => candidate.Id, candidate => new Refusal(RefusalReason.CutOff, candidate.Id)),
            new Dictionary<Mains, PressureForecast>(),
            why
        );
    }

    private static Pick[] InOrder(Need need, IEnumerable<Pick> picks) =>
        [.. need.Candidates.Join(picks, candidate => candidate.Id, pick => pick.Candidate.Id, (_, pick) => pick)];
}
