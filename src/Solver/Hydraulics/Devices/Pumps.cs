using System.Runtime.CompilerServices;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Devices;

/// <summary>A pump on a head curve, scaled to its speed by the affinity laws. It stalls where it cannot lift.</summary>
internal sealed class CurvePump(Network network, int link, PumpCurve curve) : LinkDevice(network, link)
{
    public override bool ActsAlone => true;

    public override Loss Resist(Operation operation, Reading at, Loss friction)
    {
        var speed = operation.Setting;
        var size = Math.Abs(at.FlowM3s) / speed;
        if (curve is PumpCurve.PowerLaw law)
        {
            var perFlow = speed * law.Coefficient * Math.Pow(Math.Max(size, 1e-12), law.Exponent - 1);
            return new(
                (perFlow * at.FlowM3s) - (speed * speed * law.ShutoffHeadM),
                (law.Exponent * perFlow) + Losses.LeastGradient
            );
        }

        var (head, slope) = ((PumpCurve.Tabulated)curve).Points.LineAt(size);
        return new(-speed * ((speed * head) + (slope * at.FlowM3s)), -speed * slope);
    }

    protected override Mode Respond(Operation operation, Reading at)
    {
        if (operation.IsShut)
        {
            return operation.Mode;
        }

        var highestLiftM = operation.Setting * operation.Setting * curve.ShutoffHeadM;
        return -at.DropM > highestLiftM + HeadMarginM ? Mode.Stalled : Mode.Open;
    }
}

/// <summary>
/// A pump known only by its power. Its head is endless at zero flow, so it stalls when the flow dies away.
/// </summary>
internal sealed class PowerPump(Network network, int link, double liftM4s) : LinkDevice(network, link)
{
    private const double LeastFlowM3s = 1e-6 * UsUnits.CubicFoot;

    public override bool ActsAlone => true;

    public override Loss Resist(Operation operation, Reading at, Loss friction) =>
        IsRunning(operation, at.FlowM3s)
            ? new(-Lift(operation) / at.FlowM3s, (Lift(operation) / (at.FlowM3s * at.FlowM3s)) + Losses.LeastGradient)
            : Losses.Shut(at.FlowM3s);

    /// <summary>Holds back a step that would stop a running pump, since it could not start again.</summary>
    /// <param name="leastShare">The share of its flow under which it counts as stopped.</param>
    public double Restrain(Operation operation, double before, double proposed, double leastShare) =>
        proposed < leastShare * before && IsRunning(operation, before) ? before / 2 : proposed;

    protected override Mode Respond(Operation operation, Reading at)
    {
        if (operation.IsShut)
        {
            return operation.Mode;
        }

        return at.FlowM3s < LeastFlowM3s ? Mode.Stalled : Mode.Open;
    }

    private double Lift(Operation operation) => liftM4s * operation.Setting * operation.Setting * operation.Setting;

    /// <summary>At a trickle the curve is steeper than a shut link's, and the pump counts as one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsRunning(Operation operation, double flowM3s) =>
        !operation.IsShut && flowM3s > 0 && Lift(operation) < Losses.ShutGradient * flowM3s * flowM3s;
}
