using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Supply;

/// <summary>
/// How much of its usual water each tank has, from 0 to 1. A model starts every day afresh, and few end a day as they
/// began it. Carrying shares over that seam keeps an emptied tank empty, and lets no other drift away from the model.
/// </summary>
internal sealed class TankShares(double[] shares)
{
    /// <summary>Of less usual water than this, a share says nothing.</summary>
    private const double LeastUsualM3 = 0.1;

    public static TankShares Full(HydraulicModel model) => new([.. model.Tanks.Select(_ => 1.0)]);

    /// <summary>
    /// The shares that a disturbed state has of the usual one at the same moment. Where it cannot tell, these stand.
    /// </summary>
    public TankShares Updated(HydraulicState disturbed, HydraulicState usual)
    {
        var updated = (double[])shares.Clone();
        foreach (var (index, (tank, _, source)) in usual.Model.Tanks.Index())
        {
            var deadM3 = tank.VolumeAt(tank.MinLevelM);
            var usualM3 = usual.TankVolumes[source] - deadM3;
            if (usualM3 > LeastUsualM3 && disturbed.Converged)
            {
                updated[index] = Math.Clamp((disturbed.TankVolumes[source] - deadM3) / usualM3, 0, 1);
            }
        }

        return new TankShares(updated);
    }

    /// <summary>The volumes of a usual state, cut down to these shares.</summary>
    public double[] Of(HydraulicState usual)
    {
        var volumes = (double[])usual.TankVolumes.Clone();
        foreach (var (index, (tank, _, source)) in usual.Model.Tanks.Index())
        {
            volumes[source] = double.Lerp(tank.VolumeAt(tank.MinLevelM), volumes[source], shares[index]);
        }

        return volumes;
    }
}
