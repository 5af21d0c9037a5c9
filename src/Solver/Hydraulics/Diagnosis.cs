using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>Finds the device that is to blame for a <see cref="Fault"/> in one solved scenario.</summary>
/// <param name="operations">By device.</param>
/// <param name="heads">By row, at intervals of <paramref name="width"/>.</param>
internal readonly ref struct Diagnosis(
    HydraulicModel model,
    ReadOnlySpan<Operation> operations,
    ReadOnlySpan<double> heads,
    int width = 1
)
{
    /// <summary>A node lies beyond a device if its head is nearer the outlet's than this share of the drop.</summary>
    private const double SameHeadShare = 0.25;

    private readonly ReadOnlySpan<Operation> _operations = operations;
    private readonly ReadOnlySpan<double> _heads = heads;

    /// <param name="lastChanged">The device that was still changing when the solve gave up.</param>
    public Fault Unsettled(int? lastChanged) => new(FaultKind.Unsettled, IdOf(lastChanged));

    /// <summary>Being cut off is no fault, unless a sustaining valve has done it.</summary>
    public Fault? At(int node, double headM, bool isSupplied)
    {
        var pressureM = headM - model.Network.Nodes[node].ElevationM;
        if (Plausibility.FaultOf(pressureM) is not { } kind)
        {
            return null;
        }

        int? cause = null;
        var nearestM = double.PositiveInfinity;
        for (var device = 0; device < model.Equipment.Links.Length; device++)
        {
            var at = Read(device);
            var apartM = Math.Abs(at.HeadToM - headM);
            var isNearest = apartM < Math.Min(nearestM, SameHeadShare * Math.Abs(at.DropM));
            if (isNearest && (kind == FaultKind.Starved ? Starves(device) : Overpresses(device)))
            {
                (cause, nearestM) = (device, apartM);
            }
        }

        return isSupplied || cause is not null ? new Fault(kind, IdOf(cause)) : null;
    }

    /// <summary>Whether a valve passes less than is wanted beyond it, in order to keep its setting.</summary>
    public bool Starves(int device)
    {
        var operation = _operations[device];
        var sustains = model.Equipment.Links[device] is PressureValve { PinsDownstream: false } && operation.HasSetting;
        return (sustains || operation.Mode == Mode.Active) && Read(device).DropM > -Plausibility.StarvedM / 2;
    }

    private bool Overpresses(int device) =>
        model.Equipment.Links[device] is PowerPump or CurvePump
        && !_operations[device].IsShut
        && -Read(device).DropM > Plausibility.HighestPressureM / 2;

    private Reading Read(int device)
    {
        var ends = model.Skeleton.Edges[model.Equipment.Links[device].Edge];
        return new Reading(FlowM3s: 0, _heads[ends.From * width], _heads[ends.To * width]);
    }

    private string? IdOf(int? device) =>
        device is { } number ? model.Network.Links[model.Equipment.Links[number].Link].Id : null;
}
