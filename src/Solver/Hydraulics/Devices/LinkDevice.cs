using System.Runtime.CompilerServices;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Devices;

/// <summary>The heads at which the node at a link's end is empty and full. Only a tank ever is.</summary>
internal readonly record struct Brim(double EmptyM, double FullM)
{
    public static Brim Of(Node node)
    {
        if (node is not Tank tank)
        {
            return new(double.NegativeInfinity, double.PositiveInfinity);
        }

        var fullM = tank.CanOverflow ? double.PositiveInfinity : tank.ElevationM + tank.MaxLevelM;
        return new(tank.ElevationM + tank.MinLevelM, fullM);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Refuses(double inflowM3s, double headM) =>
        (inflowM3s > 0 && headM >= FullM) || (inflowM3s < 0 && headM <= EmptyM);
}

/// <summary>A link that can shut: by a control, at a full or empty tank, or by its own nature.</summary>
internal abstract class LinkDevice(Network network, int link) : Device
{
    // A status changes only beyond these margins, which are EPANET's.
    public const double HeadMarginM = 0.0005 * UsUnits.Foot;
    protected const double FlowMarginM3s = 0.0001 * UsUnits.CubicFoot;

    private readonly Brim _from = Brim.Of(network.Nodes[network.Links[link].From]);
    private readonly Brim _to = Brim.Of(network.Nodes[network.Links[link].To]);

    public int Link => link;

    /// <summary>Whether the water can change its mode, rather than only a control.</summary>
    public virtual bool ActsAlone => double.IsFinite(_from.EmptyM) || double.IsFinite(_to.EmptyM);

    /// <summary>The mode that the present heads and flow call for.</summary>
    public Mode Review(Operation operation, Reading at)
    {
        // A stalled link is tried afresh each time.
        var unstalled = operation.Mode == Mode.Stalled ? operation with { Mode = Mode.Open } : operation;
        var mode = Respond(unstalled, at);
        var tankRefuses = _from.Refuses(-at.FlowM3s, at.HeadFromM) || _to.Refuses(at.FlowM3s, at.HeadToM);
        return mode >= Mode.Open && tankRefuses ? Mode.Stalled : mode;
    }

    protected static bool RunsBackwards(Reading at) => at.DropM < -HeadMarginM || at.FlowM3s < -FlowMarginM3s;

    protected virtual Mode Respond(Operation operation, Reading at) => operation.Mode;
}

/// <summary>A pipe that is open or shut.</summary>
internal class GatedPipe(Network network, int link) : LinkDevice(network, link)
{
    public override Loss Resist(Operation operation, Reading at, Loss friction) => friction;
}

internal sealed class CheckValve(Network network, int link) : GatedPipe(network, link)
{
    public override bool ActsAlone => true;

    protected override Mode Respond(Operation operation, Reading at)
    {
        if (RunsBackwards(at))
        {
            return Mode.Closed;
        }

        return at.DropM > HeadMarginM ? Mode.Open : operation.Mode;
    }
}
