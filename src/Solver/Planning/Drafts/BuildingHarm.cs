using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Drafts;

/// <summary>Which protected buildings a plan leaves short, with every incident's hydrants open.</summary>
internal static class BuildingHarm
{
    /// <returns>The one that is furthest from what it needs first.</returns>
    public static List<ProtectedBuilding> By(Fireground ground, PlanDraft draft, Mains mains)
    {
        var after = ground.Forecast(mains).After;
        if (!after.Converged)
        {
            return [];
        }

        // The solve without this plan is made only where the fires together have harmed some building.
        var byAllFires = mains.Buildings.Where(one => one.IsHarmed(one.PressureM(mains.State), one.PressureM(after)));
        var harmed = byAllFires.ToList();
        if (harmed.Count > 0)
        {
            var before = ground.Forecast(mains, ground.Draws(except: draft)).After;
            harmed.RemoveAll(one => !one.IsHarmed(one.PressureM(before), one.PressureM(after)));
        }

        return [.. harmed.OrderBy(one => (one.PressureM(after) ?? 0) - one.RequiredHeadM)];
    }
}
