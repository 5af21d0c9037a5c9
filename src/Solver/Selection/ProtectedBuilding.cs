using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Selection;

/// <summary>A building, such as a hospital, that fails where its main has less than the head that it needs.</summary>
public sealed record ProtectedBuilding(string Id, string? Name, double RequiredHeadM, Gauge Gauge)
{
    /// <summary>
    /// A fire has a hand in a building's shortage if it lowers the pressure by this much. Otherwise one that has
    /// nothing to spare would be held against every fire in the town.
    /// </summary>
    private const double NoticeableDropM = 0.5;

    /// <summary>At its main. Null where that is cut off.</summary>
    public double? PressureM(HydraulicState state) => PressureM(state, state.PressureM);

    public bool IsSupplied(HydraulicState state) => PressureM(state) >= RequiredHeadM;

    /// <summary>In a what-if that began from a state.</summary>
    internal double? PressureM(HydraulicState state, Func<int, double?> atNode)
    {
        var pipe = (Pipe)state.Model.Network.Links[Gauge.Pipe];
        if (state.Status(Gauge.Pipe) == LinkStatus.Closed)
        {
            // Like a hydrant, it counts on the upstream side of a check valve alone.
            return pipe.HasCheckValve ? atNode(pipe.From) : null;
        }

        return (atNode(pipe.From) * (1 - Gauge.Fraction)) + (atNode(pipe.To) * Gauge.Fraction);
    }

    /// <summary>Whether draws that take its pressure from one figure to another leave it short.</summary>
    internal bool IsHarmed(double? beforeM, double? afterM) =>
        (afterM ?? 0) < RequiredHeadM && beforeM - (afterM ?? 0) >= NoticeableDropM;

    internal BuildingSupply At(double? pressureM) =>
        new(Id, Pressures.Rounded(RequiredHeadM), Pressures.RoundedOrNone(pressureM) ?? 0) { Name = Name };
}
