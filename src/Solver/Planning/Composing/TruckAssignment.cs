using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Composing;

/// <summary>
/// Which truck goes to which source. A crew that keeps its source keeps its truck. The other trucks go to the best
/// kinds of source first, for the least total distance, and those with no useful position go last.
/// </summary>
internal static class TruckAssignment
{
    /// <summary>
    /// A truck that seems farther off than this has no fix, or has its latitude and longitude swapped.
    /// </summary>
    private const double FarthestM = 200_000;

    /// <summary>
    /// More than any difference in distance, so that no better kind of source is left without a truck.
    /// </summary>
    private const double StepInPreferenceM = 10 * FarthestM;

    /// <param name="crews">The draft's, nearest first.</param>
    /// <returns>The truck of each crew that has one.</returns>
    public static Dictionary<Crew, string> Make(PlanDraft draft, List<Crew> crews, Func<Crew, Preference> kindOf)
    {
        var truckOf = Staying(draft, crews);
        var waiting = draft.Report.Trucks.Where(truck => !truckOf.ContainsValue(truck.TruckId)).ToList();
        var located = waiting.FindAll(truck => truck.Location?.MetresTo(draft.Report.Location) <= FarthestM);

        double Cost(Truck truck, Crew crew) =>
            truck.Location!.MetresTo(crew.Source.Location) + ((int)kindOf(crew) * StepInPreferenceM);

        var open = crews.FindAll(crew => !truckOf.ContainsKey(crew));
        var costs = located.ConvertAll(truck => open.ConvertAll(crew => Cost(truck, crew)));
        var matches = TruckMatching.Match(located.Count, open.Count, (truck, source) => costs[truck][source]);
        foreach (var (truck, match) in located.Zip(matches))
        {
            if (match is { } source)
            {
                truckOf[open[source]] = truck.TruckId;
            }
        }

        var left = open.Where(crew => !truckOf.ContainsKey(crew)).OrderBy(kindOf).ToList();
        foreach (var (truck, crew) in waiting.Except(located).Zip(left))
        {
            truckOf[crew] = truck.TruckId;
        }

        return truckOf;
    }

    /// <summary>A source that was withdrawn and given again in one decision goes back to its truck.</summary>
    private static Dictionary<Crew, string> Staying(PlanDraft draft, List<Crew> crews)
    {
        Dictionary<Crew, string> truckOf = [];
        foreach (var crew in crews)
        {
            var former = draft.FormerOrders.Find(former => former.Candidate?.Id == crew.Id);
            if ((crew.TruckId ?? former?.Order.TruckId) is { } truckId)
            {
                truckOf[crew] = truckId;
            }
        }

        return truckOf;
    }
}
