namespace HydrantDispatch.Solver.Networks;

/// <summary>The model's choice of laws.</summary>
internal sealed record Physics
{
    /// <summary>Water at 20 °C.</summary>
    public const double WaterViscosityM2s = 1.1e-5 * UsUnits.Foot * UsUnits.Foot;

    public FrictionFormula Friction { get; init; }

    public double ViscosityM2s { get; init; } = WaterViscosityM2s;

    public double EmitterExponent { get; init; } = 0.5;

    /// <summary>Whether an emitter under negative pressure lets water in.</summary>
    public bool EmitterBackflow { get; init; }

    /// <summary>Null where demands are met at any pressure.</summary>
    public PressureDemand? PressureDemand { get; init; }
}

internal enum FrictionFormula
{
    HazenWilliams,
    DarcyWeisbach,
    ChezyManning,
}

/// <summary>
/// Consumption rises from nothing at the minimum pressure to all at the required one, by a power law.
/// </summary>
internal sealed record PressureDemand(double MinimumM, double RequiredM, double Exponent);
