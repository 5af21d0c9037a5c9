using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Selection;

/// <summary>The hydraulic check, made with the sources of all other open incidents flowing. One thread uses it at a time.</summary>
/// <param name="forbidNegativePressure">Also refuse a candidate that would take any junction below zero.</param>
public sealed class JointCheck(IReadOnlyCollection<FireDraw> others, bool forbidNegativePressure = false) : ISafetyCheck
{
    private readonly Dictionary<Mains, MainsUnderDraw> _loaded = [];

    /// <summary>The first candidate usually passes, which ends a greedy step, so it goes alone. The rest go eight at a time.</summary>
    public IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
        IReadOnlyList<FireDraw> chosen,
        IReadOnlyList<FireDraw> candidates
    ) =>
        candidates
            .Take(1)
            .Chunk(1)
            .Concat(candidates.Skip(1).Chunk(WhatIfSolver.MostScenarios))
            .SelectMany(batch => TryTogether(chosen, batch));

    /// <summary>Whether the network balances under the other incidents alone. If not, nothing on it can be checked.</summary>
    public bool CanCheck(Mains mains) => On(mains).Before.Converged;

    /// <summary>What the network will do with <paramref name="chosen"/> flowing as well.</summary>
    public PressureForecast Foresee(Mains mains, IEnumerable<FireDraw> chosen) =>
        new(On(mains), [.. chosen.Where(fireDraw => fireDraw.Mains == mains)]);

    /// <summary>Tries up to eight candidates in one solve for each network.</summary>
    internal IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryTogether(
        IReadOnlyList<FireDraw> chosen,
        FireDraw[] batch
    )
    {
        var refusals = batch
            .Where(candidate => candidate.Mains is not null)
            .GroupBy(candidate => On(candidate.Mains!))
            .SelectMany(onMains =>
                onMains
                    .Select(candidate => candidate.Id)
                    .Zip(onMains.Key.TryEach(chosen, [.. onMains], forbidNegativePressure))
            )
            .ToDictionary();
        return batch.Select(candidate => (candidate, refusals.GetValueOrDefault(candidate.Id)));
    }

    private MainsUnderDraw On(Mains mains) =>
        _loaded.TryGetValue(mains, out var loaded)
            ? loaded
            : _loaded[mains] = new MainsUnderDraw(mains, [.. others.Where(fireDraw => fireDraw.Mains == mains)]);
}
