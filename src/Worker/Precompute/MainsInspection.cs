using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Worker.Catalog.Networks;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>Holds a main's pressure and velocity, with no fire, against the range that practice allows.</summary>
internal static class MainsInspection
{
    public static IEnumerable<MainFinding> Inspect(MappedPipe main, NetworkView networks)
    {
        var state = networks.States[main.Network]!.Mains.State;
        var tapped = networks.LoadedOf(main.Network).Tapped;
        var index = tapped.LinkOfId[main.Id];
        var pipe = (Pipe)tapped.Untapped.Links[index];

        var junctions = new[] { pipe.From, pipe.To }.Where(end => tapped.Untapped.Nodes[end] is Junction);
        double?[] pressures = [.. junctions.Select(state.PressureM)];
        if (pressures.Min() is { } lowestM && lowestM < Standards.LowestMainPressureM)
        {
            yield return new MainFinding(main.Network, main.Id, "low-pressure", lowestM);
        }

        if (pressures.Max() is { } highestM && highestM > Standards.HighestMainPressureM)
        {
            yield return new MainFinding(main.Network, main.Id, "high-pressure", highestM);
        }

        var velocityMs = Math.Abs(state.FlowLpm(index)) / Draw.LpmPerM3s / pipe.AreaM2;
        if (velocityMs > Standards.HighestVelocityMs)
        {
            yield return new MainFinding(main.Network, main.Id, "high-velocity", velocityMs);
        }
    }
}
