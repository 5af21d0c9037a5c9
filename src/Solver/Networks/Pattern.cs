namespace HydrantDispatch.Solver.Networks;

/// <summary>Multipliers, one for each pattern period, repeating for ever.</summary>
internal sealed class Pattern(ImmutableArray<double> factors)
{
    public static Pattern Constant { get; } = new([1]);

    public double At(long period) => factors[(int)(period % factors.Length)];
}
