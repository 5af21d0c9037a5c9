using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Devices;

/// <summary>
/// A valve whose loss goes with the square of its flow: a throttle or positional valve, or any other held open.
/// </summary>
internal class Throttle(Network network, int link) : LinkDevice(network, link)
{
    protected Valve Valve { get; } = (Valve)network.Links[link];

    public override Loss Resist(Operation operation, Reading at, Loss friction) =>
        Losses.Quadratic(Losses.OfValve(Valve, operation), at.FlowM3s);

    protected double OpenLossM(Reading at) =>
        Losses.OfFittings(Valve.MinorLoss, Valve.DiameterM) * at.FlowM3s * at.FlowM3s;
}

/// <summary>Loses its setting, unless it would lose more wide open.</summary>
internal sealed class BreakerValve(Network network, int link) : Throttle(network, link)
{
    public override Loss Resist(Operation operation, Reading at, Loss friction) =>
        operation.Setting > OpenLossM(at)
            ? new(operation.Setting, Losses.LeastGradient)
            : base.Resist(operation, at, friction);
}

/// <summary>Loses what its curve says, in either direction.</summary>
internal sealed class CurveValve(Network network, int link, Curve curve) : LinkDevice(network, link)
{
    public override Loss Resist(Operation operation, Reading at, Loss friction)
    {
        var (head, slope) = curve.LineAt(Math.Abs(at.FlowM3s));
        slope = Math.Max(slope, 10 * Losses.LeastGradient);
        return new((at.FlowM3s < 0 ? -head : head) + (slope * at.FlowM3s), slope);
    }
}

/// <summary>Passes no more than its setting.</summary>
internal sealed class FlowValve(Network network, int link) : Throttle(network, link)
{
    public override bool ActsAlone => true;

    public override Loss Resist(Operation operation, Reading at, Loss friction) =>
        operation.Mode == Mode.Active
            ? Losses.Shut(at.FlowM3s - operation.Setting)
            : base.Resist(operation, at, friction);

    protected override Mode Respond(Operation operation, Reading at) =>
        operation.Mode switch
        {
            _ when !operation.HasSetting => operation.Mode,
            _ when RunsBackwards(at) => Mode.Open,
            Mode.Active => at.DropM < OpenLossM(at) ? Mode.Open : Mode.Active,
            _ => at.FlowM3s >= operation.Setting ? Mode.Active : Mode.Open,
        };
}

/// <summary>
/// A pressure-reducing or pressure-sustaining valve. While active it pins the head of one end, and passes
/// whatever that takes. The two are mirror images, so one set of rules serves both.
/// </summary>
internal sealed class PressureValve(Network network, int link) : Throttle(network, link)
{
    private readonly double _elevationM = network.Nodes[PinnedNode((Valve)network.Links[link])].ElevationM;

    public bool PinsDownstream => Valve.Kind == ValveKind.PressureReducing;

    /// <summary>A sustaining valve's outlet has a tie of its own, beside which this link must not count.</summary>
    private double ActiveGradient => PinsDownstream ? Losses.ShutGradient : 1e6 * Losses.ShutGradient;

    public static int PinnedNode(Valve valve) => valve.Kind == ValveKind.PressureReducing ? valve.To : valve.From;

    /// <summary>The nodes that a valve ties to its target while it is active.</summary>
    public static int[] TiedNodes(Valve valve) =>
        valve.Kind switch
        {
            ValveKind.PressureReducing => [valve.To],
            ValveKind.PressureSustaining => [valve.From, valve.To],
            _ => [],
        };

    public (int Pinned, int Other) RowsIn(Skeleton skeleton)
    {
        var edge = skeleton.Edges[Edge];
        return PinsDownstream ? (edge.To, edge.From) : (edge.From, edge.To);
    }

    public double TargetHeadM(Operation operation) => _elevationM + operation.Setting;

    public override Loss Resist(Operation operation, Reading at, Loss friction) =>
        operation.Mode == Mode.Active ? new(at.DropM, ActiveGradient) : base.Resist(operation, at, friction);

    /// <summary>
    /// The mode that the present heads and flow call for. Unlike other links', it is asked at every iteration.
    /// </summary>
    public Mode Regulate(Operation operation, Reading at)
    {
        // How far each end lies on the side of the target that makes the valve throttle.
        var target = TargetHeadM(operation);
        var (pinned, other) = PinsDownstream
            ? (at.HeadToM - target, at.HeadFromM - target)
            : (target - at.HeadFromM, target - at.HeadToM);
        return operation.Mode switch
        {
            _ when !operation.HasSetting || operation.Mode == Mode.Stalled => operation.Mode,
            Mode.Closed when other >= HeadMarginM && pinned < -HeadMarginM => Mode.Active,
            Mode.Closed => other < HeadMarginM && at.DropM > HeadMarginM ? Mode.Open : Mode.Closed,
            _ when at.FlowM3s < -FlowMarginM3s => Mode.Closed,
            Mode.Active => other - OpenLossM(at) < -HeadMarginM ? Mode.Open : Mode.Active,
            _ => pinned >= HeadMarginM ? Mode.Active : Mode.Open,
        };
    }
}
