using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Local;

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

    /// <summary>Those that it supplies.</summary>
    public IReadOnlyList<ProtectedBuilding> Buildings { get; init; } = [];

    /// <summary>Null where every trial takes the whole network.</summary>
    internal Focus? Focus { get; set; }

    /// <summary>
    /// Says that hundreds of trials will follow at these junctions, which lie together. In a large network they are
    /// then solved on the mains around them, wherever that is sure to give the same verdict.
    /// </summary>
    public void FocusOn(IEnumerable<int> nodes) => Focus = Focus.On(solver, state, nodes);

    /// <summary>The same network, with the same focus, in another state.</summary>
    internal Mains In(HydraulicState other) =>
        new(solver, other)
        {
            Margins = Margins,
            Buildings = Buildings,
            Focus = Focus?.In(other),
        };

    /// <summary>
    /// What the real pressure at a node should reach 19 times in 20, given the best estimate with draws flowing.
    /// </summary>
    public double? LowPressureM(int node, double? flowingM) =>
        flowingM is { } bestM ? Margins.LowPressureM(node, state.PressureM(node) ?? bestM, bestM) : null;
}
