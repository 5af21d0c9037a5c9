using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Hydraulics.Kernels;
using HydrantDispatch.Solver.Hydraulics.Sensitivity;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Local;

/// <summary>
/// How a whole network answers small changes in one state: each edge as a conductance, factorised once for all the
/// neighbourhoods of that state. Immutable.
/// </summary>
internal sealed class LinearNetwork
{
    /// <summary>The conductance that ties a head to the target of an active pressure valve.</summary>
    public const double PinM2s = 1e6;

    public LinearNetwork(HydraulicState state)
    {
        var (skeleton, equipment) = (state.Model.Skeleton, state.Model.Equipment);
        var active = equipment.PressureValves.Where(number => state.Operations[number].Mode == Mode.Active);
        ActiveValves = [.. active.Select(number => ((PressureValve)equipment.All[number]).RowsIn(skeleton))];
        ConductancesM2s = Array.ConvertAll(Gradients(state), ConductanceMatrix.ConductanceOf);

        Matrix = new ConductanceMatrix(skeleton.Elimination);
        foreach (var (edge, ends) in skeleton.Edges.Index())
        {
            Matrix.Add(ends.Entry, ConductancesM2s[edge]);
        }

        foreach (var (pinned, _) in ActiveValves)
        {
            Matrix.Add(skeleton.Elimination.EntryOf(pinned, skeleton.Datum), PinM2s);
        }

        Matrix.Factorise();
    }

    /// <summary>By edge.</summary>
    public double[] ConductancesM2s { get; }

    /// <summary>The rows at the ends of each.</summary>
    public (int Pinned, int Other)[] ActiveValves { get; }

    public ConductanceMatrix Matrix { get; }

    private static double[] Gradients(HydraulicState state)
    {
        var work = new Workspace(state.Model, 1);
        work.Load(state);
        PipeLosses.OfEdges<OneLane>(state.Model.Skeleton, state.Model.Pipes, work);
        new DeviceLane(work, 0).Resist();
        return work.Gradient.Span.ToArray();
    }
}
