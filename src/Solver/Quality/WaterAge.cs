using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Quality;

/// <summary>
/// Water carries the hour at which it entered the network. That mixes as its age does, and stands still as time passes.
/// </summary>
internal sealed class WaterAge(Network network, QualityModel quality, FlowField flows)
    : Transport(network, quality, flows, new double[network.Nodes.Length])
{
    private double Hour => (double)TimeS / Timing.HourS;

    public override double At(int node) => Math.Clamp(Hour - Values[node], 0, Hour);

    protected override void React(long stepS) { }

    protected override double Fresh(int node) => Hour;

    protected override double Dosed(int node, double value, double flowM3s) => value;
}
