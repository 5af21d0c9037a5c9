namespace HydrantDispatch.Solver.Networks;

/// <summary>
/// EPANET states its constants in feet. A model made for it gets its answer only with the same constants.
/// </summary>
internal static class UsUnits
{
    public const double Foot = 0.3048;
    public const double CubicFoot = Foot * Foot * Foot;
    public const double Gravity = 32.2 * Foot;
}
