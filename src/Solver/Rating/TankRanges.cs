using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Rating;

/// <summary>The heads between which each tank stays while a given volume is drawn, wherever that is.</summary>
internal sealed class TankRanges
{
    private readonly Dictionary<int, TankRange> _byNode = [];

    /// <param name="steps">The same time, run with no draw.</param>
    /// <param name="mayFill">The steps leave out water that pumps may deliver, and so set no upper limit.</param>
    public TankRanges(HydraulicState[] steps, double takenM3, bool mayFill = false)
    {
        var model = steps[0].Model;
        var firstSourceRow = model.Skeleton.Datum + 1;
        foreach (var (source, node) in model.Skeleton.NodeOf[firstSourceRow..].Index())
        {
            if (model.Network.Nodes[node] is not Tank tank)
            {
                continue;
            }

            // A draw raises no tank. The same room is left above, because other steps give slightly other levels.
            var roomM3 = tank.HasCredibleVolume ? takenM3 : 0;
            var leastM3 = steps.Min(step => step.TankVolumes[source]) - roomM3;
            var mostM3 = steps.Max(step => step.TankVolumes[source]) + roomM3;
            var lowestLevelM = Math.Max(tank.LevelAt(leastM3), tank.MinLevelM);
            _byNode[node] = new TankRange(
                source,
                LeastM3: tank.VolumeAt(lowestLevelM),
                LowestHeadM: tank.ElevationM + lowestLevelM,
                HighestHeadM: mayFill ? double.PositiveInfinity : tank.ElevationM + tank.LevelAt(mostM3)
            );
        }
    }

    public bool MayBeBelow(int tank, double headM) => _byNode[tank].LowestHeadM <= headM;

    public bool MayBeAbove(int tank, double headM) => _byNode[tank].HighestHeadM >= headM;

    /// <summary>The same demands and orders, with every tank at the bottom of its range.</summary>
    /// <param name="model">The state's own, or one numbered alike that differs only in its pumps' orders.</param>
    public HydraulicState AtLowest(HydraulicModel model, HydraulicState state)
    {
        var work = new Workspace(model, 1);
        work.Load(state);
        double[] volumes = [.. state.TankVolumes];
        foreach (var (node, range) in _byNode)
        {
            work.Head[model.Skeleton.RowOf[node]] = range.LowestHeadM;
            volumes[range.Source] = range.LeastM3;
        }

        GradientMethod.Solve(work, 1, GradientMethod.StateToleranceM);
        return new HydraulicState(work, state.TimeS, volumes);
    }

    private sealed record TankRange(int Source, double LeastM3, double LowestHeadM, double HighestHeadM);
}
