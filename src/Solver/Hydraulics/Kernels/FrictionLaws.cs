using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace HydrantDispatch.Solver.Hydraulics.Kernels;

/// <summary>Wall friction in a pipe, before its resistance is applied.</summary>
internal unsafe interface IFrictionLaw
{
    /// <summary>For a flow of size <paramref name="q"/>: loss ÷ flow, and the gradient of loss against flow.</summary>
    /// <param name="constants">The slot's first constant; see <see cref="PipeTable"/>.</param>
    static abstract Doubles Evaluate<T>(Doubles q, double* constants, out Doubles gradient)
        where T : unmanaged, ILanes<T>;
}

internal readonly unsafe struct HazenWilliams : IFrictionLaw
{
    public const double Exponent = 1.852;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Evaluate<T>(Doubles q, double* constants, out Doubles gradient)
        where T : unmanaged, ILanes<T>
    {
        var perFlow = TabledPower.Of(q);
        gradient = perFlow * Exponent;
        return perFlow;
    }
}

internal readonly unsafe struct ChezyManning : IFrictionLaw
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Evaluate<T>(Doubles q, double* constants, out Doubles gradient)
        where T : unmanaged, ILanes<T>
    {
        gradient = q + q;
        return q;
    }
}

/// <summary>
/// The friction factor is 64/Re up to a Reynolds number of 2,000, Swamee and Jain's from 4,000, and
/// between them the cubic that meets both with their slopes (Dunlop's), as EPANET's manual sets out.
/// </summary>
internal readonly unsafe struct DarcyWeisbach : IFrictionLaw
{
    public const double LaminarReynolds = 2000;

    private const double LaminarFactor = 64 / LaminarReynolds;
    private const double Log10Of2 = 0.30102999566398120;
    private const double Log2OfE = 1.4426950408889634;

    /// <summary>The square and cube coefficients of the cubic in (Re / 2,000 - 1).</summary>
    public static (double Square, double Cube) Transition(double relativeRoughness)
    {
        var factor = Turbulent(Vector512.Create(2.0), Vector512.Create(relativeRoughness / 3.7), out var elasticity)[0];
        var slope = elasticity[0] / 2;
        return ((3 * factor) - slope - LaminarFactor, slope - (2 * factor) + LaminarFactor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Evaluate<T>(Doubles q, double* constants, out Doubles gradient)
        where T : unmanaged, ILanes<T>
    {
        // Laminar loss is proportional to flow, so loss ÷ flow is the same as at the laminar limit.
        var laminarFlow = T.Constants(constants + PipeTable.LaminarFlow);
        var laminar = Vector512.LessThan(q, laminarFlow);
        q = Vector512.MaxNative(q, laminarFlow);
        var ratio = q / laminarFlow;

        var s = ratio - Doubles.One;
        var (square, cube) = (
            T.Constants(constants + PipeTable.TransitionSquare),
            T.Constants(constants + PipeTable.TransitionCube)
        );
        var start = Vector512.Create(LaminarFactor);
        var between = start + (s * ((s * (square + (s * cube))) - start));
        var betweenElasticity = ratio * ((s * (square + square + (s * cube * 3))) - start);

        var turbulent = Vector512.GreaterThan(s, Doubles.One);
        var factor = Vector512.ConditionalSelect(
            turbulent,
            Turbulent(ratio, T.Constants(constants + PipeTable.Roughness), out var elasticity),
            between
        );
        elasticity = Vector512.ConditionalSelect(turbulent, elasticity, betweenElasticity);
        gradient = q * Vector512.ConditionalSelect(laminar, factor, factor + factor + elasticity);
        return q * factor;
    }

    /// <param name="elasticity">Re × d(factor)/d(Re).</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Turbulent(Doubles ratio, Doubles roughness, out Doubles elasticity)
    {
        var viscous = FastMath.Pow(ratio * LaminarReynolds, -0.9) * 5.74;
        var sum = roughness + viscous;
        var inverse = Doubles.One / (FastMath.Log2(sum) * sum);
        var inverseLog = inverse * sum;
        var factor = inverseLog * inverseLog * (0.25 / (Log10Of2 * Log10Of2));
        elasticity = factor * viscous * inverse * (1.8 * Log2OfE);
        return factor;
    }
}
