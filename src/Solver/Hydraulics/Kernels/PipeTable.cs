using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Kernels;

/// <summary>
/// The constants of each slot's pipe, in rows of eight slots so that one vector load takes a constant of all eight.
/// </summary>
internal sealed class PipeTable
{
    // Offsets from a slot's first constant. Only Darcy-Weisbach has the last four.
    public const int Resistance = 0;
    public const int MinorLoss = 8;
    public const int LaminarFlow = 16;
    public const int Roughness = 24;
    public const int TransitionSquare = 32;
    public const int TransitionCube = 40;

    public PipeTable(Network network, int[] slotLinks)
    {
        Formula = network.Physics.Friction;
        Stride = Formula == FrictionFormula.DarcyWeisbach ? 6 : 2;
        Constants = new AlignedBuffer(slotLinks.Length * Stride);
        for (var slot = 0; slot < slotLinks.Length; slot++)
        {
            var (link, at) = (slotLinks[slot] < 0 ? null : network.Links[slotLinks[slot]], OffsetOf(slot));
            var pipe = link as Pipe;
            Constants[at + Resistance] = pipe is null ? 0 : ResistanceOf(pipe);
            Constants[at + MinorLoss] =
                link is Valve valve ? Losses.OfValve(valve, valve.Initial)
                : pipe is null ? 0
                : Losses.OfFittings(pipe.MinorLoss, pipe.DiameterM);
            if (Formula == FrictionFormula.DarcyWeisbach)
            {
                var (diameter, relative) = pipe is null ? (1, 0) : (pipe.DiameterM, pipe.Roughness / pipe.DiameterM);
                Constants[at + LaminarFlow] =
                    DarcyWeisbach.LaminarReynolds * network.Physics.ViscosityM2s * Math.PI * diameter / 4;
                Constants[at + Roughness] = relative / 3.7;
                (Constants[at + TransitionSquare], Constants[at + TransitionCube]) = DarcyWeisbach.Transition(relative);
            }
        }
    }

    public FrictionFormula Formula { get; }

    /// <summary>Constants per slot.</summary>
    public int Stride { get; }

    public AlignedBuffer Constants { get; }

    public int OffsetOf(int slot) => ((slot & ~7) * Stride) + (slot & 7);

    private double ResistanceOf(Pipe pipe)
    {
        var feet = pipe.DiameterM / UsUnits.Foot;
        return pipe.LengthM
            * Formula switch
            {
                FrictionFormula.HazenWilliams => 4.727
                    / Math.Pow(pipe.Roughness * UsUnits.CubicFoot, HazenWilliams.Exponent)
                    / Math.Pow(feet, 4.871),
                FrictionFormula.DarcyWeisbach => 1 / (2 * UsUnits.Gravity * pipe.DiameterM * pipe.AreaM2 * pipe.AreaM2),
                _ => Math.Pow(pipe.Roughness / (1.49 * pipe.AreaM2 * UsUnits.Foot), 2) / Math.Pow(feet / 4, 1.333),
            };
    }
}
