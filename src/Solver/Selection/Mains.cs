using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Selection;

/// <summary>One network as it stands before any hydrant is opened, with a solver that the caller's thread may use.</summary>
public sealed class Mains(WhatIfSolver solver, HydraulicState state)
{
    public WhatIfSolver Solver => solver;

    public HydraulicState State => state;
}
