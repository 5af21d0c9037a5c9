namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>
/// The equations have answers that no network has. Each node is judged by itself, so that one odd corner of a model
/// costs the rest nothing.
/// </summary>
public static class Plausibility
{
    /// <summary>About 4 MPa, which few mains are built to bear.</summary>
    public const double HighestPressureM = 400;

    /// <summary>Below this a number says only that the water cannot get there, and may run into millions.</summary>
    internal const double StarvedM = -1000;

    internal const double VacuumM = -10.33;

    /// <summary>None for a pressure that is too high to be true, and a vacuum where the node is starved.</summary>
    internal static double? Believed(double pressureM) =>
        pressureM switch
        {
            > HighestPressureM => null,
            < StarvedM => VacuumM,
            _ => pressureM,
        };

    internal static FaultKind? FaultOf(double pressureM) =>
        pressureM switch
        {
            > HighestPressureM => FaultKind.Overpressure,
            < StarvedM => FaultKind.Starved,
            _ => null,
        };
}
