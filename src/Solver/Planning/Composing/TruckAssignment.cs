using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Solver.Streets;

namespace HydrantDispatch.Solver.Planning.Composing;

/// <summary>
/// Which truck goes to which source. A crew that keeps its source keeps its truck. The other trucks go to the best
/// kinds of source first, for the least total drive, and those with no useful position go last.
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
        var open = crews.FindAll(crew => !truckOf.ContainsKey(crew));
        var waiting = draft.Report.Trucks.Where(truck => !truckOf.ContainsValue(truck.TruckId)).ToList();
        waiting = [.. waiting.Except(Relaying(draft, waiting).Take(waiting.Count - open.Count))];

        var located = Located(draft, waiting);
        var drivesM = DrivesM(draft, located, open.ConvertAll(crew => crew.Source.Location));
        var penaltiesM = open.ConvertAll(crew => (int)kindOf(crew) * StepInPreferenceM);
        double Cost(int truck, int source) => drivesM[truck][source] + penaltiesM[source];

        var matches = TruckMatching.Match(located.Count, open.Count, Cost);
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

    /// <summary>Those that have a useful position.</summary>
    public static List<Truck> Located(PlanDraft draft, List<Truck> trucks) =>
        trucks.FindAll(truck => truck.Location?.MetresTo(draft.Report.Location) <= FarthestM);

    /// <returns>By truck and then by place.</returns>
    public static double[][] DrivesM(PlanDraft draft, List<Truck> located, List<GeoPoint> places)
    {
        var hasChoice = located.Count * places.Count > 1;
        var streets = hasChoice ? draft.Ranking.Streets : null;
        return Drives.Measure(streets, located.ConvertAll(truck => truck.Location!), places);
    }

    /// <summary>Those that pump in a lay which is still in use. They are the last to be taken for a source.</summary>
    private static IEnumerable<Truck> Relaying(PlanDraft draft, List<Truck> trucks)
    {
        var relays = draft.Crews.SelectMany(crew => draft.LaidBefore(crew)?.Relays ?? []);
        return trucks.IntersectBy(relays.Select(relay => relay.TruckId), truck => truck.TruckId);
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
