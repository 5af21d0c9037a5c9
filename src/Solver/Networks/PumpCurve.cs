namespace HydrantDispatch.Solver.Networks;

/// <summary>The head that a pump adds against its flow, at full speed.</summary>
/// <param name="ShutoffHeadM">The most that it can lift.</param>
/// <param name="DesignFlowM3s">A usual flow, from which a solve starts.</param>
internal abstract record PumpCurve(double ShutoffHeadM, double DesignFlowM3s)
{
    /// <summary>The flow at which it lifts nothing.</summary>
    public abstract double RunOutM3s { get; }

    /// <summary>head = shutoff - coefficient × flow^exponent.</summary>
    public sealed record PowerLaw(double ShutoffHeadM, double DesignFlowM3s, double Coefficient, double Exponent)
        : PumpCurve(ShutoffHeadM, DesignFlowM3s)
    {
        public override double RunOutM3s => Math.Pow(ShutoffHeadM / Coefficient, 1 / Exponent);
    }

    /// <summary>Straight lines between measured points.</summary>
    public sealed record Tabulated(Curve Points) : PumpCurve(Points.Y[0], (Points.X[0] + Points.X[^1]) / 2)
    {
        public override double RunOutM3s
        {
            get
            {
                var (intercept, slope) = Points.LineAt(Points.X[^1]);
                return Math.Max(-intercept / slope, Points.X[^1]);
            }
        }
    }

    /// <summary>head × flow = <paramref name="LiftM4s"/>, whatever the flow.</summary>
    public sealed record ConstantPower(double LiftM4s) : PumpCurve(double.PositiveInfinity, UsUnits.CubicFoot)
    {
        public override double RunOutM3s => double.PositiveInfinity;
    }

    /// <summary>
    /// Reads points as EPANET's manual does: one is a design point, three starting at zero flow fix a power
    /// law, and any others are a table. Null where head does not fall as flow rises.
    /// </summary>
    public static PumpCurve? Through(Curve points) =>
        (points.X, points.Y) switch
        {
            ([var flow], [var head]) => Fit(1.33334 * head, flow, head, 2 * flow, 0),
            ([0, var flow1, var flow2], [var shutoff, var head1, var head2]) => Fit(
                shutoff,
                flow1,
                head1,
                flow2,
                head2
            ),
            _ => points.Y.Zip(points.Y.Skip(1)).All(pair => pair.First > pair.Second) ? new Tabulated(points) : null,
        };

    private static PowerLaw? Fit(double shutoff, double flow1, double head1, double flow2, double head2)
    {
        var exponent = Math.Log((shutoff - head2) / (shutoff - head1)) / Math.Log(flow2 / flow1);
        return shutoff > 0 && shutoff > head1 && flow1 > 0 && exponent is > 0 and <= 20
            ? new PowerLaw(shutoff, flow1, (shutoff - head1) / Math.Pow(flow1, exponent), exponent)
            : null;
    }
}
