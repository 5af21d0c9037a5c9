using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HydrantDispatch.Solver.Hydraulics.Kernels;

/// <summary>
/// One quantity in each of the scenarios being solved together. The kernels are written once over this,
/// and the runtime compiles them for <see cref="OneLane"/> and for <see cref="EightLanes"/>.
/// </summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Width { get; }

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T Reciprocal(T value);

    static abstract T Abs(T value);

    /// <summary>
    /// Fills a vector with a pipe constant: that of eight pipes in one scenario, or of one pipe in eight.
    /// </summary>
    static abstract Vector512<double> Constants(double* first);
}

internal readonly unsafe struct OneLane(double value) : ILanes<OneLane>
{
    private readonly double _value = value;

    public static int Width => 1;

    public static OneLane operator +(OneLane left, OneLane right) => new(left._value + right._value);

    public static OneLane operator -(OneLane left, OneLane right) => new(left._value - right._value);

    public static OneLane operator *(OneLane left, OneLane right) => new(left._value * right._value);

    public static OneLane Reciprocal(OneLane value) => new(1 / value._value);

    public static OneLane Abs(OneLane value) => new(Math.Abs(value._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Constants(double* first) => Vector512.Load(first);
}

/// <summary>Without AVX-512, the runtime carries these out in halves, quarters or one by one.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct EightLanes(Vector512<double> values) : ILanes<EightLanes>
{
    public const int Count = 8;

    private readonly Vector512<double> _values = values;

    public static int Width => Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static EightLanes operator +(EightLanes left, EightLanes right) => new(left._values + right._values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static EightLanes operator -(EightLanes left, EightLanes right) => new(left._values - right._values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static EightLanes operator *(EightLanes left, EightLanes right) => new(left._values * right._values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static EightLanes Reciprocal(EightLanes value) => new(Vector512<double>.One / value._values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static EightLanes Abs(EightLanes value) => new(Vector512.Abs(value._values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Constants(double* first) => Vector512.Create(*first);
}
