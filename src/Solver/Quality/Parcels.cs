using System.Runtime.CompilerServices;

namespace HydrantDispatch.Solver.Quality;

/// <summary>
/// The water in one pipe, as a queue of parcels that do not mix. All of them decay at one rate, so each is stored
/// relative to a common factor, and decay costs the same however many there are.
/// </summary>
internal sealed class Parcels
{
    /// <summary>Far from where dividing by the factor would overflow.</summary>
    private const double SmallestFactor = 1e-100;

    // A ring whose length is a power of two. It is read from the outlet to the inlet in steps of _direction.
    private Parcel[] _ring = new Parcel[2];
    private int _outlet;
    private int _inlet;
    private int _direction = 1;
    private double _factor = 1;

    public Parcels(double volumeM3, double value) => _ring[0] = new Parcel(volumeM3, value);

    /// <summary>The value of the water at the pipe's first node.</summary>
    public double AtFrom => _factor * _ring[RunsForward ? _inlet : _outlet].Value;

    public double AtTo => _factor * _ring[RunsForward ? _outlet : _inlet].Value;

    private bool RunsForward => _direction > 0;

    /// <summary>Says which way the water now runs: forward is from the pipe's first node to its second.</summary>
    public void Face(bool forward)
    {
        if (forward != RunsForward)
        {
            (_outlet, _inlet, _direction) = (_inlet, _outlet, -_direction);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Decay(double shareLeft)
    {
        _factor *= shareLeft;
        if (_factor < SmallestFactor)
        {
            ApplyFactor();
        }
    }

    /// <summary>Water comes in, and joins the last parcel if they differ by no more than the tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double volumeM3, double value, double tolerance)
    {
        ref var last = ref _ring[_inlet];
        var stored = value / _factor;
        if (Math.Abs(stored - last.Value) * _factor <= tolerance)
        {
            last.VolumeM3 += volumeM3;
            last.Value += (stored - last.Value) * volumeM3 / last.VolumeM3;
            return;
        }

        if (After(_inlet) == _outlet)
        {
            Grow();
        }

        _inlet = After(_inlet);
        _ring[_inlet] = new Parcel(volumeM3, stored);
    }

    /// <summary>Water goes out.</summary>
    /// <returns>Its volume times its mean value.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Take(double volumeM3)
    {
        var amount = 0.0;
        while (_outlet != _inlet && _ring[_outlet].VolumeM3 <= volumeM3)
        {
            var whole = _ring[_outlet];
            amount += whole.VolumeM3 * whole.Value;
            volumeM3 -= whole.VolumeM3;
            _outlet = After(_outlet);
        }

        ref var first = ref _ring[_outlet];
        first.VolumeM3 = double.MaxNative(first.VolumeM3 - volumeM3, 0);
        return _factor * (amount + (volumeM3 * first.Value));
    }

    private int After(int place) => (place + _direction) & (_ring.Length - 1);

    private void ApplyFactor()
    {
        foreach (ref var parcel in _ring.AsSpan())
        {
            parcel.Value *= _factor;
        }

        _factor = 1;
    }

    /// <summary>Doubles a full ring. Its parcels keep their order, and start at place 0.</summary>
    private void Grow()
    {
        var (start, count) = (RunsForward ? _outlet : _inlet, _ring.Length);
        var larger = new Parcel[2 * count];
        _ring.AsSpan(start).CopyTo(larger);
        _ring.AsSpan(0, start).CopyTo(larger.AsSpan(count - start));
        _ring = larger;
        (_outlet, _inlet) = RunsForward ? (0, count - 1) : (count - 1, 0);
    }

    private record struct Parcel(double VolumeM3, double Value);
}
