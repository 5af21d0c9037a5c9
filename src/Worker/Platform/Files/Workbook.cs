using System.Globalization;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>An Excel workbook, old or new: one table for each visible sheet that holds anything.</summary>
internal static class Workbook
{
    public static List<Table> Read(byte[] bytes, string place, HeaderScore score, Limits limits)
    {
        var tables = new List<Table>();
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            do
            {
                if (reader.VisibleState is not ("hidden" or "veryhidden") && Rows(reader, limits) is [_, ..] rows)
                {
                    tables.Add(HeaderRow.Split("Excel workbook", rows, score) with { Name = reader.Name });
                }
            } while (reader.NextResult());
        }
        catch (Exception error) when (error is not (UserException or OutOfMemoryException))
        {
            // On a damaged file the library throws whatever it trips over.
            throw new UserException(
                $"{place}: the workbook {(error is InvalidPasswordException ? "has a password; save it without" : $"is damaged: {error.Message}")}",
                error
            );
        }

        return tables;
    }

    private static List<Row> Rows(IExcelDataReader sheet, Limits limits)
    {
        // Colour and borders can stretch a sheet over thousands of empty columns, so only so many are looked at.
        var width = Math.Min(sheet.FieldCount, Limits.MostColumns + 1);
        limits.CheckSpan((long)width * sheet.RowCount);
        var rows = new List<Row>();

        // A cell merged downwards, as a kind often is, speaks for every row that it spans.
        var merges = (sheet.MergeCells ?? [])
            .Where(merge => merge.ToRow > merge.FromRow && merge.FromColumn < width)
            .ToLookup(merge => merge.FromRow);
        var spanning = new (string Text, int LastRow)[width];
        for (var index = 0; sheet.Read(); index++)
        {
            var row = new Row(index + 1, [.. Enumerable.Range(0, width).Select(column => Text(sheet, column))]);
            foreach (var merge in merges[index])
            {
                spanning[merge.FromColumn] = (row[merge.FromColumn], merge.ToRow);
            }

            if (!row.IsEmpty)
            {
                string[] cells =
                [
                    .. row.Cells.Zip(spanning, (cell, above) =>
                        cell.Length == 0 && index <= above.LastRow ? above.Text ?? "" : cell
                    ),
                ];
                rows.Add(row with { Cells = cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)] });
                limits.Count(rows[^1].Cells.Length);
            }
        }

        return rows;
    }

    private static string Text(IExcelDataReader sheet, int column) =>
        sheet.GetValue(column) switch
        {
            // An id that is shown as 0042 is known as 0042.
            double number
                when double.IsInteger(number)
                    && sheet.GetNumberFormatString(column) is { Length: > 1 } format
                    && !format.AsSpan().ContainsAnyExcept('0') => number.ToString(format, CultureInfo.InvariantCulture),
            var value => Row.Clean(Convert.ToString(value, CultureInfo.InvariantCulture)),
        };
}
