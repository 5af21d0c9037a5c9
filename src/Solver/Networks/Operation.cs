namespace HydrantDispatch.Solver.Networks;

/// <summary>How a link stands at one moment.</summary>
/// <param name="Setting">
/// A pump's relative speed or a valve's setting; NaN for a pipe, and for a valve held open or shut.
/// </param>
internal readonly record struct Operation(Mode Mode, double Setting)
{
    public static Operation Open => new(Mode.Open, double.NaN);

    public static Operation Closed => new(Mode.Closed, double.NaN);

    public bool IsShut => Mode <= Mode.Stalled;

    public bool HasSetting => !double.IsNaN(Setting);

    public static Operation Speed(double speed) => new(speed > 0 ? Mode.Open : Mode.Closed, speed);

    public static Operation Regulating(double setting) => new(Mode.Active, setting);
}

internal enum Mode : byte
{
    Closed,

    /// <summary>
    /// Shut for as long as the water demands it: a pump that cannot lift, or the link to a full or empty tank.
    /// </summary>
    Stalled,

    Open,

    /// <summary>A valve that is throttling to hold its setting.</summary>
    Active,
}
