namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>How much a row looks like the header that the reader wants; zero for not at all.</summary>
internal delegate int HeaderScore(string[] cells);

/// <summary>Finds the header under whatever titles and comments stand above it.</summary>
internal static class HeaderRow
{
    public const int RowsSearched = 100;

    /// <param name="rows">None of them empty.</param>
    public static Table Split(string format, List<Row> rows, HeaderScore score)
    {
        if (rows.Count == 0)
        {
            return new Table(format, new Row(0, []), []);
        }

        var at = Find(rows, score);
        var header = at > 0 ? WithNamesFrom(rows[at - 1], rows[at]) : rows[at];

        // Printed lists repeat their header on each page.
        List<Row> body = [.. rows.Skip(at + 1).Where(row => !row.Cells.SequenceEqual(rows[at].Cells))];
        FillInDittos(body);
        return new Table(format, header, body) { Titles = rows[..at] };
    }

    /// <summary>
    /// Where none is recognised, the first that is wider than a title is the one to show in the error.
    /// </summary>
    private static int Find(List<Row> rows, HeaderScore score)
    {
        var widths = rows.Take(RowsSearched).Select(FilledCells).ToList();
        var widest = widths.Max();

        (int Score, bool IsWide, int Earliness) Merit(int index) =>
            (score(rows[index].Cells), widths[index] * 2 > widest, -index);

        return Enumerable.Range(0, widths.Count).MaxBy(Merit);
    }

    private static int FilledCells(Row row) => row.Cells.Count(cell => cell.Length > 0);

    /// <summary>In a header of two rows, a name that spans both stands in the upper one.</summary>
    private static Row WithNamesFrom(Row upper, Row header)
    {
        var isPartOfHeader = upper.Line == header.Line - 1 && !upper[0].StartsWith('#') && FilledCells(upper) > 1;
        if (!isPartOfHeader)
        {
            return header;
        }

        var columns = Enumerable.Range(0, Math.Max(header.Cells.Length, upper.Cells.Length));
        var names = columns.Select(column => header[column].Length > 0 ? header[column] : upper[column]);
        return header with { Cells = [.. names] };
    }

    private static void FillInDittos(List<Row> body)
    {
        foreach (var (above, row) in body.Zip(body.Skip(1)))
        {
            for (var column = 0; column < row.Cells.Length; column++)
            {
                if (row[column] is "〃" or "同上" or "々")
                {
                    row.Cells[column] = above[column];
                }
            }
        }
    }
}
