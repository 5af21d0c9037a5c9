using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Buildings;

/// <summary>Reads a table of which no row can be spared, so that a cell that cannot be read stops the file.</summary>
internal sealed class StrictCells(string path, Sheet sheet)
{
    private readonly Remarks _remarks = new(path);
    private readonly Dictionary<int, ReadingColumn> _readings = [];

    public UserException Fault(Row row, string cause) => new($"{_remarks.At(row.Line)}: {cause}");

    /// <summary>Null where the cell is blank, or there is no such column.</summary>
    /// <param name="usual">The unit where the file states none.</param>
    public double? Measure(Row row, int? column, Units units, Unit? usual)
    {
        if (IsBlank(row[column]))
        {
            return null;
        }

        if (!_readings.TryGetValue(column!.Value, out var reading))
        {
            reading = new ReadingColumn(sheet, column.Value, units, usual, _remarks);
            _readings[column.Value] = reading;
        }

        return reading.Read(row) ?? throw Fault(row, $"{reading.Quote(row)} is no number in a known unit");
    }

    /// <summary>Null where the cell is blank, or there is no such column.</summary>
    public double? Number(Row row, int? column) =>
        IsBlank(row[column])
            ? null
            : Numbers.Parse(row[column], sheet.DecimalMark) ?? throw Fault(row, $"{Quote(row, column)} is no number");

    /// <summary>Null where the cell is blank, or there is no such column.</summary>
    public int? Count(Row row, int? column) =>
        Number(row, column) switch
        {
            null => null,
            >= 0 and <= int.MaxValue and var number when double.IsInteger(number) => (int)number,
            _ => throw Fault(row, $"{Quote(row, column)} is no count"),
        };

    public string Quote(Row row, int? column) =>
        $"{Words.Quote(row[column])} under {Words.Quote(sheet.Header[column])}";

    /// <summary>Sheets have a dash where there is nothing.</summary>
    private static bool IsBlank(string cell) => Words.Narrow(cell) is "" or "-" or "−" or "–" or "—" or "―" or "ー";
}
