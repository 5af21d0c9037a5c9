using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Selection;

/// <summary>
/// One network as it stands before any hydrant is opened, with a solver that the caller's thread may use.
/// </summary>
public sealed class Mains(WhatIfSolver solver, HydraulicState state)
{
    public WhatIfSolver Solver => solver;

    public HydraulicState State => state;

    /// <summary>How wrong its model may be.</summary>
    public PressureMargins Margins { get; init; } = PressureMargins.Uncalibrated;

    /// <summary>
    /// What the real pressure at a node should reach 19 times in 20, given the best estimate with draws flowing.
    /// </summary>
    public double? LowPressureM(int node, double? flowingM) =>
        flowingM is { } bestM ? Margins.LowPressureM(node, state.PressureM(node) ?? bestM, bestM) : null;
}
