using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Devices;

/// <summary>
/// Water that leaves a junction as its pressure allows: flow = setting × (pressure ÷ span)^exponent.
/// It is an edge to the datum, so its "loss" is the head at which that flow would leave.
/// </summary>
/// <param name="floorM">The head at which nothing flows.</param>
internal abstract class Outlet(int node, double floorM, double spanM, double exponent, bool backflow) : Device
{
    /// <summary>Nearer than this to its law, an outlet follows the tangent.</summary>
    private const double NearM = 0.01;

    public int Node => node;

    /// <summary>
    /// The law has corners, where the flow stops or is full, and tangents would leap from one to the other for ever.
    /// So the gradient is that of the chord from the present flow to the one that the present head would give.
    /// </summary>
    public sealed override Loss Resist(Operation operation, Reading at, Loss friction)
    {
        var tangent = TangentAt(at.FlowM3s, operation.Setting);
        var gapM = at.HeadFromM - tangent.HeadM;
        if (Math.Abs(gapM) < NearM)
        {
            return tangent;
        }

        var chord = Math.Abs(gapM / (FlowAt(at.HeadFromM, operation.Setting) - at.FlowM3s));
        return tangent with { Gradient = Math.Clamp(chord, Losses.LeastGradient, Losses.ShutGradient) };
    }

    protected virtual Loss TangentAt(double flowM3s, double setting)
    {
        if (flowM3s <= 0 && !backflow)
        {
            return new(floorM + (Losses.ShutGradient * flowM3s), Losses.ShutGradient);
        }

        var share = Math.Max(Math.Abs(flowM3s) / setting, 1e-9);
        var perFlow = spanM * Math.Pow(share, (1 / exponent) - 1) / setting;
        return new(floorM + (perFlow * flowM3s), (perFlow / exponent) + Losses.LeastGradient);
    }

    protected virtual double FlowAt(double headM, double setting)
    {
        var pressureM = headM - floorM;
        return pressureM <= 0 && !backflow
            ? pressureM / Losses.ShutGradient
            : Math.CopySign(setting * Math.Pow(Math.Abs(pressureM) / spanM, exponent), pressureM);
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

    protected override Loss TangentAt(double flowM3s, double setting) =>
        flowM3s >= setting
            ? new(_requiredHeadM + (Losses.ShutGradient * (flowM3s - setting)), Losses.ShutGradient)
            : base.TangentAt(flowM3s, setting);

    protected override double FlowAt(double headM, double setting) =>
        headM >= _requiredHeadM
            ? setting + ((headM - _requiredHeadM) / Losses.ShutGradient)
            : base.FlowAt(headM, setting);
}
