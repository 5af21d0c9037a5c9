using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Planning.Composing;
using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Allocation;

/// <summary>
/// Exchanges hydrants that a plan has only just been given for others that keep a protected building supplied. It
/// comes after every other choice and exchanges one whole flow for another, so no fire gets less water for it.
/// </summary>
/// <param name="offers">The sources that were free in the search radius, nearest first.</param>
internal sealed class BuildingProtection(Fireground ground, PlanDraft draft, Offer[] offers, CancellationToken deadline)
{
    /// <summary>Each costs a choice of its own.</summary>
    private const int MostBuildingsTried = 4;

    /// <summary>A fire is not kept waiting for a long search on a building's behalf.</summary>
    private const int MostSearchTrials = 64;

    public void Apply()
    {
        if (
            ground.UsableNetworks.All(network => network.Mains.Buildings.Count == 0)
            || ground.Drafts.Any(MayWantTheSame)
        )
        {
            return;
        }

        try
        {
            foreach (var mains in ground.MainsInUse.Where(mains => mains.Buildings.Count > 0))
            {
                ProtectOn(mains);
            }
        }
        catch (OperationCanceledException)
        {
            // The plan is checked as it stands, and will warn of the building.
        }
    }

    /// <summary>Another fire that is waiting for water, and could reach a hydrant that this one would take.</summary>
    private bool MayWantTheSame(PlanDraft other) =>
        other != draft
        && (other.IsShort || other.Crews.Exists(crew => crew.IsReduced))
        && other.Report.Location.MetresTo(draft.Report.Location) <= other.Policy.ReachM() + draft.Policy.SearchRadiusM;

    private void ProtectOn(Mains mains)
    {
        var tried = new HashSet<ProtectedBuilding>();
        while (tried.Count < MostBuildingsTried && draft.Crews.FindAll(CanMove) is [_, ..] movable)
        {
            var harmed = BuildingHarm.By(ground, draft, mains);
            if (harmed.Count == 0)
            {
                return;
            }

            // One that is short whatever these crews take is not worth a metre of hose.
            FireDraw[] staying = [.. ground.Draws().Except(movable.Select(crew => ground.DrawOf(draft, crew)))];
            var withoutThem = ground.Forecast(mains, staying).After;
            var savable = harmed.Where(building => building.IsSupplied(withoutThem) && !tried.Contains(building));
            if (savable.FirstOrDefault() is not { } next)
            {
                return;
            }

            tried.Add(next);
            TryExchanging(movable, staying, spared: next);
        }
    }

    /// <summary>No crew that has had its order is moved.</summary>
    private bool CanMove(Crew crew) =>
        crew is { IsTaken: false, IsReduced: false }
        && !draft.Had(crew.Id)
        && Array.Exists(offers, offer => offer.Id == crew.Id && offer.Draw.IsCheckable);

    private void TryExchanging(List<Crew> movable, FireDraw[] staying, ProtectedBuilding spared)
    {
        var possible = Alternatives(movable);
        FireDraw[] draws = [.. possible.Select(offer => offer.Draw)];
        var networks = draws.Select(draw => draw.Mains!).Distinct().ToList();

        // Only sure hydrants will do, and no building is given up for another.
        var check = ground.CheckBeside(staying, draft.Policy).AtLowPressures;
        foreach (var mains in networks.Where(mains => mains.Buildings.Count > 0))
        {
            var lost = BuildingHarm.By(ground, draft, mains).Where(building => building != spared);
            var before = ground.Forecast(mains, ground.Draws(except: draft));
            check = new BuildingCheck(check, staying, before, [.. mains.Buildings.Except(lost)]);
        }

        var budget = Math.Min(draft.Policy.SearchBudget, MostSearchTrials);
        var choice = Selector.Choose(check, [], draws, movable.Count, budget, deadline);
        FireDraw[] exchanged = [.. staying, .. choice.Chosen];
        if (choice.Chosen.Count == movable.Count && networks.TrueForAll(mains => IsNoWorse(mains, staying, exchanged)))
        {
            Exchange(movable, possible, choice);
        }
    }

    /// <summary>Hydrants that take little more hose, and no relay pump, for want of which less would arrive.</summary>
    private List<Offer> Alternatives(List<Crew> movable)
    {
        var hoses = new HoseOrders(ground, draft);
        var farthestM = movable.Max(crew => crew.Candidate.RankM) + draft.Policy.BuildingDetourM;
        bool IsAlternative(Offer offer) =>
            offer.Draw.IsCheckable
            && offer.Candidate.RankM <= farthestM
            && !draft.Has(offer.Id)
            && !hoses.NeedsRelay(offer.Candidate, offer.Draw.FlowLpm);

        return [.. offers.Where(offer => movable.Exists(crew => crew.Id == offer.Id) || IsAlternative(offer))];
    }

    /// <summary>
    /// No crew that has a thin margin already loses any of it, no hydrant fails sooner, and no more junctions fall
    /// below zero.
    /// </summary>
    private bool IsNoWorse(Mains mains, FireDraw[] staying, FireDraw[] exchanged)
    {
        var (now, then) = (ground.Forecast(mains), ground.Forecast(mains, exchanged));
        bool KeepsMargin(FireDraw draw) =>
            mains.LowPressureM(draw.Node, then.PressureM(draw)) > draw.ThresholdM
            || then.PressureM(draw) >= now.PressureM(draw) - MainsUnderDraw.MarginM;

        bool FailsNoSooner(KeyValuePair<string, int> failure) =>
            now.FailureMinutes(ground.HoldMinutes).GetValueOrDefault(failure.Key, int.MaxValue) <= failure.Value;

        return then.AllHold
            && staying.Where(draw => draw.Mains == mains).All(KeepsMargin)
            && then.NewlyNegativeSince(mains.State).Count <= now.NewlyNegativeSince(mains.State).Count
            && then.FailureMinutes(ground.HoldMinutes).All(FailsNoSooner);
    }

    private void Exchange(List<Crew> movable, List<Offer> possible, Choice choice)
    {
        draft.Crews.RemoveAll(movable.Contains);
        foreach (var offer in possible.Where(offer => choice.Chosen.Contains(offer.Draw)))
        {
            draft.Assign(offer);
            draft.Refused.Remove(offer.Id);
        }

        foreach (var (id, refusal) in choice.Refused)
        {
            draft.Refused[id] = refusal;
        }
    }
}
