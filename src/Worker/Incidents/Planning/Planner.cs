using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Worker.Incidents.Planning;

/// <summary>Decides which sources an incident gets. It touches no server, so every kind of plan is made here.</summary>
internal static class Planner
{
    private const string ModelUnusable = "the network's model is not loaded or does not balance";

    /// <summary>Crews keep what is still safe; then come the nearest sources that pass the check; and last, hydrants that cannot be checked.</summary>
    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    public static Decision Decide(Need need, CancellationToken deadline)
    {
        deadline.ThrowIfCancellationRequested();
        var check = new JointCheck(need.Others, need.Policy.ForbidNegativePressure);
        var free = need.Options.Where(option => option.IsFree).ToLookup(option => option.Intake is { } intake && (intake.Mains is null || check.CanCheck(intake.Mains)));
        var (checkable, uncheckable) = (free[true].ToArray(), free[false].ToArray());
        if (uncheckable.Length > 0 && checkable.All(option => option.Source.Kind != SourceKind.Hydrant))
        {
            return Guess(need, ModelUnusable, []);
        }

        bool IsOurs(Option option) => need.Settled.Contains(option.Id) || need.InDoubt.Contains(option.Id);
        Intake[] Intakes(Func<Option, bool> which) => [.. checkable.Where(which).Select(option => option.Intake!)];

        Intake[] settled = [.. Intakes(option => need.Settled.Contains(option.Id)).Take(need.Wanted)];
        var staying = Selector.Choose(check, settled, Intakes(option => need.InDoubt.Contains(option.Id)), need.Wanted, need.Policy.SearchBudget, deadline);
        Option[] stayingUnchecked = [.. uncheckable.Where(IsOurs).Take(need.Wanted - staying.Chosen.Count)];
        var choice = Selector.Choose(check, staying.Chosen, Intakes(option => !IsOurs(option)), need.Wanted - stayingUnchecked.Length, need.Policy.SearchBudget, deadline);
        var lastResort = uncheckable.Where(option => !IsOurs(option)).Take(need.Wanted - stayingUnchecked.Length - choice.Chosen.Count);

        var tried = choice.Chosen.Concat(Intakes(_ => true)).Select(intake => intake.Mains).OfType<Mains>().Distinct();
        var outlooks = tried.ToDictionary(mains => mains, mains => check.Foresee(mains, choice.Chosen));
        var picks = checkable.Where(option => choice.Chosen.Contains(option.Intake))
            .Select(option => new Pick(option, option.Intake!.Mains is { } mains ? outlooks[mains].SafePressureM(option.Intake) : null))
            .Concat(stayingUnchecked.Concat(lastResort).Select(option => new Pick(option, null)));
        return new Decision(need, InOrder(need, picks), staying.Refused.Concat(choice.Refused).ToDictionary(), outlooks, ModelUnusable);
    }

    /// <summary>
    /// The answer when no check can be made: crews stay, then come the <paramref name="preferred"/> sources, and
    /// then the nearest. No pressure is claimed, and a hydrant known to be cut off is still left out.
    /// </summary>
    public static Decision Guess(Need need, string why, IReadOnlyCollection<string> preferred)
    {
        var dry = need.Options.Where(option => option is { IsFree: true, Intake: { Mains.State: var state, Node: var node } } && state.PressureM(node) is null).ToList();
        var picks = need.Options.Where(option => option.IsFree).Except(dry)
            .OrderBy(option => need.Settled.Contains(option.Id) || need.InDoubt.Contains(option.Id) ? 0 : preferred.Contains(option.Id) ? 1 : 2)
            .Take(need.Wanted)
            .Select(option => new Pick(option, null));
        return new Decision(need, InOrder(need, picks), dry.ToDictionary(option => option.Id, option => new Refusal(RefusalReason.CutOff, option.Id)), new Dictionary<Mains, Outlook>(), why);
    }

    private static Pick[] InOrder(Need need, IEnumerable<Pick> picks) => [.. need.Options.Join(picks, option => option.Id, pick => pick.Option.Id, (_, pick) => pick)];
}
