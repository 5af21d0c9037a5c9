namespace HydrantDispatch.Solver.Calibration.Unknowns;

/// <summary>One guess at how the town differs from its model.</summary>
/// <param name="Values">By cause.</param>
/// <param name="Restrictions">
/// By untapped link: the velocity heads that a valve was found to lose there; infinite where it is shut.
/// </param>
internal sealed record Estimate(Causes Causes, double[] Values, ImmutableDictionary<int, double> Restrictions)
{
    /// <summary>A fiftyfold change. A step that asks for more has left the range in which it meant anything.</summary>
    private const double LargestLogarithm = 4;

    public double BarrelLossM => Values[Causes.Barrel];

    public static Estimate AsGiven(Causes causes) => new(causes, new double[causes.Count], []);

    public double FrictionFactor(int link) => Factor(Causes.Friction[link].Dot(Values));

    public double DemandFactor(int node) => Factor(Causes.Demand[node].Dot(Values));

    /// <summary>Zero where no valve was found.</summary>
    public double LossCoefficient(int link) =>
        Restrictions.TryGetValue(link, out var found) ? found * Factor(Values[Causes.Throttling(link)]) : 0;

    public Estimate MovedBy(double[] changes, double share = 1) =>
        this with
        {
            Values = [.. Values.Zip(changes, (value, change) => value + (share * change))],
        };

    public Estimate WithRestriction(int link, double lossCoefficient) =>
        this with
        {
            Restrictions = Restrictions.SetItem(link, lossCoefficient),
        };

    private static double Factor(double logarithm) =>
        Math.Exp(Math.Clamp(logarithm, -LargestLogarithm, LargestLogarithm));
}
