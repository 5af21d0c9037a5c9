namespace HydrantDispatch.Solver.Networks;

/// <summary>What is followed through the mains: the water's age in hours, or its chlorine in mg/L.</summary>
public enum Substance
{
    Age,
    Chlorine,
}

/// <summary>What a model says of one substance, for the nodes and links of its <see cref="Network"/>.</summary>
public sealed record QualityModel
{
    internal QualityModel() { }

    /// <summary>False for chlorine in a model that gives none to any node or source.</summary>
    public bool IsPresent => Chlorine is null || Chlorine.IsPresent;

    internal long StepS { get; init; }

    /// <summary>Neighbouring parcels of water that differ by less, in hours or mg/L, are taken as one.</summary>
    internal double Tolerance { get; init; }

    /// <summary>
    /// By node: what a tank holds beyond <see cref="Tank.VolumeAt"/>, where it states its own minimum volume.
    /// </summary>
    internal ImmutableArray<double> ExtraVolumesM3 { get; init; } = [];

    /// <summary>Null for age.</summary>
    internal Chlorination? Chlorine { get; init; }

    public QualityModel WithStepOfAtLeast(long stepS) => this with { StepS = Math.Max(StepS, stepS) };
}

/// <summary>Where chlorine enters and how fast it decays. Rates are positive.</summary>
/// <param name="InitialMgL">By node. A reservoir keeps its value.</param>
/// <param name="Doses">By node.</param>
/// <param name="BulkDecayPerS">By link.</param>
/// <param name="WallDecayMs">By link.</param>
/// <param name="TankDecayPerS">By node.</param>
/// <param name="DiffusivityM2s">Zero where nothing hinders chlorine on its way to the wall.</param>
internal sealed record Chlorination(
    ImmutableArray<double> InitialMgL,
    ImmutableArray<Dose?> Doses,
    ImmutableArray<double> BulkDecayPerS,
    ImmutableArray<double> WallDecayMs,
    ImmutableArray<double> TankDecayPerS,
    double DiffusivityM2s
)
{
    public bool IsPresent => InitialMgL.Any(initial => initial > 0) || Doses.Any(dose => dose?.Strength > 0);
}

/// <summary>A line of [SOURCES].</summary>
internal sealed record Dose(DoseKind Kind, double Strength, Pattern Pattern);

/// <summary>What a dose's strength means.</summary>
internal enum DoseKind
{
    /// <summary>CONCEN: the mg/L of the water that enters the network here.</summary>
    Concentration,

    /// <summary>MASS: grams a second, added to the water that passes.</summary>
    Mass,

    /// <summary>FLOWPACED: mg/L, added to the water that passes.</summary>
    FlowPaced,

    /// <summary>SETPOINT: the mg/L to which the water that passes is topped up.</summary>
    Setpoint,
}
