using HydrantDispatch.Solver.Hydraulics.Topology;

namespace HydrantDispatch.Solver.Hydraulics.Sensitivity;

/// <summary>How a restriction in one link would lower one gauge. Negative metres raise it.</summary>
/// <param name="PerResistanceM">Metres for each m/(m³/s)² of a resistance too small to turn water aside.</param>
/// <param name="IfShutM">Infinite where the water has no other way.</param>
internal readonly record struct Exposure(int Link, double PerResistanceM, double IfShutM)
{
    /// <summary>A blend that is right for a small resistance, and for an endless one.</summary>
    public double LossM(double resistance) => 1 / ((1 / (PerResistanceM * resistance)) + (1 / IfShutM));
}

/// <summary>
/// What shutting any link would do, estimated with no solve. Its water has to go round the rest of its loop,
/// whose resistance is worked out once. The estimate is exact for a draw fed through two mains whose losses go
/// with the square of flow. Immutable.
/// </summary>
internal sealed class Detours
{
    /// <summary>The flow at which pipes are compared: one pumper's.</summary>
    private const double DivertedM3s = 1000 / Draw.LpmPerM3s;

    /// <summary>In s/m². A way round that is stiffer than this leads through something shut.</summary>
    private const double NoWayRound = Losses.ShutGradient / 1000;

    /// <summary>By link: the metres lost round its loop for each (m³/s)².</summary>
    private readonly double[] _loopResistance;

    public Detours(HydraulicState state, CancellationToken cancellation)
    {
        var (network, skeleton) = (state.Model.Network, state.Model.Skeleton);
        var linear = new Linearisation(network);
        linear.About(state, DivertedM3s);

        // Links in series share their loop, and dead ends have none.
        var byEdge = new double[skeleton.Edges.Length];
        Array.Fill(byEdge, double.PositiveInfinity);
        for (var edge = 0; edge < skeleton.FirstOutlet; edge++)
        {
            cancellation.ThrowIfCancellationRequested();
            byEdge[edge] = ResistanceRound(skeleton.LastLinkOf(edge), linear, network.Links.Length);
        }

        _loopResistance = Array.ConvertAll(skeleton.SlotOf, slot =>
            slot == Skeleton.None ? double.PositiveInfinity : byEdge[skeleton.EdgeOf[slot]]
        );
    }

    /// <summary>False for a link that is the only way to somewhere.</summary>
    public bool HasWayRound(int link) => double.IsFinite(_loopResistance[link]);

    /// <param name="share">The link's <see cref="Linearisation.Share"/> for the gauge.</param>
    public Exposure Of(int link, double flowM3s, double share)
    {
        var perResistanceM = share * flowM3s * Math.Abs(flowM3s);
        var through = Math.Min(Math.Abs(share), 1);
        var round = 1 - through;
        var crowding = (1 + round) / ((through * through) + (round * round));
        return new Exposure(link, perResistanceM, perResistanceM * crowding * _loopResistance[link]);
    }

    private static double ResistanceRound(int link, Linearisation linear, int links)
    {
        linear.WatchAcross(link);
        var goesRound = 1 - linear.Share(link);
        if (linear.Gradient(link) >= goesRound * NoWayRound)
        {
            return double.PositiveInfinity;
        }

        var resistance = 0.0;
        for (var other = 0; other < links; other++)
        {
            var part = other == link ? 1 : Math.Abs(linear.Share(other)) / goesRound;
            if (part > 0.001)
            {
                var flowM3s = Math.Max(Math.Abs(linear.FlowM3s(other)), DivertedM3s);
                resistance += linear.Gradient(other) / (2 * flowM3s) * part * part * part;
            }
        }

        return resistance;
    }
}
