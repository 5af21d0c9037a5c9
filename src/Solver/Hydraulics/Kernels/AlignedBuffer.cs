namespace HydrantDispatch.Solver.Hydraulics.Kernels;

/// <summary>
/// Doubles that never move and start on a cache line. The pointer is good while the buffer is reachable.
/// </summary>
internal readonly unsafe struct AlignedBuffer
{
    private const int CacheLine = 64;

    private readonly double[] _array;
    private readonly int _offset;
    private readonly int _length;

    public AlignedBuffer(int length)
    {
        _array = GC.AllocateArray<double>(length + (CacheLine / sizeof(double)), pinned: true);
        _length = length;
        fixed (double* first = _array)
        {
            _offset = (int)(-(long)first & (CacheLine - 1)) / sizeof(double);
            Pointer = first + _offset;
        }
    }

    public double* Pointer { get; }

    public Span<double> Span => _array.AsSpan(_offset, _length);

    public ref double this[int index] => ref _array[_offset + index];
}
