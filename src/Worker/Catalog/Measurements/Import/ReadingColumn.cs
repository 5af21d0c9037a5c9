using System.Globalization;
using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>A column of readings. The unit is the cell's, else the heading's, else the flag's, and no other.</summary>
internal sealed partial class ReadingColumn
{
    private static readonly string[] Blanks = ["", "na", "nan", "null", "none", "nodata", "欠測"];

    private readonly int _column;
    private readonly Units _units;
    private readonly Remarks _remarks;
    private readonly Unit? _unit;
    private readonly char _decimalMark;

    public ReadingColumn(Sheet sheet, int column, Units units, Unit? byFlag, Remarks remarks)
    {
        (_column, _units, _remarks, _decimalMark) = (column, units, remarks, sheet.DecimalMark);
        Name = Words.Quote(sheet.Header[column]);
        _unit = Heading.Parse(sheet.Header[column], units).Unit
            ?? units.Find(sheet.Header[column])
            ?? units.Find(sheet.UnitRow?[column] ?? "")
            ?? byFlag;
    }

    public string Name { get; }

    /// <summary>A column that gives each row's unit.</summary>
    public int? UnitColumn { get; init; }

    public bool HasUnit => _unit is not null;

    public string UnitName => _unit?.Name ?? "the units of its rows";

    /// <summary>The digits of a cell that may have a unit after them.</summary>
    public static string NumberIn(string cell) => Measure().Match(Words.Narrow(cell)).Groups["number"].Value;

    public bool IsBlank(Row row) =>
        !row[_column].AsSpan().ContainsAnyInRange('0', '9') && Blanks.Contains(Words.Key(row[_column]));

    public string Quote(Row row) => $"{Words.Quote(row[_column])} under {Name}";

    /// <summary>In metres, L/min or millimetres. Null, with a problem noted, where the cell cannot be read.</summary>
    /// <exception cref="UserException">Nothing states the unit.</exception>
    public double? Read(Row row)
    {
        var (number, written) = Split(row[_column]);
        if (written.Length == 0)
        {
            written = row[UnitColumn];
        }

        var unit = written.Length > 0 ? _units.Find(written) : _unit;
        if (number is null || (unit is null && written.Length > 0))
        {
            _remarks.Problem(
                row.Line,
                IsBlank(row) ? $"{Name} is empty" : $"{Quote(row)} is no number in a known unit"
            );
            return null;
        }

        return unit is null
            ? throw new UserException($"{_remarks.At(row.Line)}: {Quote(row)} has no unit; {_units.Advice}")
            : number * unit.Factor;
    }

    private (double? Number, string Unit) Split(string cell)
    {
        // The usual case, at a fraction of the cost.
        var isUsual = double.TryParse(
            cell,
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var usual
        );
        if (isUsual && _decimalMark == '.' && double.IsFinite(usual))
        {
            return (usual, "");
        }

        if (Numbers.Parse(cell, _decimalMark) is { } plain && !cell.EndsWith('"'))
        {
            return (plain, "");
        }

        // Outlets are sized as 2½ or 2 1/2 inches.
        var text = Words.Narrow(cell.Replace("½", " 1/2", StringComparison.Ordinal));
        var measure = Measure().Match(text);
        var whole = Numbers.Parse(measure.Groups["number"].Value, _decimalMark);
        var fraction = Numbers.Parse(measure.Groups["over"].Value) / Numbers.Parse(measure.Groups["under"].Value);
        var unit = measure.Groups["quote"].Success ? "" : measure.Groups["unit"].Value.Trim();
        return (whole + (fraction ?? 0), unit);
    }

    [GeneratedRegex(
        """^(?<quote>=?")?[φΦ]?(?<number>[-+−]?[0-9]([0-9., ']{0,20}?[0-9])??)"""
            + "([ -]+(?<over>[1-7])/(?<under>[248]))?(?<unit>( *[^0-9., ].{0,20})?)$"
    )]
    private static partial Regex Measure();
}
