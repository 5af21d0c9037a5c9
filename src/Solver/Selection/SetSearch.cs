namespace HydrantDispatch.Solver.Selection;

/// <summary>
/// Branch and bound for the largest safe set, since one weak near hydrant can shut out two good ones.
/// Opening a hydrant helps no other, so a candidate refused beside a set is not tried beside any larger one.
/// Sets are met in order of their nearest members, so the first of a size is the nearest of that size.
/// </summary>
internal sealed class SetSearch(
    ISafetyCheck check,
    IReadOnlyList<FireDraw> toBeat,
    int wanted,
    int budget,
    CancellationToken deadline
)
{
    private IReadOnlyList<FireDraw> _best = toBeat;
    private int _trials;

    public IReadOnlyList<FireDraw> Run(IReadOnlyList<FireDraw> set, FireDraw[] candidates)
    {
        if (set.Count > _best.Count)
        {
            _best = set;
        }

        if (_best.Count >= wanted || _trials >= budget)
        {
            return _best;
        }

        var fitting = FitBeside(set, candidates);
        for (var i = 0; i < fitting.Length && _best.Count < wanted; i++)
        {
            var mostReachable = set.Count + fitting.Length - i;
            if (mostReachable <= _best.Count)
            {
                break;
            }

            Run([.. set, fitting[i]], fitting[(i + 1)..]);
        }

        return _best;
    }

    private FireDraw[] FitBeside(IReadOnlyList<FireDraw> set, FireDraw[] candidates)
    {
        if (deadline.IsCancellationRequested)
        {
            return [];
        }

        _trials += candidates.Length;
        bool[] passes = [.. check.PassesEach(set, candidates).TakeWhile(_ => !deadline.IsCancellationRequested)];
        return [.. candidates.Take(passes.Length).Where((_, index) => passes[index])];
    }
}
