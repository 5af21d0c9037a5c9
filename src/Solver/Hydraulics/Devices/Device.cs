using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Devices;

/// <summary>The flow through a device and the heads at its ends, in the present iteration.</summary>
internal readonly record struct Reading(double FlowM3s, double HeadFromM, double HeadToM)
{
    public double DropM => HeadFromM - HeadToM;
}

/// <summary>
/// An edge that is more than friction. Devices are immutable; what changes is their <see cref="Operation"/>.
/// </summary>
internal abstract class Device
{
    public int Edge { get; init; }

    /// <summary>The loss of a device that is not shut, given that of the pipe or the open valve in its place.</summary>
    public abstract Loss Resist(Operation operation, Reading at, Loss friction);
}
