using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace HydrantDispatch.Solver.Hydraulics.Kernels;

/// <summary>
/// Logarithms and powers of numbers that are not negative, good to 1 part in 10⁸. The runtime's own take
/// several times as long, for digits and special cases that a friction law has no use for.
/// </summary>
internal static class FastMath
{
    public const int MantissaBits = 52;

    private const double Ln2 = 0.6931471805599453;
    private const ulong BitsOfOne = 0x3FF0_0000_0000_0000;
    private const ulong BitsOfRootHalf = 0x3FE6_A09E_667F_3BCD;

    /// <summary>
    /// From here up, a double's last bit is worth 1, so adding this turns a whole number into low bits and back.
    /// </summary>
    private const double WholeNumbers = 1.5 * (1L << MantissaBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Pow(Doubles x, double exponent) => Exp2(Log2(x) * exponent);

    /// <summary>
    /// Splits x into 2ᵏ × m with m near 1, then sums the series of ln m = 2 artanh((m - 1) / (m + 1)).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Log2(Doubles x)
    {
        var bits = x.AsUInt64() + Vector512.Create(BitsOfOne - BitsOfRootHalf);
        var k =
            ((bits >>> MantissaBits) | Vector512.Create(WholeNumbers).AsUInt64()).AsDouble()
            - Vector512.Create(WholeNumbers + 1023);
        var m = ((bits & Vector512.Create((1UL << MantissaBits) - 1)) + Vector512.Create(BitsOfRootHalf)).AsDouble();
        var t = (m - Doubles.One) / (m + Doubles.One);
        var t2 = t * t;
        var sum = Horner(Vector512.Create(2 / Ln2 / 9), t2, 2 / Ln2 / 7);
        sum = Horner(Horner(Horner(sum, t2, 2 / Ln2 / 5), t2, 2 / Ln2 / 3), t2, 2 / Ln2);
        return Vector512.MultiplyAddEstimate(sum, t, k);
    }

    /// <summary>Puts the nearest whole power into the exponent bits and sums the Taylor series of the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Exp2(Doubles y)
    {
        var whole = y + Vector512.Create(WholeNumbers);
        var r = (y - (whole - Vector512.Create(WholeNumbers))) * Ln2;
        var sum = Horner(Horner(Horner(Vector512.Create(1.0 / 5040), r, 1.0 / 720), r, 1.0 / 120), r, 1.0 / 24);
        sum = Horner(Horner(Horner(Horner(sum, r, 1.0 / 6), r, 1.0 / 2), r, 1), r, 1);
        return (sum.AsUInt64() + (whole.AsUInt64() << MantissaBits)).AsDouble();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Horner(Doubles sum, Doubles x, double next) =>
        Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(next));
}
