using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Selection;

/// <summary>
/// The hydraulic check, made with all other open incidents' sources flowing. One thread uses it at a time.
/// </summary>
/// <param name="forbidNegativePressure">Also refuse a candidate that would take any junction below zero.</param>
public sealed class JointCheck(IReadOnlyCollection<FireDraw> others, bool forbidNegativePressure = false) : ISafetyCheck
{
    private readonly Dictionary<Mains, MainsUnderDraw> _networks = [];

    /// <summary>
    /// Solves a network with the others flowing. A caller that may have done so already gives its own.
    /// </summary>
    internal Func<Mains, FireDraw[], PressureForecast> Forecast { get; init; } = (mains, draws) => new(mains, draws);

    /// <summary>The same check, which also refuses a candidate with which a low pressure would not hold.</summary>
    public ISafetyCheck AtLowPressures => new LowPressureCheck(this);

    public IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
        IReadOnlyList<FireDraw> chosen,
        IReadOnlyList<FireDraw> candidates
    ) => Batches(candidates).SelectMany(batch => TryTogether(chosen, batch));

    /// <summary>Tries up to eight candidates in one solve for each network.</summary>
    private IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryTogether(
        IReadOnlyList<FireDraw> chosen,
        FireDraw[] batch,
        bool atLowPressures = false
    )
    {
        var refusalOf = new Dictionary<string, Refusal?>();
        foreach (var onMains in batch.Where(draw => draw.Mains is not null).GroupBy(draw => draw.Mains!))
        {
            var refusals = On(onMains.Key).TryEach(chosen, [.. onMains], forbidNegativePressure, atLowPressures);
            foreach (var (index, candidate) in onMains.Index())
            {
                refusalOf[candidate.Id] = refusals[index];
            }
        }

        return batch.Select(candidate => (candidate, refusalOf.GetValueOrDefault(candidate.Id)));
    }

    /// <summary>
    /// The first candidate usually passes, which ends a greedy step, so it goes alone. The rest go eight at a time.
    /// </summary>
    private static IEnumerable<FireDraw[]> Batches(IReadOnlyList<FireDraw> candidates) =>
        candidates.Take(1).Chunk(1).Concat(candidates.Skip(1).Chunk(WhatIfSolver.MostScenarios));

    private MainsUnderDraw On(Mains mains)
    {
        if (!_networks.TryGetValue(mains, out var network))
        {
            network = new MainsUnderDraw(Forecast(mains, [.. others.Where(draw => draw.Mains == mains)]));
            _networks[mains] = network;
        }

        return network;
    }

    private sealed class LowPressureCheck(JointCheck check) : ISafetyCheck
    {
        public IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
            IReadOnlyList<FireDraw> chosen,
            IReadOnlyList<FireDraw> candidates
        ) => Batches(candidates).SelectMany(batch => check.TryTogether(chosen, batch, atLowPressures: true));
    }
}
