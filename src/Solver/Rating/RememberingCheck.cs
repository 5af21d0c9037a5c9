using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Rating;

/// <summary>Two hydrants that each pass alone, and the lower of their pressures together; null where that cannot be found.</summary>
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
    private readonly Dictionary<string, double> _provenLpm = [];
    private readonly Dictionary<string, Refusal?> _verdicts = [];

    /// <summary>Rates hydrants of any networks, and keeps what that proves.</summary>
    public IReadOnlyList<Capacity> Rate(IEnumerable<FireDraw> hydrants)
    {
        Capacity[] rated =
        [
            .. hydrants
                .GroupBy(hydrant => hydrant.Mains!)
                .SelectMany(onMains => Capacity.Of(onMains.Key, [.. onMains], cancellation)),
        ];
        foreach (var capacity in rated)
        {
            // The answer may lie right on the threshold, and a plan must clear that by a margin.
            _provenLpm[capacity.FireDraw.Id] =
                capacity.StaticPressureM > capacity.FireDraw.ThresholdM + 1 ? 0.99 * capacity.AvailableFlowLpm : 0;
        }

        return rated;
    }

    /// <summary>Tries hydrants that will not be rated at one flow, which is cheaper and proves as much for sets up to that flow.</summary>
    public void Probe(IEnumerable<FireDraw> hydrants, double flowLpm)
    {
        foreach (var onMains in hydrants.GroupBy(hydrant => hydrant.Mains!))
        {
            foreach (
                var (hydrant, pressure) in onMains.Zip(
                    Capacity.PressuresAlone(
                        onMains.Key,
                        [.. onMains.Select(hydrant => new Draw(hydrant.Node, flowLpm))],
                        cancellation
                    )
                )
            )
            {
                _provenLpm[hydrant.Id] = pressure > hydrant.ThresholdM + (2 * MainsUnderDraw.MarginM) ? flowLpm : 0;
            }
        }
    }

    /// <summary>
    /// Solves, eight at a time, sets that greedy passes are about to build one by one. Where a set holds, so does
    /// every step on the way to it, and those steps need no solve of their own.
    /// </summary>
    public void Anticipate(IEnumerable<FireDraw[]> sets)
    {
        var doubtful = sets.Select(set => Array.FindAll(set, fireDraw => fireDraw.Mains is not null))
            .Where(set =>
                !forbidNegativePressure
                && !IsProven(set)
                && set.All(fireDraw => fireDraw.Mains == set[0].Mains && !HasSwitches(fireDraw.Mains!))
            )
            .ToLookup(KeyOf);
        foreach (
            var (set, _, _) in LowestPressures(doubtful.Select(orders => orders.First())).Where(trial => trial.Holds)
        )
        {
            foreach (
                var step in doubtful[KeyOf(set)]
                    .SelectMany(order => Enumerable.Range(1, order.Length).Select(count => order[..count]))
            )
            {
                _verdicts[KeyOf(step)] = null;
            }
        }
    }

    /// <summary>Of the pairs given, those that pass alone and fail together on pressure.</summary>
    public IEnumerable<FailingPair> FailingPairs(IEnumerable<(FireDraw First, FireDraw Second)> pairs)
    {
        (FireDraw First, FireDraw Second)[] doubtful =
        [
            .. pairs.Where(pair => pair.First.Mains == pair.Second.Mains && !IsProven([pair.First, pair.Second])),
        ];
        var alone = doubtful
            .SelectMany(pair => new[] { pair.First, pair.Second })
            .Distinct()
            .Select(hydrant => new[] { hydrant })
            .ToLookup(IsProven);
        var passing = LowestPressures(alone[false])
            .Where(trial => trial.Holds)
            .Select(trial => trial.Set)
            .Concat(alone[true])
            .Select(set => set[0])
            .ToHashSet();
        return LowestPressures(
                doubtful
                    .Where(pair => passing.Contains(pair.First) && passing.Contains(pair.Second))
                    .Select(pair => new[] { pair.First, pair.Second })
            )
            .Where(trial => !trial.Holds)
            .Select(trial => new FailingPair(trial.Set[0], trial.Set[1], trial.LowestM));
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
                cancellation.ThrowIfCancellationRequested();
                FireDraw[] batch =
                [
                    .. candidates
                        .Skip(index)
                        .Where(next => !IsKnown(chosen, next, out _))
                        .Take(index == 0 ? 1 : WhatIfSolver.MostScenarios),
                ];
                foreach (var (tried, verdict) in _check.TryTogether(chosen, batch))
                {
                    _verdicts[KeyOf([.. chosen, tried])] = verdict;
                }

                IsKnown(chosen, candidate, out refusal);
            }

            yield return (candidate, refusal);
        }
    }

    private static string KeyOf(FireDraw[] set) =>
        string.Join(
            '\n',
            set.Where(fireDraw => fireDraw.Mains is not null)
                .Select(fireDraw => fireDraw.Id)
                .Order(StringComparer.Ordinal)
        );

    private bool IsKnown(IReadOnlyList<FireDraw> chosen, FireDraw candidate, out Refusal? refusal)
    {
        refusal = null;
        return candidate.Mains is null
            || (!forbidNegativePressure && IsProven([.. chosen, candidate]))
            || _verdicts.TryGetValue(KeyOf([.. chosen, candidate]), out refusal);
    }

    /// <summary>No shortcut holds where a fall in pressure can switch a pump or a valve.</summary>
    private static bool HasSwitches(Mains mains) => mains.State.Model.Equipment.PressureSwitches.Length > 0;

    private bool IsProven(FireDraw[] set) =>
        set.All(member =>
            member.Mains is not { } mains
            || (
                !HasSwitches(mains)
                && _provenLpm.GetValueOrDefault(member.Id)
                    >= set.Where(other => other.Mains == mains).Sum(other => other.FlowLpm)
            )
        );

    private IEnumerable<(FireDraw[] Set, double? LowestM, bool Holds)> LowestPressures(IEnumerable<FireDraw[]> sets) =>
        sets.GroupBy(set => set[0].Mains!)
            .SelectMany(onMains =>
                onMains.Zip(
                    Trials.Run(
                        onMains.Key,
                        onMains.Select(set => Array.ConvertAll(set, hydrant => hydrant.Draw)),
                        cancellation
                    ),
                    (set, pressures) =>
                        (
                            set,
                            pressures.Contains(null) ? null : pressures.Min(),
                            set.Zip(pressures).All(one => one.Second > one.First.ThresholdM + MainsUnderDraw.MarginM)
                        )
                )
            );
}
