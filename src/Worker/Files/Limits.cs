using HydrantDispatch.Worker.Cli;

namespace HydrantDispatch.Worker.Files;

/// <summary>How large a list or a map may be. One instance counts all the tables of one file.</summary>
internal sealed class Limits(string path)
{
    /// <summary>On disk, and again when unpacked.</summary>
    public const long MostBytes = 256L << 20;

    public const int MostRows = 500_000;
    public const int MostColumns = 1_000;
    public const int MostCells = 20_000_000;
    public const int MostNesting = 32;

    private int _rows;
    private long _cells;

    /// <summary>Called before rows are kept, so that the refusal comes before the memory is spent.</summary>
    public void Count(int columns, int rows = 1)
    {
        _rows += rows;
        _cells += (long)columns * rows;
        var passed = columns > MostColumns ? $"{MostColumns:N0} columns"
            : _rows is > MostRows or < 0 ? $"{MostRows:N0} rows"
            : _cells > MostCells ? $"{MostCells:N0} cells"
            : null;
        if (passed is not null)
        {
            throw new UserException($"{path}: the file has more than the limit of {passed}");
        }
    }
}
