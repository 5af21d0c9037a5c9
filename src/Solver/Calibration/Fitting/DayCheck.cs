using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Calibration.Fitting;

/// <summary>
/// Evidence from a few hours can be fitted by a demand that empties the tanks at other hours. The town is known
/// to have water all day, so this finds the hours at which a fitted model has lost it.
/// </summary>
internal sealed class DayCheck(DayRun given)
{
    /// <summary>The share of the junctions that may lose their pressure before an hour counts as starved.</summary>
    private const double MostLost = 0.02;

    private readonly Dictionary<long, int> _supplied = given.Hours.ToDictionary(hour => hour.TimeS, Supplied);

    public bool IsStarved(HydraulicState hour) => Supplied(hour) < (1 - MostLost) * _supplied[hour.TimeS];

    private static int Supplied(HydraulicState hour) =>
        hour.Model.Network.Nodes.Index().Count(node => node.Item is Junction && hour.PressureM(node.Index) > 0);
}
