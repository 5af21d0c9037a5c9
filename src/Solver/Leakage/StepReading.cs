namespace HydrantDispatch.Solver.Leakage;

/// <summary>One moment of a step test: the pressure in a closed block, above zero, and the flow into it.</summary>
public readonly record struct StepReading(double PressureM, double FlowLpm);
