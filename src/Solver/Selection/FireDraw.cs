using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Selection;

/// <summary>One network as it stands before any fire, with a solver that the caller's thread may use.</summary>
public sealed class Mains(WhatIfSolver solver, HydraulicState state)
{
    public WhatIfSolver Solver => solver;

    public HydraulicState State => state;

    /// <summary>How long ago the moment of <see cref="State"/> was.</summary>
    public long AgeS { get; init; }
}

/// <summary>A source with a truck on it: the flow taken, and the pressure that must be exceeded at its junction.</summary>
/// <param name="Mains">Null for a cistern, a well or open water, which draw on nothing and always pass.</param>
public sealed record FireDraw(string Id, Mains? Mains, int Node, double FlowLpm, double ThresholdM)
{
    internal Draw Draw => new(Node, FlowLpm);
}
