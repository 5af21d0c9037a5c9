using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Selection;

/// <summary>What one network will do once a plan's hydrants are opened, beside those of the other incidents.</summary>
public sealed class PressureForecast
{
    private readonly MainsUnderDraw _loaded;
    private readonly FireDraw[] _own;

    internal PressureForecast(MainsUnderDraw loaded, FireDraw[] own)
    {
        (_loaded, _own) = (loaded, own);
        After =
            own.Length == 0
                ? loaded.Before
                : loaded.Mains.Solver.Settle(loaded.Before, own.Select(fireDraw => fireDraw.Draw));
    }

    public HydraulicState Before => _loaded.Before;

    public HydraulicState After { get; }

    /// <summary>A hydrant's pressure, if this last and finer solve converged and has it above its threshold; otherwise null.</summary>
    public double? SafePressureM(FireDraw fireDraw) =>
        After.Converged && After.PressureM(fireDraw.Node) is { } pressure && pressure > fireDraw.ThresholdM
            ? pressure
            : null;

    /// <summary>Junctions that the plan takes below zero, lowest first. Those that were there already are not its doing.</summary>
    public IReadOnlyList<(string Junction, double PressureM)> NewlyNegative()
    {
        var nodes = After.Model.Network.Nodes;
        var found = new List<(string Junction, double PressureM)>();
        for (var node = 0; node < nodes.Length; node++)
        {
            if (
                After.PressureM(node) is < 0 and var pressure
                && Before.PressureM(node) >= 0
                && nodes[node] is Junction { IsTap: false }
            )
            {
                found.Add((nodes[node].Id, pressure));
            }
        }

        return [.. found.OrderBy(junction => junction.PressureM)];
    }

    /// <summary>The first of the plan's hydrants to lose its pressure within the hold time, and the minute in which it does; null if all hold.</summary>
    public (string Hydrant, int Minute)? FirstFailure(TimeSpan hold) =>
        Endurance.FirstFailure(_loaded.Mains, _own, _loaded.Others, hold);
}
