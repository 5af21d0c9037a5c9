using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Allocation;

/// <summary>
/// Finds one source for a fire that has none, by lowering other fires' flows. No crew loses its source, or goes under
/// the least flow.
/// </summary>
internal static class WaterSharing
{
    /// <summary>
    /// Of the sources that sharing would open, the nearest few are compared by what they cost the others.
    /// </summary>
    private const int MostCompared = 4;

    /// <param name="offers">In order of preference, at the least flow.</param>
    /// <exception cref="OperationCanceledException">The deadline passed, and nothing has changed.</exception>
    public static void Share(
        Fireground ground,
        PlanDraft draft,
        IReadOnlyList<Offer> offers,
        CancellationToken deadline
    )
    {
        var networks = offers.Select(offer => offer.Draw.Mains).OfType<Mains>().Distinct();
        var crews = networks.SelectMany(ground.CrewsOn).ToList();
        var rations = crews.ConvertAll(one => RationOf(one, draft));
        var withGivers = rations.Where(ration => ration.CanGive).Select(ration => ration.Draw.Mains).ToHashSet();
        var hopeful = offers.Where(offer => withGivers.Contains(offer.Draw.Mains)).ToList();

        var atLeast = ground.CheckBeside([.. rations.Select(ration => ration.Least)], draft.Policy);
        var possible = atLeast.Passing(hopeful, deadline).Take(MostCompared).ToList();
        var sharings = possible.Select(offer => Weigh(ground, draft, offer)).OfType<Sharing>();
        if (sharings.MinBy(sharing => sharing.Cost) is not { } cheapest)
        {
            return;
        }

        foreach (var (crew, flowLpm) in cheapest.Cuts)
        {
            crew.FlowLpm = flowLpm;
            crew.LoweredFor = draft.Id;
        }

        draft.Assign(cheapest.Offer);
    }

    /// <summary>
    /// For a fire that has just lost its last source, where no others have been ranked for it. Were it told to leave,
    /// the next review would only send it back.
    /// </summary>
    public static void KeepOnSource(Fireground ground, PlanDraft draft, CancellationToken deadline)
    {
        var lost = draft.FormerOrders.Select(former => former.Candidate).OfType<Candidate>();
        var offers = Offers.Free(ground, draft, lost).Where(offer => offer.Draw.Mains is not null);
        Share(ground, draft, [.. offers.Select(offer => offer.AtLeast(draft.OfferedFlows))], deadline);
    }

    private static Ration RationOf(Drawing one, PlanDraft needy)
    {
        var canBeAsked = one.Draft != needy && one.Draft.Policy.ShareWater && !one.Draft.IsUnreported;
        return canBeAsked && one.Crew.Trouble is null
            ? new Ration(one.Draw, one.Draft.Policy.UsefulFlows)
            : Ration.Fixed(one.Draw);
    }

    private static Sharing? Weigh(Fireground ground, PlanDraft draft, Offer offer)
    {
        var mains = offer.Draw.Mains!;
        var onMains = ground.CrewsOn(mains);
        Ration[] rations = [.. onMains.Select(one => RationOf(one, draft)), Ration.Fixed(offer.Draw)];
        if (Rationing.Apply(mains, rations) is not { } rationed)
        {
            return null;
        }

        // Rationing watches only the hydrants.
        var others = rationed[..^1];
        var trial = ground.CheckBeside(others, draft.Policy).TryEach([], [offer.Draw]);
        if (draft.Policy.ForbidNegativePressure && trial.Single().Refusal is not null)
        {
            return null;
        }

        var flows = onMains.Zip(others, (one, draw) => new Cut(one.Crew, draw.FlowLpm));
        return new Sharing(offer, [.. flows.Where(cut => cut.LostLpm > 0)], draft.Had(offer.Id));
    }

    private sealed record Cut(Crew Crew, double FlowLpm)
    {
        public double LostLpm => Crew.FlowLpm - FlowLpm;
    }

    private sealed record Sharing(Offer Offer, Cut[] Cuts, bool WasItsOwn)
    {
        /// <summary>
        /// Moving a crew counts most, then a lesser kind of source, then the crews and the water lost.
        /// </summary>
        public (bool, Preference, int, double) Cost =>
            (!WasItsOwn, Offer.Preference, Cuts.Length, Cuts.Sum(cut => cut.LostLpm));
    }
}
