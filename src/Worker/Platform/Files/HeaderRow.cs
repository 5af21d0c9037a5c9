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

        // Where none is recognised, the first that is wider than a title is the one to show in the error.
        var widths = rows.Take(RowsSearched).Select(row => row.Cells.Count(cell => cell.Length > 0)).ToList();
        var at = Enumerable
            .Range(0, widths.Count)
            .MaxBy(index => (score(rows[index].Cells), widths[index] * 2 > widths.Max(), -index));
        var header = rows[at];

        // In a header of two rows, a name that spans both stands in the upper one.
        if (
            at > 0
            && rows[at - 1] is var upper
            && upper.Line == header.Line - 1
            && !upper[0].StartsWith('#')
            && widths[at - 1] > 1
        )
        {
            var columns = Enumerable.Range(0, Math.Max(header.Cells.Length, upper.Cells.Length));
            header = header with
            {
                Cells = [.. columns.Select(column => rows[at][column] is { Length: > 0 } name ? name : upper[column])],
            };
        }

        // Printed lists repeat their header on each page, and write "ditto" for the cell above.
        List<Row> body = [.. rows.Skip(at + 1).Where(row => !row.Cells.SequenceEqual(rows[at].Cells))];
        foreach (var (above, row) in body.Zip(body.Skip(1)))
        {
            for (var column = 0; column < row.Cells.Length; column++)
            {
                row.Cells[column] = row[column] is "〃" or "同上" or "々" ? above[column] : row[column];
            }
        }

        return new Table(format, header, body);
    }
}
