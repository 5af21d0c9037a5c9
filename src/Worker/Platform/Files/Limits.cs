using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>How large a list or a map may be. One instance counts all the tables of one file.</summary>
internal sealed class Limits(string path, long mostUnpackedBytes = Limits.MostBytes)
{
    /// <summary>On disk, and again when unpacked.</summary>
    public const long MostBytes = 256L << 20;

    public const int MostRowBytes = 1 << 20;
    public const int MostFeatureBytes = 16 << 20;
    public const int MostRows = 500_000;
    public const int MostColumns = 1_000;
    public const int MostCells = 20_000_000;
    public const int MostCellsSpanned = 100_000_000;
    public const int MostNesting = 32;
    public const int MostPackedFiles = 1_000;
    public const int MostXmlElementsHeld = 1_000_000;

    private long _rows;
    private long _cells;
    private long _characters;
    private long _unpackedBytes;

    /// <summary>How many times the usual number of rows, and of cells, this kind of file may have.</summary>
    public int Allowance { get; init; } = 1;

    /// <summary>Called before rows are kept, so that the refusal comes before the memory is spent.</summary>
    public void Count(int columns, int rows = 1)
    {
        _rows += rows;
        _cells += (long)columns * rows;
        if (columns > MostColumns)
        {
            throw Passed($"{MostColumns:N0} columns");
        }

        CheckRows(0);
        if (_cells > MostCells * Allowance)
        {
            throw Passed($"{MostCells * Allowance:N0} cells");
        }
    }

    /// <summary>For rows that are still to be counted one by one.</summary>
    public void CheckRows(long rows)
    {
        if (_rows + rows > MostRows * Allowance)
        {
            throw Passed($"{MostRows * Allowance:N0} rows");
        }
    }

    /// <summary>One stray cell in a sheet's far corner would have all the empty ones before it read.</summary>
    public void CheckSpan(long cells)
    {
        if (cells > MostCellsSpanned)
        {
            throw Passed($"{MostCellsSpanned:N0} cells, empty or not, in one sheet");
        }
    }

    /// <summary>Called with the sizes that a zip file states, beyond which its reader gives nothing.</summary>
    public void CountPacked(int files, long bytes)
    {
        _unpackedBytes += bytes;
        if (files > MostPackedFiles)
        {
            throw Passed($"{MostPackedFiles:N0} packed files");
        }

        if (_unpackedBytes > mostUnpackedBytes)
        {
            throw Passed($"{mostUnpackedBytes >> 20} MiB when unpacked");
        }
    }

    /// <summary>A database can give one stored text to every row, and so hold far more than its size.</summary>
    public void CountText(int characters)
    {
        _characters += characters;
        if (_characters > MostBytes)
        {
            throw Passed($"{MostBytes >> 20} MiB of text");
        }
    }

    private UserException Passed(string limit) => new($"{path}: the file has more than the limit of {limit}");
}
