using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Rating;

/// <summary>Two hydrants that each pass alone, and fail together.</summary>
/// <param name="PressureM">The lower of their pressures together; null where that cannot be found.</param>
public sealed record FailingPair(FireDraw First, FireDraw Second, double? PressureM);

/// <summary>
/// The safety check for very many sets of the same hydrants, with no fire open. It keeps a <see cref="SetMemory"/> of
/// each network, and its refusals give only their reason. One thread uses it at a time.
/// </summary>
public sealed class RememberingCheck(bool forbidNegativePressure, CancellationToken cancellation = default)
    : ISafetyCheck
{
    private static readonly Refusal TooLow = new(RefusalReason.LowPressure);
    private static readonly Refusal TooThin = new(RefusalReason.ThinMargin);

    private readonly Dictionary<Mains, SetMemory> _memories = [];

    /// <summary>By the key of a set: whether it takes a junction below zero.</summary>
    private readonly Dictionary<string, Refusal?> _negatives = [];

    /// <summary>The same check and memory, which also refuses a set in which a low pressure would not hold.</summary>
    public ISafetyCheck AtLowPressures => new LowPressureCheck(this);

    /// <summary>Rates hydrants of any networks, and keeps what that proves.</summary>
    public IReadOnlyList<Capacity> Rate(IEnumerable<FireDraw> hydrants)
    {
        List<Capacity> rated = [];
        foreach (var onMains in hydrants.GroupBy(hydrant => hydrant.Mains!))
        {
            rated.AddRange(Capacity.Of(onMains.Key, [.. onMains], cancellation));
        }

        rated.ForEach(capacity => MemoryOf(capacity.FireDraw).Note(capacity));
        return rated;
    }

    /// <summary>
    /// Tries hydrants that will not be rated at one flow, which is cheaper and proves as much for sets up to that flow.
    /// </summary>
    public void Probe(IEnumerable<FireDraw> hydrants, double flowLpm)
    {
        foreach (var onMains in hydrants.GroupBy(MemoryOf).Where(group => group.Key.HasShortcuts))
        {
            onMains.Key.Probe([.. onMains], flowLpm);
        }
    }

    /// <summary>
    /// Solves, eight at a time, sets that greedy passes are about to build one by one. Where a set holds, so does
    /// every step on the way to it, and those steps need no solve of their own.
    /// </summary>
    public void Anticipate(IEnumerable<FireDraw[]> sets, bool atLowPressures = false)
    {
        var onOneNetwork = sets.SelectMany(set =>
            set.Where(source => source.Mains is not null).GroupBy(one => one.Mains)
        );
        Learn(onOneNetwork.Select(hydrants => hydrants.ToArray()), atLowPressures ? Standing.Sure : Standing.Holds);
    }

    /// <summary>Of the pairs given, those that pass alone and fail together on pressure.</summary>
    public IEnumerable<FailingPair> FailingPairs(IEnumerable<(FireDraw First, FireDraw Second)> pairs)
    {
        var sets = pairs
            .Where(pair => pair.First.Mains == pair.Second.Mains)
            .Select(pair => new[] { pair.First, pair.Second });
        var doubtful = sets.Where(pair => !IsKnownToHold(pair)).ToList();
        Learn(doubtful.SelectMany(pair => pair).Distinct().Select(hydrant => new[] { hydrant }), Standing.Holds);

        doubtful.RemoveAll(pair => !IsKnownToHold(pair[..1]) || !IsKnownToHold(pair[1..]));
        Learn(doubtful, Standing.Holds);
        return doubtful.Where(pair => !IsKnownToHold(pair)).GroupBy(pair => MemoryOf(pair[0])).SelectMany(Describe);
    }

    public IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
        IReadOnlyList<FireDraw> chosen,
        IReadOnlyList<FireDraw> candidates
    ) => TryEach(chosen, candidates, Standing.Holds);

    /// <summary>Their pressures are published, and so may have no slack.</summary>
    private static IEnumerable<FailingPair> Describe(IGrouping<SetMemory, FireDraw[]> failing)
    {
        var pressures = failing.Key.Solve([.. failing], mostSlackM: 0);
        var lowestM = pressures.Select(pairM => pairM.Contains(null) ? null : pairM.Min());
        return failing.Zip(lowestM, (pair, pressureM) => new FailingPair(pair[0], pair[1], pressureM));
    }

    /// <summary>The candidate and those of the chosen sources that share its network.</summary>
    private static FireDraw[] SetWith(IReadOnlyList<FireDraw> chosen, FireDraw candidate) =>
        [.. chosen.Where(source => source.Mains == candidate.Mains), candidate];

    private IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
        IReadOnlyList<FireDraw> chosen,
        IReadOnlyList<FireDraw> candidates,
        Standing wanted
    )
    {
        bool IsUnknown(FireDraw[] set) => !MemoryOf(set[0]).Knows(set, wanted, out _);

        foreach (var (index, candidate) in candidates.Index())
        {
            if (candidate.Mains is null)
            {
                yield return (candidate, null);
                continue;
            }

            var set = SetWith(chosen, candidate);
            var memory = MemoryOf(candidate);
            if (!memory.Knows(set, wanted, out var standing))
            {
                // As in a live plan, the first goes alone, and after a refusal eight go at once.
                var batchSize = index == 0 ? 1 : WhatIfSolver.MostScenarios;
                var next = candidates.Skip(index).Where(one => one.Mains == candidate.Mains);
                memory.Learn(next.Select(one => SetWith(chosen, one)).Where(IsUnknown).Take(batchSize), wanted);
                memory.Knows(set, wanted, out standing);
            }

            var refusal = standing == Standing.Fails ? TooLow : RefuseNegativePressure(set);
            yield return (candidate, refusal ?? (standing < wanted ? TooThin : null));
        }
    }

    /// <summary>Any junction may be the one, so this takes the whole network.</summary>
    private Refusal? RefuseNegativePressure(FireDraw[] set)
    {
        if (!forbidNegativePressure)
        {
            return null;
        }

        var key = SetMemory.KeyOf(set);
        if (!_negatives.TryGetValue(key, out var refusal))
        {
            cancellation.ThrowIfCancellationRequested();
            var mains = set[0].Mains!;
            var negatives = new PressureForecast(mains, set).NewlyNegativeSince(mains.State);
            refusal = negatives.Count > 0 ? new Refusal(RefusalReason.NegativePressure) : null;
            _negatives[key] = refusal;
        }

        return refusal;
    }

    private bool IsKnownToHold(FireDraw[] set) =>
        MemoryOf(set[0]).Knows(set, Standing.Holds, out var standing) && standing >= Standing.Holds;

    /// <param name="sets">Each of hydrants on one network.</param>
    private void Learn(IEnumerable<FireDraw[]> sets, Standing wanted)
    {
        foreach (var onMains in sets.GroupBy(set => MemoryOf(set[0])))
        {
            onMains.Key.Learn(onMains, wanted);
        }
    }

    private SetMemory MemoryOf(FireDraw hydrant)
    {
        if (!_memories.TryGetValue(hydrant.Mains!, out var memory))
        {
            memory = new SetMemory(hydrant.Mains!, cancellation);
            _memories[hydrant.Mains!] = memory;
        }

        return memory;
    }

    private sealed class LowPressureCheck(RememberingCheck check) : ISafetyCheck
    {
        public IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
            IReadOnlyList<FireDraw> chosen,
            IReadOnlyList<FireDraw> candidates
        ) => check.TryEach(chosen, candidates, Standing.Sure);
    }
}
