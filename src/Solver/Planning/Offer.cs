using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning;

/// <summary>The order in which kinds of source are taken. Within a kind, the nearest comes first.</summary>
public enum Preference
{
    /// <summary>A hydrant that can be checked, or a store that lasts the hold time.</summary>
    Dependable,

    /// <summary>A store that runs dry within the hold time.</summary>
    SmallStore,

    UncheckedHydrant,

    /// <summary>A store that would be dry before other water could be laid on.</summary>
    TinyStore,
}

/// <summary>A free source, with the draw that a truck would make there.</summary>
public sealed record Offer(Candidate Candidate, FireDraw Draw, Preference Preference)
{
    private const double TinyStoreMinutes = 10;

    public string Id => Candidate.Id;

    public static Offer Of(Candidate candidate, FireDraw draw, Policy policy)
    {
        if (candidate.Source.IsHydrant)
        {
            return new Offer(candidate, draw, draw.IsCheckable ? Preference.Dependable : Preference.UncheckedHydrant);
        }

        var minutes = candidate.Source.MinutesAt(draw.FlowLpm) ?? double.PositiveInfinity;
        var whenShort = minutes < TinyStoreMinutes ? Preference.TinyStore : Preference.SmallStore;
        return new Offer(candidate, draw, minutes < policy.HoldMinutes ? whenShort : Preference.Dependable);
    }

    /// <summary>
    /// The offers that are worth trying, in the order given. The limit on their number holds for each sort by itself,
    /// so that no row of dry or weak hydrants hides the cistern or the live main behind it.
    /// </summary>
    public static Offer[] Shortlist(IEnumerable<Offer> nearestFirst, int most)
    {
        var counts = new Dictionary<(bool IsHydrant, Preference, bool IsDry), int>();
        var kept = new List<Offer>();
        foreach (var offer in nearestFirst)
        {
            var sort = (offer.Candidate.Source.IsHydrant, offer.Preference, offer.IsDry);
            counts[sort] = counts.GetValueOrDefault(sort) + 1;
            if (counts[sort] <= most)
            {
                kept.Add(offer);
            }
        }

        // Where no hydrant at all can be checked, as in a town with no model, hydrants are not the last resort.
        var anyCheckable = kept.Exists(offer => offer.Draw.IsCheckable);
        return [.. kept.Select(offer => anyCheckable ? offer : offer.TakenOnTrust())];
    }

    /// <summary>It has no pressure before it is opened. Its own draw may yet start a pump.</summary>
    internal bool IsDry => Draw.Mains is { } mains && mains.State.PressureM(Draw.Node) is null;

    internal Offer AtLeast(FlowSteps steps) => this with { Draw = steps.Least(Draw) };

    private Offer TakenOnTrust() =>
        Candidate.Source.IsHydrant ? this with { Preference = Preference.Dependable } : this;
}
