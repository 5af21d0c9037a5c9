namespace HydrantDispatch.Solver.Selection;

/// <summary>Another check, which also refuses a candidate with which a protected building would be short.</summary>
/// <param name="others">What flows beside the chosen sources. It must leave the buildings unharmed.</param>
/// <param name="before">The network without any of the sources whose harm is judged.</param>
internal sealed class BuildingCheck(
    ISafetyCheck check,
    IReadOnlyList<FireDraw> others,
    PressureForecast before,
    IReadOnlyList<ProtectedBuilding> guarded
) : ISafetyCheck
{
    public IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
        IReadOnlyList<FireDraw> chosen,
        IReadOnlyList<FireDraw> candidates
    )
    {
        foreach (var (candidate, refusal) in check.TryEach(chosen, candidates))
        {
            var isOnMains = candidate.Mains == before.Mains;
            yield return (candidate, refusal ?? (isOnMains ? RefuseHarm([.. others, .. chosen, candidate]) : null));
        }
    }

    private Refusal? RefuseHarm(FireDraw[] flowing)
    {
        var (solver, state) = (before.Mains.Solver, before.Mains.State);
        solver.Begin(state);
        foreach (var draw in flowing.Where(draw => draw.Mains == before.Mains))
        {
            solver.Add(0, draw.Draw);
        }

        solver.Solve();
        foreach (var building in guarded)
        {
            var pressureM = building.PressureM(state, node => solver.PressureM(0, node));
            if (building.IsHarmed(building.PressureM(before.After), pressureM))
            {
                return new Refusal(RefusalReason.ProtectedBuilding) { Building = building.At(pressureM) };
            }
        }

        return null;
    }
}
