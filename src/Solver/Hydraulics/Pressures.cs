namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>Pressures as they are published: to the centimetre, which is as near as a what-if is solved.</summary>
public static class Pressures
{
    public static double Rounded(double metres) => Math.Round(metres, 2);

    public static double? Rounded(double? metres) => metres is { } known ? Rounded(known) : null;

    /// <summary>
    /// A model will pull any flow through any pipe, at a suction that no main could have. That is given as none.
    /// </summary>
    public static double? RoundedOrNone(double? metres) => metres < 0 ? 0 : Rounded(metres);
}
