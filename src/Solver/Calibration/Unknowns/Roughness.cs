using HydrantDispatch.Solver.Hydraulics.Kernels;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Calibration.Unknowns;

/// <summary>Turns a change in a pipe's friction into the roughness that the model's formula wants for it.</summary>
internal static class Roughness
{
    /// <summary>The velocity at which Darcy-Weisbach's friction is matched: that of a main feeding a fire.</summary>
    private const double VelocityMs = 1;

    /// <summary>The roughness at which the pipe loses <paramref name="factor"/> times as much head.</summary>
    public static double Scaled(Pipe pipe, double factor, Physics physics) =>
        factor.Equals(1)
            ? pipe.Roughness
            : physics.Friction switch
            {
                FrictionFormula.HazenWilliams => Coefficient(pipe, factor),
                FrictionFormula.DarcyWeisbach => Height(pipe, factor, physics.ViscosityM2s),
                _ => pipe.Roughness * Math.Sqrt(factor),
            };

    /// <summary>
    /// No real main is much smoother than C = 160, and to credit one with it would flatter its hydrants.
    /// </summary>
    private static double Coefficient(Pipe pipe, double factor)
    {
        var smoothest = Math.Max(160, 1.15 * pipe.Roughness);
        return Math.Min(pipe.Roughness * Math.Pow(factor, -1 / HazenWilliams.Exponent), smoothest);
    }

    /// <summary>
    /// Swamee and Jain's friction factor is 0.25 / log²(height / 3.7 D + viscous), solved here for the height.
    /// EPANET refuses a height of zero.
    /// </summary>
    private static double Height(Pipe pipe, double factor, double viscosityM2s)
    {
        var viscous = 5.74 / Math.Pow(VelocityMs * pipe.DiameterM / viscosityM2s, 0.9);
        var given = (pipe.Roughness / (3.7 * pipe.DiameterM)) + viscous;
        var wanted = Math.Pow(given, 1 / Math.Sqrt(factor));
        var heightM = 3.7 * pipe.DiameterM * (wanted - viscous);
        var smoothestM = Math.Min(pipe.Roughness, 1e-6);
        return Math.Clamp(heightM, smoothestM, Math.Max(pipe.DiameterM / 2, pipe.Roughness));
    }
}
