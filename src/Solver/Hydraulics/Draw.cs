namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>Water taken at a junction as a pumper takes it: a fixed flow, whatever the hour or the pressure.</summary>
public readonly record struct Draw(int Node, double FlowLpm)
{
    public const double LpmPerM3s = 60_000;

    internal double FlowM3s => FlowLpm / LpmPerM3s;
}
