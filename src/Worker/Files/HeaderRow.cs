namespace HydrantDispatch.Worker.Files;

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

        var at = rows.Take(RowsSearched).Index().MaxBy(row => (score(row.Item.Cells), -row.Index)).Index;
        var header = rows[at];

        // In a header of two rows, a name that spans both stands in the upper one.
        if (at > 0 && rows[at - 1] is var upper && upper.Line == header.Line - 1 && !upper[0].StartsWith('#') && upper.Cells.Count(cell => cell.Length > 0) > 1)
        {
            header = header with { Cells = [.. header.Cells.Select((cell, column) => cell.Length > 0 ? cell : upper[column])] };
        }

        // Printed lists repeat their header on each page.
        return new Table(format, header, [.. rows.Skip(at + 1).Where(row => !row.Cells.SequenceEqual(rows[at].Cells))]);
    }
}
