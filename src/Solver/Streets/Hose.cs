namespace HydrantDispatch.Solver.Streets;

/// <summary>A kind of hose, by the head that it loses to friction.</summary>
/// <param name="lossPer100M">In metres, at a flow in L/min.</param>
internal sealed class Hose(Func<double, double> lossPer100M)
{
    private const double MetresPerBar = 10.197;
    private const double MetresPerPsi = 0.70307;
    private const double LitresPerGallon = 3.78541;
    private const double MetresPerFoot = 0.3048;

    /// <summary>By the names that the settings use. docs/hose.md gives each one's source.</summary>
    public static IReadOnlyDictionary<string, Hose> Presets { get; } =
        new Dictionary<string, Hose>(StringComparer.OrdinalIgnoreCase)
        {
            ["b-75"] = new(GermanB),
            ["65mm"] = RubberLined(diameterM: 0.065),
            ["2.5in"] = American(coefficient: 2),
            ["3in"] = American(coefficient: 0.8),
            ["4in"] = American(coefficient: 0.2),
            ["5in"] = American(coefficient: 0.08),
        };

    /// <summary>One whose loss in 100 m at 1,000 L/min is known, and goes with the square of the flow.</summary>
    public static Hose Measured(double lossM) => new(flowLpm => lossM * Square(flowLpm / 1000));

    public double LossPerMetre(double flowLpm) => lossPer100M(flowLpm) / 100;

    /// <summary>
    /// The tables give 1.2 bar at 800 L/min and 1.7 at 1,000. Beyond either, the loss goes with the square of the flow.
    /// </summary>
    private static double GermanB(double flowLpm)
    {
        var tabledLpm = Math.Clamp(flowLpm, 800, 1000);
        var tabledBar = double.Lerp(1.2, 1.7, (tabledLpm - 800) / 200);
        return tabledBar * MetresPerBar * Square(flowLpm / tabledLpm);
    }

    /// <summary>The loss in psi is C (gpm / 100)² (feet / 100).</summary>
    private static Hose American(double coefficient) =>
        Measured(coefficient * Square(1000 / LitresPerGallon / 100) / MetresPerFoot * MetresPerPsi);

    /// <summary>Hazen-Williams, with C = 135.</summary>
    private static Hose RubberLined(double diameterM) =>
        new(flowLpm => 100 * 10.667 * Math.Pow(flowLpm / 60_000 / 135, 1.852) / Math.Pow(diameterM, 4.871));

    private static double Square(double value) => value * value;
}
