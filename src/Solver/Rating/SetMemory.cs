using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Rating;

/// <summary>How a set of hydrants does, from worst to best.</summary>
internal enum Standing
{
    Fails,

    /// <summary>On the best estimates only.</summary>
    Holds,

    /// <summary>At the low pressures too.</summary>
    Sure,
}

/// <summary>
/// What is known of sets of hydrants on one network, with no fire open. It spares most solves by a rule: a hydrant
/// loses more to a draw of its own than to the same draw elsewhere. So a set is as safe as its members would each be
/// if they gave the whole set's flow alone. One thread uses it at a time.
/// </summary>
internal sealed class SetMemory(Mains mains, CancellationToken cancellation)
{
    /// <summary>By hydrant: a flow that it is known to give alone.</summary>
    private readonly Dictionary<string, double> _holdsLpm = [];

    /// <summary>By the key of a set that was solved.</summary>
    private readonly Dictionary<string, Standing> _solved = [];

    /// <summary>By the key of a part of a set that was solved: it does at least as well as that set.</summary>
    private readonly Dictionary<string, Standing> _atLeast = [];

    /// <summary>No shortcut holds where a fall in pressure can switch a pump or a valve.</summary>
    public bool HasShortcuts { get; } = mains.State.Model.Equipment.PressureSwitches.Length == 0;

    public void Note(Capacity capacity)
    {
        // The answer may lie right on the threshold, and a plan must clear that by a margin.
        var hasRoom = capacity.StaticPressureM > capacity.FireDraw.ThresholdM + 1;
        _holdsLpm[capacity.FireDraw.Id] = hasRoom ? 0.99 * capacity.AvailableFlowLpm : 0;
    }

    /// <summary>Tries each hydrant alone at one flow, which is enough for sets up to that flow.</summary>
    public void Probe(FireDraw[] hydrants, double flowLpm)
    {
        var trials = Array.ConvertAll(hydrants, one =>
            (new Draw(one.Node, flowLpm), one.FloorM + MainsUnderDraw.MarginM)
        );
        foreach (var (hydrant, holds) in hydrants.Zip(Trials.Exceed(mains, trials, cancellation)))
        {
            _holdsLpm[hydrant.Id] = holds ? flowLpm : 0;
        }
    }

    /// <summary>Whether it is known without a solve if the set does as well as is wanted.</summary>
    /// <param name="standing">As much as is known, which may be less than the set would reach.</param>
    public bool Knows(FireDraw[] set, Standing wanted, out Standing standing)
    {
        if (wanted == Standing.Holds && EachCouldGiveAll(set))
        {
            standing = Standing.Holds;
            return true;
        }

        var key = KeyOf(set);
        return _solved.TryGetValue(key, out standing)
            || (_atLeast.TryGetValue(key, out standing) && standing >= wanted);
    }

    /// <summary>Solves the sets that are not known. Each that holds proves every step on the way to it.</summary>
    public void Learn(IEnumerable<FireDraw[]> sets, Standing wanted)
    {
        // One set may be built in several orders, each with steps of its own.
        var orders = sets.Where(set => !Knows(set, wanted, out _)).GroupBy(KeyOf).ToList();
        var distinct = orders.ConvertAll(same => same.First());
        foreach (var (index, pressuresM) in Solve(distinct, mostSlackM: double.PositiveInfinity).Index())
        {
            var standing = StandingOf(distinct[index], pressuresM);
            _solved[orders[index].Key] = standing;
            foreach (var order in orders[index])
            {
                NoteSteps(order, standing);
            }
        }
    }

    /// <summary>The pressure at each member of each set, when all of that set flow.</summary>
    public double?[][] Solve(List<FireDraw[]> sets, double mostSlackM)
    {
        var scenarios = sets.ConvertAll(set => Array.ConvertAll(set, hydrant => hydrant.Draw));
        Standing Verdict(int index, double?[] pressuresM) => StandingOf(sets[index], pressuresM);
        return Trials.Run(mains, scenarios, Verdict, mostSlackM, cancellation);
    }

    /// <summary>The same in any order.</summary>
    public static string KeyOf(IEnumerable<FireDraw> set)
    {
        string[] ids = [.. set.Select(hydrant => hydrant.Id)];
        Array.Sort(ids, StringComparer.Ordinal);
        return string.Join('\n', ids);
    }

    private void NoteSteps(FireDraw[] order, Standing standing)
    {
        for (var count = 1; HasShortcuts && standing > Standing.Fails && count < order.Length; count++)
        {
            var key = KeyOf(order[..count]);
            if (standing > _atLeast.GetValueOrDefault(key))
            {
                _atLeast[key] = standing;
            }
        }
    }

    private bool EachCouldGiveAll(FireDraw[] set)
    {
        var totalLpm = set.Sum(member => member.FlowLpm);
        return HasShortcuts && Array.TrueForAll(set, member => _holdsLpm.GetValueOrDefault(member.Id) >= totalLpm);
    }

    private Standing StandingOf(FireDraw[] set, double?[] pressuresM)
    {
        var standing = Standing.Sure;
        for (var member = 0; member < set.Length; member++)
        {
            var (hydrant, pressureM) = (set[member], pressuresM[member]);
            if (!(pressureM > hydrant.FloorM))
            {
                return Standing.Fails;
            }

            if (!(mains.LowPressureM(hydrant.Node, pressureM) > hydrant.FloorM))
            {
                standing = Standing.Holds;
            }
        }

        return standing;
    }
}
