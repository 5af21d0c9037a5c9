namespace HydrantDispatch.Solver.Rating;

/// <summary>NFPA 291's classes, by flow at 20 psi, from worst to best.</summary>
public enum NfpaClass
{
    C,
    B,
    A,
    AA,
}

/// <summary>The figures that published standards fix.</summary>
public static class Standards
{
    /// <summary>Japanese practice keeps mains between 0.15 and 0.74 MPa, and under 3 m/s.</summary>
    public const double LowestMainPressureM = 0.15 * MetresPerMegapascal;

    public const double HighestMainPressureM = 0.74 * MetresPerMegapascal;
    public const double HighestVelocityMs = 3;

    /// <summary>Hydrants this near one another are likely to be opened for the same fire.</summary>
    public const double NeighbourDistanceM = 300;

    internal const double TwentyPsiM = 14.06;

    public const double MetresPerMegapascal = 1000 / 9.80665;
    private const double LitresPerUsGallon = 3.785411784;

    public static NfpaClass ClassOf(double flowAt20PsiLpm) =>
        (flowAt20PsiLpm / LitresPerUsGallon) switch
        {
            >= 1500 => NfpaClass.AA,
            >= 1000 => NfpaClass.A,
            >= 500 => NfpaClass.B,
            _ => NfpaClass.C,
        };

    /// <summary>
    /// The fire flow that Japanese design practice allows for. A population between two rows of its table takes the
    /// higher.
    /// </summary>
    public static double FireFlowLpm(int population) =>
        1000
        * population switch
        {
            < 5000 => 1,
            <= 10_000 => 2,
            <= 20_000 => 4,
            <= 30_000 => 5,
            <= 40_000 => 6,
            <= 50_000 => 7,
            <= 70_000 => 8,
            <= 90_000 => 9,
            _ => 10,
        };
}
