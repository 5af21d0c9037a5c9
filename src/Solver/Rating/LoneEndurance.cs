using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Rating;

/// <summary>
/// Whether each of many hydrants lasts when it flows alone. Running each through the time cannot be done eight at once,
/// so the time is run once with no fire, and every hydrant is tried at each of its steps. The draw's own effect is to
/// lower tanks, and no head falls by more than a tank does. Only a hydrant within that of failing gets a run of its own.
/// </summary>
internal static class LoneEndurance
{
    /// <summary>With more steps than this, a run of its own is the cheaper way for every hydrant.</summary>
    private const int MostSteps = 12;

    /// <returns>For each hydrant, the minute in which it fails, or null.</returns>
    public static int?[] FailureMinutes(Mains mains, FireDraw[] hydrants, TimeSpan hold, CancellationToken cancellation)
    {
        var seconds = (long)hold.TotalSeconds;
        HydraulicState[] steps =
        [
            .. mains
                .Solver.RunOn(mains.State, 0, [], seconds, seconds)
                .Select(_ => mains.Solver.Capture())
                .Take(MostSteps + 1),
        ];
        var takenM3 = hydrants.Max(hydrant => hydrant.Draw.FlowM3s) * seconds;
        var marginM =
            steps.Length > MostSteps ? double.PositiveInfinity : steps.Max(step => DeepestFallM(step, takenM3));

        FireDraw[] ample = double.IsFinite(marginM) ? hydrants : [];
        foreach (var step in steps)
        {
            var pressures = Capacity.PressuresAlone(
                new Mains(mains.Solver, step),
                Array.ConvertAll(ample, hydrant => hydrant.Draw),
                cancellation
            );
            ample =
            [
                .. ample.Where(
                    (hydrant, index) => pressures[index] > hydrant.ThresholdM + marginM + MainsUnderDraw.MarginM
                ),
            ];
        }

        var lasting = ample.ToHashSet();
        return Array.ConvertAll(hydrants, hydrant =>
        {
            cancellation.ThrowIfCancellationRequested();
            return lasting.Contains(hydrant) ? null : Endurance.FirstFailure(mains, [hydrant], [], hold)?.Minute;
        });
    }

    /// <summary>How far any tank would fall if it gave the whole volume; infinite where one could not give it.</summary>
    private static double DeepestFallM(HydraulicState state, double volumeM3)
    {
        var skeleton = state.Model.Skeleton;
        return skeleton
            .NodeOf[(skeleton.Datum + 1)..]
            .Zip(state.TankVolumes)
            .Max(source =>
                state.Model.Network.Nodes[source.First] switch
                {
                    Tank tank when source.Second - volumeM3 <= tank.VolumeAt(tank.MinLevelM) => double.PositiveInfinity,
                    Tank tank => tank.LevelAt(source.Second) - tank.LevelAt(source.Second - volumeM3),
                    _ => 0,
                }
            );
    }
}
