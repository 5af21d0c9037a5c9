using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Rating;

/// <summary>
/// States of a network that give no hydrant more pressure than it has at any moment of flowing alone.
/// <para>
/// While pumps and valves get the same orders as with no fire, a draw only lowers the tanks, none by more than the
/// water taken, and a lower tank raises no pressure. So the steps of a run with no fire will do, with every tank that
/// much below its lowest. Where the draw could change the orders of <see cref="LevelPumps"/>, that run is made with
/// those pumps at their worst. Where it could change any other order, there are no such states.
/// </para>
/// </summary>
internal static class WorstStates
{
    private const long LongestStepS = 1200;

    /// <summary>Tanks that take turns at being full can make a step of every few seconds.</summary>
    private const int MostSteps = 100;

    /// <summary>With more states than this, a run of its own is the cheaper way for every hydrant.</summary>
    private const int MostStates = 12;

    /// <summary>They take runs of the whole network, and are the same for all its hydrants.</summary>
    private static readonly ConditionalWeakTable<
        HydraulicState,
        ConcurrentDictionary<(double FlowLpm, TimeSpan Hold), HydraulicState[]?>
    > Known = [];

    /// <summary>Null where there are none.</summary>
    public static HydraulicState[]? Of(HydraulicState start, double flowLpm, TimeSpan hold) =>
        Known.GetOrCreateValue(start).GetOrAdd((flowLpm, hold), _ => Find(start, flowLpm, (long)hold.TotalSeconds));

    private static HydraulicState[]? Find(HydraulicState start, double flowLpm, long holdS)
    {
        if (Run(start, [], holdS) is not { } usual)
        {
            return null;
        }

        var takenM3 = flowLpm / Draw.LpmPerM3s * holdS;
        var tanks = new TankRanges(usual, takenM3);
        if (!Triggers.DependOnDraw(start.Model.Network, tanks))
        {
            return AtLowest(start.Model, usual, tanks);
        }

        var pumps = new LevelPumps(start, flowLpm);
        if (!pumps.Any || Run(pumps.AtWorst(), pumps.Suctions, holdS) is not { } starved)
        {
            return null;
        }

        tanks = new TankRanges(starved, takenM3, mayFill: true);
        var worst = Triggers.DependOnDraw(starved[0].Model.Network, tanks)
            ? null
            : AtLowest(start.Model, starved, tanks);
        return worst is not null && pumps.AlwaysLift(usual, worst) ? worst : null;
    }

    /// <summary>Null where a step does not converge, or there are too many.</summary>
    private static HydraulicState[]? Run(HydraulicState start, Draw[] draws, long holdS)
    {
        var solver = new WhatIfSolver(start.Model);
        var run = solver.RunOn(start, draws, holdS, LongestStepS);
        HydraulicState[] steps = [.. run.Select(_ => solver.Capture()).Take(MostSteps + 1)];
        return steps.Length <= MostSteps && steps.All(step => step.Converged) ? steps : null;
    }

    private static HydraulicState[]? AtLowest(HydraulicModel model, HydraulicState[] steps, TankRanges tanks)
    {
        var timing = model.Network.Timing;
        bool DiffersOnlyInLevels(HydraulicState step, HydraulicState before) =>
            timing.PeriodAt(step.TimeS) == timing.PeriodAt(before.TimeS)
            && step.Operations.SequenceEqual(before.Operations);

        var distinct = steps
            .Where((step, index) => index == 0 || !DiffersOnlyInLevels(step, steps[index - 1]))
            .ToList();
        return distinct.Count <= MostStates ? [.. distinct.Select(step => tanks.AtLowest(model, step))] : null;
    }
}
