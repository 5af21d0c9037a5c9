using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace HydrantDispatch.Solver.Hydraulics.Kernels;

/// <summary>
/// The power that most of a solve is spent on, x^0.852, good to 1 part in 10⁸ from 1e-38 to 1e38. With x as 2^k × m,
/// the power of 2^k comes from two tables that AVX-512 keeps in registers, and that of m from a polynomial.
/// </summary>
internal static class TabledPower
{
    private const double Exponent = HazenWilliams.Exponent - 1;
    private const int Bias = 1023;

    /// <summary>Each table answers four bits of the biased k.</summary>
    private const int TableBits = 4;

    /// <summary>The tables reach down to 2⁻¹²⁷.</summary>
    private const double Least = 1e-38;

    // The low bits count from 0 to 15. The high ones count sixteens, from 56 to 71, of which 64 comes first.
    private static readonly Doubles LowFirst = PowersOfTwo(first: 0, step: 1);
    private static readonly Doubles LowSecond = PowersOfTwo(first: 8, step: 1);
    private static readonly Doubles HighFirst = PowersOfTwo(first: (64 * 16) - Bias, step: 16);
    private static readonly Doubles HighSecond = PowersOfTwo(first: (56 * 16) - Bias, step: 16);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Of(Doubles x)
    {
        if (!Avx512F.IsSupported)
        {
            return FastMath.Pow(x, Exponent);
        }

        var reachable = Vector512.MaxNative(x, Vector512.Create(Least));
        var k = reachable.AsInt64() >>> FastMath.MantissaBits;
        var ofLowBits = Avx512F.PermuteVar8x64x2(LowFirst, k, LowSecond);
        var ofHighBits = Avx512F.PermuteVar8x64x2(HighFirst, k >>> TableBits, HighSecond);
        return ofLowBits * ofHighBits * OfMantissa(Avx512F.GetMantissa(reachable, 0));
    }

    /// <summary>Chebyshev's interpolation of m^0.852 between 1 and 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles OfMantissa(Doubles m)
    {
        var sum = FastMath.Horner(Vector512.Create(0.0003947134633554226), m, -0.004941252940247176);
        sum = FastMath.Horner(sum, m, 0.027330113792718273);
        sum = FastMath.Horner(sum, m, -0.08843358166640396);
        sum = FastMath.Horner(sum, m, 0.18936892708777656);
        sum = FastMath.Horner(sum, m, -0.3080009193082235);
        sum = FastMath.Horner(sum, m, 1.1438622424526386);
        return FastMath.Horner(sum, m, 0.04041976563141513);
    }

    private static Doubles PowersOfTwo(int first, int step) =>
        Vector512.Create([.. Enumerable.Range(0, 8).Select(index => Math.Pow(2, Exponent * (first + (index * step))))]);
}
