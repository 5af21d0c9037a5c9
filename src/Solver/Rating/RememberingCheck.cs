using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Rating;

/// <summary>Two hydrants that each pass alone, and fail together.</summary>
/// <param name="PressureM">The lower of their pressures together; null where that cannot be found.</param>
public sealed record FailingPair(FireDraw First, FireDraw Second, double? PressureM);

/// <summary>
/// The safety check for very many sets of the same hydrants, with no fire open. It remembers every verdict, and
/// spares most solves by a rule: a hydrant loses more to a draw of its own than to the same draw elsewhere. So a
/// set is safe if each member could give the whole set's flow alone. One thread uses it at a time.
/// </summary>
public sealed class RememberingCheck(bool forbidNegativePressure, CancellationToken cancellation = default)
    : ISafetyCheck
{
    private readonly JointCheck _check = new([], forbidNegativePressure);

    /// <summary>By hydrant: a flow that it is known to give alone.</summary>
    private readonly Dictionary<string, double> _provenLpm = [];

    /// <summary>By the key of a set.</summary>
    private readonly Dictionary<string, Refusal?> _verdicts = [];

    private bool _atLowPressures;

    /// <summary>
    /// A check with a memory of its own, which also refuses a set in which a low pressure would not hold.
    /// </summary>
    public RememberingCheck AtLowPressures =>
        field ??= new(forbidNegativePressure, cancellation) { _atLowPressures = true };

    /// <summary>Rates hydrants of any networks, and keeps what that proves.</summary>
    public IReadOnlyList<Capacity> Rate(IEnumerable<FireDraw> hydrants)
    {
        List<Capacity> rated = [];
        foreach (var onMains in hydrants.GroupBy(hydrant => hydrant.Mains!))
        {
            rated.AddRange(Capacity.Of(onMains.Key, [.. onMains], cancellation));
        }

        foreach (var capacity in rated)
        {
            // The answer may lie right on the threshold, and a plan must clear that by a margin.
            var hasRoom = capacity.StaticPressureM > capacity.FireDraw.ThresholdM + 1;
            _provenLpm[capacity.FireDraw.Id] = hasRoom ? 0.99 * capacity.AvailableFlowLpm : 0;
        }

        return rated;
    }

    /// <summary>
    /// Tries hydrants that will not be rated at one flow, which is cheaper and proves as much for sets up to that flow.
    /// </summary>
    public void Probe(IEnumerable<FireDraw> hydrants, double flowLpm)
    {
        foreach (var onMains in hydrants.GroupBy(hydrant => hydrant.Mains!))
        {
            Draw[] draws = [.. onMains.Select(hydrant => new Draw(hydrant.Node, flowLpm))];
            var pressures = Capacity.PressuresAlone(onMains.Key, draws, cancellation);
            foreach (var (hydrant, pressureM) in onMains.Zip(pressures))
            {
                var holds = pressureM > hydrant.ThresholdM + (2 * MainsUnderDraw.MarginM);
                _provenLpm[hydrant.Id] = holds ? flowLpm : 0;
            }
        }
    }

    /// <summary>
    /// Solves, eight at a time, sets that greedy passes are about to build one by one. Where a set holds, so does
    /// every step on the way to it, and those steps need no solve of their own.
    /// </summary>
    public void Anticipate(IEnumerable<FireDraw[]> sets)
    {
        if (forbidNegativePressure)
        {
            return;
        }

        // One set may be built in several orders, each with steps of its own.
        var ordersBySet = sets.Select(HydrantsOf).Where(IsWorthAnticipating).ToLookup(KeyOf);
        var outcomes = Solve(ordersBySet.Select(orders => orders.First()));
        var holdingOrders = outcomes
            .Where(outcome => outcome.Holds && (!_atLowPressures || outcome.HoldsAtLowPressures))
            .SelectMany(outcome => ordersBySet[KeyOf(outcome.Set)]);
        foreach (var order in holdingOrders)
        {
            for (var count = 1; count <= order.Length; count++)
            {
                _verdicts[KeyOf(order[..count])] = null;
            }
        }
    }

    /// <summary>Of the pairs given, those that pass alone and fail together on pressure.</summary>
    public IEnumerable<FailingPair> FailingPairs(IEnumerable<(FireDraw First, FireDraw Second)> pairs)
    {
        var doubtful = pairs
            .Where(pair => pair.First.Mains == pair.Second.Mains)
            .Select(pair => new[] { pair.First, pair.Second })
            .Where(pair => !IsProven(pair))
            .ToList();
        var passing = PassingAlone(doubtful.SelectMany(pair => pair));
        var together = Solve(doubtful.Where(pair => pair.All(passing.Contains)));
        return together
            .Where(outcome => !outcome.Holds)
            .Select(outcome => new FailingPair(outcome.Set[0], outcome.Set[1], outcome.LowestM));
    }

    public IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
        IReadOnlyList<FireDraw> chosen,
        IReadOnlyList<FireDraw> candidates
    )
    {
        foreach (var (index, candidate) in candidates.Index())
        {
            if (!IsKnown(chosen, candidate, out var refusal))
            {
                // As in a live plan, the first goes alone, and after a refusal eight go at once.
                var batchSize = index == 0 ? 1 : WhatIfSolver.MostScenarios;
                var unknown = candidates.Skip(index).Where(next => !IsKnown(chosen, next, out _));
                Learn(chosen, [.. unknown.Take(batchSize)]);
                refusal = _verdicts[KeyOf([.. chosen, candidate])];
            }

            yield return (candidate, refusal);
        }
    }

    private static FireDraw[] HydrantsOf(FireDraw[] set) => Array.FindAll(set, source => source.Mains is not null);

    /// <summary>The same in any order, and whatever else is drawn from cisterns and open water.</summary>
    private static string KeyOf(FireDraw[] set)
    {
        var ids = HydrantsOf(set).Select(hydrant => hydrant.Id);
        return string.Join('\n', ids.Order(StringComparer.Ordinal));
    }

    /// <summary>No shortcut holds where a fall in pressure can switch a pump or a valve.</summary>
    private static bool HasSwitches(Mains mains) => mains.State.Model.Equipment.PressureSwitches.Length > 0;

    private bool IsWorthAnticipating(FireDraw[] hydrants) =>
        !IsProven(hydrants)
        && hydrants.All(hydrant => hydrant.Mains == hydrants[0].Mains)
        && !HasSwitches(hydrants[0].Mains!);

    private HashSet<FireDraw> PassingAlone(IEnumerable<FireDraw> hydrants)
    {
        var distinct = hydrants.Distinct().ToList();
        var unproven = distinct.Select(hydrant => new[] { hydrant }).Where(alone => !IsProven(alone));
        var failing = Solve(unproven).Where(outcome => !outcome.Holds).Select(outcome => outcome.Set[0]);
        return [.. distinct.Except(failing)];
    }

    private void Learn(IReadOnlyList<FireDraw> chosen, FireDraw[] candidates)
    {
        cancellation.ThrowIfCancellationRequested();
        foreach (var (candidate, verdict) in _check.TryTogether(chosen, candidates, _atLowPressures))
        {
            _verdicts[KeyOf([.. chosen, candidate])] = verdict;
        }
    }

    private bool IsKnown(IReadOnlyList<FireDraw> chosen, FireDraw candidate, out Refusal? refusal)
    {
        refusal = null;
        if (candidate.Mains is null)
        {
            return true;
        }

        FireDraw[] set = [.. chosen, candidate];
        if (!forbidNegativePressure && IsProven(set))
        {
            return true;
        }

        return _verdicts.TryGetValue(KeyOf(set), out refusal);
    }

    private bool IsProven(FireDraw[] set) => set.All(member => CouldGiveAllAlone(member, set));

    private bool CouldGiveAllAlone(FireDraw member, FireDraw[] set)
    {
        if (member.Mains is not { } mains)
        {
            return true;
        }

        var totalLpm = set.Where(other => other.Mains == mains).Sum(other => other.FlowLpm);
        return !HasSwitches(mains) && _provenLpm.GetValueOrDefault(member.Id) >= totalLpm;
    }

    /// <param name="sets">Each of hydrants on one network.</param>
    private IEnumerable<Outcome> Solve(IEnumerable<FireDraw[]> sets)
    {
        foreach (var onMains in sets.GroupBy(set => set[0].Mains!))
        {
            var scenarios = onMains.Select(set => Array.ConvertAll(set, hydrant => hydrant.Draw));
            foreach (var (set, pressures) in onMains.Zip(Trials.Run(onMains.Key, scenarios, cancellation)))
            {
                yield return new Outcome(set, pressures);
            }
        }
    }

    /// <summary>A set, and the pressure at each member when all flow.</summary>
    private sealed record Outcome(FireDraw[] Set, double?[] PressuresM)
    {
        public double? LowestM => PressuresM.Contains(null) ? null : PressuresM.Min();

        public bool Holds => Set.Zip(PressuresM, Clears).All(clears => clears);

        public bool HoldsAtLowPressures => Set.Zip(PressuresM, LowPressureClears).All(clears => clears);

        private static bool Clears(FireDraw hydrant, double? pressureM) => pressureM > hydrant.FloorM;

        private static bool LowPressureClears(FireDraw hydrant, double? pressureM) =>
            Clears(hydrant, hydrant.Mains!.LowPressureM(hydrant.Node, pressureM));
    }
}
