using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Allocation;

/// <summary>
/// Crews that are on their sources are never moved. Where the mains cannot bear even them alone, they are told what
/// flows are safe.
/// </summary>
internal static class TakenSources
{
    public static void MakeSafe(Fireground ground, Mains mains)
    {
        var all = ground.Forecast(mains);
        if (Array.TrueForAll(all.Draws, draw => draw.TakenBy is null || all.Holds(draw)))
        {
            return;
        }

        // Those whose own hydrant is too weak for the least flow. Nobody else goes under it.
        HashSet<Crew> weak = [];
        while (!TryRationing(ground, mains, weak)) { }
    }

    /// <returns>False where one more crew had to be found weak, or beyond help, first.</returns>
    private static bool TryRationing(Fireground ground, Mains mains, HashSet<Crew> weak)
    {
        Ration RationOf(Drawing one)
        {
            var policy = one.Draft.Policy;
            var steps = weak.Contains(one.Crew) ? policy.AnyFlows : policy.UsefulFlows;
            var canBeTold = one.Crew.Trouble is null && !one.Draft.IsUnreported;
            return canBeTold ? new Ration(one.Draw, steps) : Ration.Fixed(one.Draw);
        }

        var taken = ground.CrewsOn(mains).FindAll(one => one.Crew.IsTaken);
        var rations = taken.ConvertAll(RationOf);
        var atLeast = new PressureForecast(mains, [.. rations.Select(ration => ration.Least)]);
        if (atLeast.WorstFailing() is not { } failing)
        {
            foreach (var (one, draw) in taken.Zip(Rationing.Apply(mains, rations) ?? atLeast.Draws))
            {
                one.Crew.FlowLpm = draw.FlowLpm;
            }

            return true;
        }

        var crew = taken[Array.IndexOf(atLeast.Draws, failing)].Crew;
        if (atLeast.IsDry(failing))
        {
            crew.Trouble = Trouble.Dry;
        }
        else if (!weak.Add(crew))
        {
            crew.Trouble = Trouble.NoPressure;
        }

        return false;
    }
}
