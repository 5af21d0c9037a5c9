using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Rating;

/// <summary>
/// Whether each of many hydrants lasts when it flows alone. Running each through the time cannot be done eight at
/// once, so all are first tried in the worst states that such a run could meet.
/// <para>
/// While pumps and valves get the same orders as with no fire, a draw only lowers the tanks, none by more than the
/// water taken, and a lower tank raises no pressure. So a hydrant lasts if it holds with every tank that much below
/// its lowest. Any other gets a run of its own, and so do all where a draw could change an order.
/// </para>
/// </summary>
internal static class LoneEndurance
{
    private const long LongestStepS = 1200;

    /// <summary>With more steps than this, a run of its own is the cheaper way for every hydrant.</summary>
    private const int MostSteps = 12;

    /// <returns>For each hydrant, the minute in which it fails, or null.</returns>
    public static int?[] FailureMinutes(Mains mains, FireDraw[] hydrants, TimeSpan hold, CancellationToken cancellation)
    {
        var lasting = SureToLast(mains, hydrants, hold, cancellation).ToHashSet();
        return Array.ConvertAll(hydrants, hydrant =>
        {
            cancellation.ThrowIfCancellationRequested();
            return lasting.Contains(hydrant) ? null : Endurance.FailureMinuteAlone(mains, hydrant, hold);
        });
    }

    /// <summary>The hydrants that need no run of their own.</summary>
    public static FireDraw[] SureToLast(Mains mains, FireDraw[] hydrants, TimeSpan hold, CancellationToken cancellation)
    {
        var holdS = (long)hold.TotalSeconds;
        var steps = RunWithNoFire(mains, holdS);
        if (steps.Length > MostSteps || !steps.All(step => step.Converged))
        {
            return [];
        }

        var takenM3 = hydrants.Max(hydrant => hydrant.Draw.FlowM3s) * holdS;
        var tanks = new TankRanges(steps, takenM3);
        if (Triggers.DependOnDraw(mains.State.Model.Network, tanks))
        {
            return [];
        }

        var lasting = hydrants;
        foreach (var step in WithoutRepeats(steps))
        {
            var worst = new Mains(mains.Solver, tanks.AtLowest(step));
            lasting = Holding(worst, lasting, cancellation);
        }

        return lasting;
    }

    private static HydraulicState[] RunWithNoFire(Mains mains, long holdS)
    {
        var run = mains.Solver.RunOn(mains.State, [], holdS, LongestStepS);
        return [.. run.Select(_ => mains.Solver.Capture()).Take(MostSteps + 1)];
    }

    /// <summary>Leaves out each step that differs from the one before only in its tanks' levels.</summary>
    private static IEnumerable<HydraulicState> WithoutRepeats(HydraulicState[] steps)
    {
        var timing = steps[0].Model.Network.Timing;

        bool Repeats(HydraulicState step, HydraulicState before) =>
            timing.PeriodAt(step.TimeS) == timing.PeriodAt(before.TimeS)
            && step.Operations.SequenceEqual(before.Operations);

        return steps.Where((step, index) => index == 0 || !Repeats(step, steps[index - 1]));
    }

    private static FireDraw[] Holding(Mains mains, FireDraw[] hydrants, CancellationToken cancellation)
    {
        var draws = Array.ConvertAll(hydrants, hydrant => hydrant.Draw);
        var pressures = Capacity.PressuresAlone(mains, draws, cancellation);
        return [.. hydrants.Where((hydrant, index) => pressures[index] > hydrant.FloorM)];
    }
}
