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
                var rows = reader.VisibleState is "hidden" or "veryhidden" ? [] : Rows(reader, limits);
                if (rows.Count > 0)
                {
                    tables.Add(HeaderRow.Split("Excel workbook", rows, score) with { Name = reader.Name });
                }
            } while (reader.NextResult());
        }
        catch (Exception error) when (error is not (UserException or OutOfMemoryException))
        {
            // On a damaged file the library throws whatever it trips over.
            var cause =
                error is InvalidPasswordException ? "has a password; save it without" : $"is damaged: {error.Message}";
            throw new UserException($"{place}: the workbook {cause}", error);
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
                var cells = WithMergedText(row.Cells, index, spanning);
                var filledWidth = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
                limits.Count(filledWidth);
                rows.Add(row with { Cells = cells[..filledWidth] });
            }
        }

        return rows;
    }

    private static string[] WithMergedText(string[] cells, int index, (string Text, int LastRow)[] spanning)
    {
        string Shown(string cell, (string? Text, int LastRow) above) =>
            cell.Length == 0 && index <= above.LastRow ? above.Text ?? "" : cell;

        return [.. cells.Zip(spanning, (cell, above) => Shown(cell, above))];
    }

    private static string Text(IExcelDataReader sheet, int column)
    {
        var value = sheet.GetValue(column);
        if (value is double number && double.IsInteger(number))
        {
            // An id that is shown as 0042 is known as 0042.
            var format = sheet.GetNumberFormatString(column);
            if (format is { Length: > 1 } && !format.AsSpan().ContainsAnyExcept('0'))
            {
                return number.ToString(format, CultureInfo.InvariantCulture);
            }
        }

        return value switch
        {
            DateTime time => Unambiguous(time),
            TimeSpan elapsed => string.Create(
                CultureInfo.InvariantCulture,
                $"{(int)elapsed.TotalHours}:{elapsed:mm\\:ss}"
            ),
            _ => Row.Clean(Convert.ToString(value, CultureInfo.InvariantCulture)),
        };
    }

    /// <summary>A workbook keeps a time of day as a moment of its day zero, and a date as a midnight.</summary>
    private static string Unambiguous(DateTime time)
    {
        var withDate = time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss";
        return time.ToString(time.Year < 1900 ? "HH:mm:ss" : withDate, CultureInfo.InvariantCulture);
    }
}
