using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Selection;

/// <summary>
/// The sets that have been tried beside one forecast's draws. Where water is short, the cautious pass, the plain pass
/// and the search ask about the same sets again and again, and none is solved twice.
/// </summary>
internal sealed class TrialMemory(PressureForecast others)
{
    /// <summary>Eight at once cost as much as four or five one by one.</summary>
    private const int FewestAtOnce = 5;

    private readonly Dictionary<HashSet<FireDraw>, Verdict> _verdicts = new(HashSet<FireDraw>.CreateSetComparer());

    public MainsUnderDraw Network { get; } = new(others);

    private LocalSearch Local => field ??= new LocalSearch(others, Network);

    /// <param name="own">The chosen sources that are on this network.</param>
    /// <param name="next">Those that will probably be asked about next, and are worth solving with it.</param>
    public Verdict VerdictOn(FireDraw[] own, FireDraw candidate, IEnumerable<FireDraw> next)
    {
        if (_verdicts.TryGetValue([.. own, candidate], out var known))
        {
            return known;
        }

        FireDraw[] batch = [candidate, .. Unknown(own, next).Take(WhatIfSolver.MostScenarios - 1)];
        var verdicts = Network.TryEach(own, batch.Length < FewestAtOnce ? [candidate] : batch);
        foreach (var (tried, verdict) in batch.Zip(verdicts))
        {
            _verdicts[[.. own, tried]] = verdict;
        }

        return verdicts[0];
    }

    /// <summary>Only whether all hold on the best estimates, for which a part of the network may do.</summary>
    /// <inheritdoc cref="VerdictOn"/>
    public bool Holds(FireDraw[] own, FireDraw candidate, IEnumerable<FireDraw> next)
    {
        if (!LocalSearch.Pays(others.Mains) || _verdicts.ContainsKey([.. own, candidate]))
        {
            return VerdictOn(own, candidate, next).Refusal is null;
        }

        var unsettled = next.Where(one => !Local.HasSettled(own, one));
        return Local.Holds(own, candidate, [.. Unknown(own, next)])
            ?? VerdictOn(own, candidate, unsettled).Refusal is null;
    }

    private IEnumerable<FireDraw> Unknown(FireDraw[] own, IEnumerable<FireDraw> candidates) =>
        candidates.Where(one => one.Mains == others.Mains && !_verdicts.ContainsKey([.. own, one]));
}
