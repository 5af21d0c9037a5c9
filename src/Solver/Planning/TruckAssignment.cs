using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning;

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

    /// <param name="sources">The draft's, nearest first.</param>
    /// <returns>The truck at each source that has one.</returns>
    public static Dictionary<string, string> Make(PlanDraft draft, IReadOnlyList<Offer> sources)
    {
        var staying = draft.FormerOrders.Where(former =>
            former.Order.TruckId is not null && draft.Has(former.Candidate?.Id)
        );
        var truckAt = staying.ToDictionary(former => former.Candidate!.Id, former => former.Order.TruckId!);
        var waiting = draft.Report.Trucks.Where(truck => !truckAt.ContainsValue(truck.TruckId)).ToList();
        var located = waiting.FindAll(truck => truck.Location?.MetresTo(draft.Report.Location) <= FarthestM);

        var open = sources.Where(source => !truckAt.ContainsKey(source.Id)).ToList();
        var costs = located.ConvertAll(truck => open.ConvertAll(source => Cost(truck, source)));
        var matches = TruckMatching.Match(located.Count, open.Count, (truck, source) => costs[truck][source]);
        foreach (var (truck, match) in located.Zip(matches))
        {
            if (match is { } source)
            {
                truckAt[open[source].Id] = truck.TruckId;
            }
        }

        var left = open.Where(source => !truckAt.ContainsKey(source.Id)).OrderBy(source => source.Preference).ToList();
        foreach (var (truck, source) in waiting.Except(located).Zip(left))
        {
            truckAt[source.Id] = truck.TruckId;
        }

        return truckAt;
    }

    private static double Cost(Truck truck, Offer source) =>
        truck.Location!.MetresTo(source.Candidate.Source.Location) + ((int)source.Preference * StepInPreferenceM);
}
