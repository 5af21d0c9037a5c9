namespace HydrantDispatch.Solver.Selection;

/// <summary>Decides who must move when hydrants that were chosen safely no longer all hold.</summary>
public static class Triage
{
    /// <summary>
    /// The fewest of <paramref name="flowing"/> that must stop for the rest to be safe. One that has its pressure
    /// never stops for another's sake, and of those that fail, the earlier keep their place first.
    /// </summary>
    public static IEnumerable<FireDraw> GiveUp(Mains mains, FireDraw[] flowing, int searchBudget)
    {
        // Those that are cut off draw nothing, and must not drag the others down with them.
        var all = new JointCheck([]).Foresee(mains, flowing);
        FireDraw[] dry =
        [
            .. flowing.Where(fireDraw => all.After.Converged && all.After.PressureM(fireDraw.Node) is null),
        ];
        if (dry.Length > 0)
        {
            return dry.Concat(GiveUp(mains, [.. flowing.Except(dry)], searchBudget));
        }

        FireDraw[] failing = [.. flowing.Where(fireDraw => all.SafePressureM(fireDraw) is null)];
        return failing.Except(
            Selector
                .Choose(new JointCheck([.. flowing.Except(failing)]), [], failing, failing.Length, searchBudget)
                .Chosen
        );
    }
}
