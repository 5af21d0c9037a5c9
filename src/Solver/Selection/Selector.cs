namespace HydrantDispatch.Solver.Selection;

/// <summary>
/// The sources chosen, in the order given, and the reason against each candidate that was tried and refused.
/// </summary>
public sealed record Choice(IReadOnlyList<FireDraw> Chosen, IReadOnlyDictionary<string, Refusal> Refused);

/// <summary>
/// Chooses sources that can all flow at once, by the method of Ishitobi, Kamata, Takano and Takahashi (2019):
/// take the candidates nearest first, and keep each only if every flowing hydrant stays above the threshold.
/// Where that falls short, a search looks for a larger set.
/// </summary>
public static class Selector
{
    /// <param name="kept">Sources that stay whatever happens, and count towards <paramref name="wanted"/>.</param>
    /// <param name="candidates">Nearest first.</param>
    /// <param name="searchBudget">The most trials that the search may make.</param>
    /// <exception cref="OperationCanceledException">
    /// Time ran out before the greedy pass was done. The search just stops.
    /// </exception>
    public static Choice Choose(
        ISafetyCheck check,
        IReadOnlyList<FireDraw> kept,
        FireDraw[] candidates,
        int wanted,
        int searchBudget,
        CancellationToken deadline = default
    )
    {
        var greedy = Greedy(check, kept, candidates, wanted, deadline);
        if (greedy.Chosen.Count >= wanted || greedy.Chosen.Count == kept.Count)
        {
            return greedy;
        }

        var best = new SetSearch(check, greedy.Chosen, wanted, searchBudget, deadline).Run(kept, candidates);
        return best.Count == greedy.Chosen.Count ? greedy : new Choice(best, Explain(check, best, candidates, wanted));
    }

    private static Choice Greedy(
        ISafetyCheck check,
        IReadOnlyList<FireDraw> kept,
        FireDraw[] candidates,
        int wanted,
        CancellationToken deadline
    )
    {
        List<FireDraw> chosen = [.. kept];
        Dictionary<string, Refusal> refused = [];
        var next = 0;
        while (chosen.Count < wanted && next < candidates.Length)
        {
            foreach (var (candidate, refusal) in check.TryEach(chosen, candidates[next..]))
            {
                deadline.ThrowIfCancellationRequested();
                next++;
                if (refusal is null)
                {
                    chosen.Add(candidate);
                    break;
                }

                refused[candidate.Id] = refusal;
            }
        }

        return new Choice(chosen, refused);
    }

    /// <summary>What would happen if each candidate that was passed over were opened beside the final set.</summary>
    private static Dictionary<string, Refusal> Explain(
        ISafetyCheck check,
        IReadOnlyList<FireDraw> chosen,
        FireDraw[] candidates,
        int wanted
    )
    {
        var considered = chosen.Count < wanted ? candidates : candidates[..Array.IndexOf(candidates, chosen[^1])];
        return check
            .TryEach(chosen, [.. considered.Except(chosen)])
            .Where(trial => trial.Refusal is not null)
            .ToDictionary(trial => trial.Candidate.Id, trial => trial.Refusal!);
    }
}
