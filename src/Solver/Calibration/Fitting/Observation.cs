namespace HydrantDispatch.Solver.Calibration.Fitting;

/// <summary>
/// Readings are fitted as levels and as changes. A wrong elevation or a gauge's offset spoils only the level,
/// and a wrong flow only the drop, so either can be distrusted and the other kept.
/// </summary>
internal enum ObservationKind
{
    /// <summary>A test's static pressure.</summary>
    Static,

    /// <summary>How far a test lowered the pressure.</summary>
    Drop,

    /// <summary>A logger's mean.</summary>
    LoggerLevel,

    /// <summary>One of a logger's readings, less its mean.</summary>
    LoggerSwing,
}

/// <summary>One figure that the fit should reproduce: a constant plus a weighted sum of pressures.</summary>
/// <param name="Witness">The test or the logger that it comes from. Equal witnesses can share one blunder.</param>
/// <param name="NoiseM">The standard error expected of it.</param>
internal sealed record Observation(
    ObservationKind Kind,
    object Witness,
    (int Gauging, double Weight)[] Terms,
    double MeasuredM,
    double NoiseM,
    double ConstantM = 0
)
{
    /// <summary>Below this drop a gauge's error outweighs a flow's, and above it the reverse.</summary>
    private const double KneeM = 6;

    private readonly double _noise = NoiseM * Squeeze(Kind, MeasuredM);

    public double ValueM(double[] pressuresM)
    {
        var valueM = ConstantM;
        foreach (var (gauging, weight) in Terms)
        {
            valueM += weight * pressuresM[gauging];
        }

        return valueM;
    }

    /// <summary>
    /// Metres as a number of standard errors. A large drop is on a logarithmic scale, on which its error is
    /// even and it grows in step with the causes.
    /// </summary>
    public double Score(double valueM) => (Kind == ObservationKind.Drop ? Math.Asinh(valueM / KneeM) : valueM) / _noise;

    /// <summary>How fast <see cref="Score"/> grows there.</summary>
    public double Slope(double valueM) => Squeeze(Kind, valueM) / _noise;

    /// <summary>Standard errors by which the measurement exceeds a prediction.</summary>
    public double Misfit(double valueM) => Score(MeasuredM) - Score(valueM);

    private static double Squeeze(ObservationKind kind, double valueM) =>
        kind == ObservationKind.Drop ? 1 / Math.Sqrt((valueM * valueM) + (KneeM * KneeM)) : 1;
}
