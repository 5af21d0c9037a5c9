using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Bench;

internal static class HydrantSites
{
    /// <summary>The junctions where a hydrant could be: on a main of 100 mm or more, and under pressure.</summary>
    public static IEnumerable<int> Of(HydraulicState state, double leastPressureM)
    {
        var network = state.Model.Network;
        var mains = network.Links.OfType<Pipe>().Where(pipe => pipe.DiameterM >= 0.1);
        var ends = mains.SelectMany(pipe => new[] { pipe.From, pipe.To }).Distinct();
        return ends.Where(node => network.Nodes[node] is Junction && state.PressureM(node) > leastPressureM);
    }
}
