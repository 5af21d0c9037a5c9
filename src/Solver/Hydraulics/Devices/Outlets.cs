using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Devices;

/// <summary>
/// Water that leaves a junction as its pressure allows: flow = setting × (pressure ÷ span)^exponent.
/// It is an edge to the datum, so its "loss" is the head at which that flow would leave.
/// </summary>
/// <param name="floorM">The head at which nothing flows.</param>
internal abstract class Outlet(int node, double floorM, double spanM, double exponent, bool backflow) : Device
{
    public int Node => node;

    public override Loss Resist(Operation operation, Reading at, Loss friction)
    {
        if (at.FlowM3s <= 0 && !backflow)
        {
            return new(floorM + (Losses.ShutGradient * at.FlowM3s), Losses.ShutGradient);
        }

        var share = Math.Max(Math.Abs(at.FlowM3s) / operation.Setting, 1e-9);
        var perFlow = spanM * Math.Pow(share, (1 / exponent) - 1) / operation.Setting;
        return new(floorM + (perFlow * at.FlowM3s), (perFlow / exponent) + Losses.LeastGradient);
    }
}

/// <summary>An emitter or a leak.</summary>
internal sealed class Orifice(int node, double elevationM, double flowAtOneMetre, double exponent, bool backflow)
    : Outlet(node, elevationM, 1, exponent, backflow)
{
    public Operation Initial => new(Mode.Open, flowAtOneMetre);
}

/// <summary>Pressure-driven consumption. Its setting is the full demand, which it never exceeds.</summary>
internal sealed class Consumption(int node, double elevationM, PressureDemand law)
    : Outlet(node, elevationM + law.MinimumM, law.RequiredM - law.MinimumM, law.Exponent, backflow: false)
{
    private readonly double _requiredHeadM = elevationM + law.RequiredM;

    public override bool NeedsRestraint => true;

    public override Loss Resist(Operation operation, Reading at, Loss friction) =>
        at.FlowM3s >= operation.Setting
            ? new(_requiredHeadM + (Losses.ShutGradient * (at.FlowM3s - operation.Setting)), Losses.ShutGradient)
            : base.Resist(operation, at, friction);

    /// <summary>Unchecked, the flow can leap from nothing to everything and back for ever.</summary>
    public override double Restrain(Operation operation, double before, double proposed) =>
        operation.IsShut
            ? proposed
            : Math.Clamp(proposed, before - (operation.Setting / 3), before + (operation.Setting / 3));
}
