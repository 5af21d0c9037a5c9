using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Supply;

/// <summary>How a network differs from its model at one moment.</summary>
internal sealed record Conditions(HashSet<string> Shut, HashSet<string> Opened, Draw[] Draws)
{
    public bool Overrides(string linkId) => Shut.Contains(linkId) || Opened.Contains(linkId);

    public bool SameAs(Conditions other) =>
        Shut.SetEquals(other.Shut) && Opened.SetEquals(other.Opened) && Draws.SequenceEqual(other.Draws);
}

/// <summary>
/// A history as the stretches of time, in a calendar's ticks, during which something was not as modelled.
/// </summary>
internal sealed class Disturbances
{
    private const long Ongoing = long.MaxValue;

    /// <summary>How long a link that the model operates is taken to stay as someone has opened it.</summary>
    private const long HandOpenedS = Timing.HourS;

    private readonly List<Period> _periods = [];
    private readonly DateTimeOffset _now;
    private readonly long _nowTick;

    /// <param name="alwaysShut">The links that the model never opens.</param>
    public Disturbances(SupplyHistory history, HashSet<string> alwaysShut, DateTimeOffset now, long nowTick)
    {
        _now = now;
        _nowTick = nowTick;
        foreach (var changes in history.LinkChanges.GroupBy(change => change.LinkId))
        {
            AddLink(changes.Key, [.. changes], alwaysShut.Contains(changes.Key));
        }

        var turnoutS = (long)SupplyHistory.TurnoutTime.TotalSeconds;
        foreach (var use in history.FireUses)
        {
            var until = use.Until is { } end ? TickOf(end) : Ongoing;
            _periods.Add(new Period(TickOf(use.From) + turnoutS, until, null, Open: true, use.Draw));
        }

        _periods = [.. Within(_periods, Ongoing).Where(period => period.From <= nowTick)];
    }

    /// <summary>When the first of those that are remembered began; null if there are none.</summary>
    public long? Start => _periods.Count == 0 ? null : _periods.Min(period => period.From);

    /// <summary>
    /// Counted back from now, so that a change of the clocks reorders nothing. Nothing lies in the future.
    /// </summary>
    public long TickOf(DateTimeOffset instant) =>
        _nowTick - Math.Max(_now.ToUnixTimeSeconds() - instant.ToUnixTimeSeconds(), 0);

    public Conditions At(long tick)
    {
        var current = _periods.FindAll(period => period.From <= tick && tick < period.Until);
        var links = current.Where(period => period.LinkId is not null).ToLookup(period => period.Open);
        return new Conditions(
            Shut: [.. links[false].Select(period => period.LinkId!)],
            Opened: [.. links[true].Select(period => period.LinkId!)],
            Draws: [.. current.Select(period => period.Draw).OfType<Draw>()]
        );
    }

    /// <summary>The first moment after this one at which something begins or ends.</summary>
    public long NextChangeAfter(long tick)
    {
        var moments = _periods.SelectMany(period => new[] { period.From, period.Until });
        return moments.Where(moment => moment > tick).DefaultIfEmpty(Ongoing).Min();
    }

    /// <summary>
    /// Whether an earlier reading of the history told the same of all that is still remembered, up to a moment.
    /// </summary>
    public bool AgreesWith(Disturbances earlier, long upToTick) =>
        Within(_periods, upToTick + 1).ToHashSet().SetEquals(Within(earlier._periods, upToTick + 1));

    private void AddLink(string id, List<LinkChange> changes, bool isAlwaysShut)
    {
        // A link that is reported shut twice has been so since the first time.
        var turns = changes.Where((change, index) => index == 0 || change.Open != changes[index - 1].Open).ToList();
        foreach (var (index, change) in turns.Index())
        {
            var from = TickOf(change.At);
            var until = index + 1 < turns.Count ? TickOf(turns[index + 1].At) : Ongoing;
            if (!change.Open || isAlwaysShut)
            {
                _periods.Add(new Period(from, until, id, change.Open, null));
            }
        }

        // Lifting an outage gives a link back to the model, which may well leave a standby pump standing.
        // Only an opening that lifts none is an order to run.
        foreach (var (index, change) in changes.Index().Where(change => change.Item.Open && !isAlwaysShut))
        {
            if (index == 0 || changes[index - 1].Open)
            {
                var from = TickOf(change.At);
                var next = index + 1 < changes.Count ? TickOf(changes[index + 1].At) : Ongoing;
                _periods.Add(new Period(from, Math.Min(next, from + HandOpenedS), id, Open: true, null));
            }
        }
    }

    /// <summary>The parts of periods that are still remembered, and lie before a moment.</summary>
    private IEnumerable<Period> Within(IEnumerable<Period> periods, long beforeTick) =>
        from period in periods
        let memory = period.LinkId is null ? SupplyHistory.FireMemory : SupplyHistory.LinkMemory
        let start = Math.Max(period.From, _nowTick - (long)memory.TotalSeconds)
        let end = Math.Min(period.Until, beforeTick)
        where start < end
        select period with
        {
            From = start,
            Until = end,
        };

    /// <summary>Of a link or of a draw. It includes its start, and not its end.</summary>
    private sealed record Period(long From, long Until, string? LinkId, bool Open, Draw? Draw);
}
