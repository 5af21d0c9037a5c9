using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>A measure that a list may give. Its unit is the one in the cell, else the one in the column's name, else the first.</summary>
internal sealed partial class Quantity(Field field, params (string Name, string Spellings, double Factor)[] units)
{
    private const double LitresPerGallon = 3.785411784;

    /// <summary>No main of this many millimetres carries a hydrant, and none is wider in inches.</summary>
    private const double MostInches = 36;

    public static Quantity DiameterMm { get; } =
        new(Field.Diameter, ("mm", "mm|ミリ", 1), ("cm", "cm", 10), ("inches", "(?<!ma)in|inch|inches|インチ", 25.4));

    public static Quantity VolumeM3 { get; } =
        new(
            Field.Volume,
            ("m³", "m3|t|kl|トン|立方メートル|立米|cbm", 1),
            ("US gallons", "gal|gallons?", LitresPerGallon / 1000),
            ("litres", "l|litres?|liters?|リットル|watertankvolume", 0.001)
        );

    public static Quantity ElevationM { get; } = new(Field.Elevation, ("m", "m", 1), ("feet", "ft|feet", 0.3048));

    public static Quantity FlowLpm { get; } =
        new(
            Field.Flow,
            ("L/min", "lpm|lmin|l分", 1),
            ("US gpm", "(us)?gpm|galmin", LitresPerGallon),
            ("L/s", "lps|ls|lsec|l秒", 60),
            ("m³/h", "m3h|m3hr|m3時|debit", 1000 / 60.0),
            ("m³/min", "m3min|m3分", 1000)
        );

    public Func<Row, double?> Reader(Columns columns, Findings findings, char decimalMark)
    {
        if (columns.First(field) is not { } column)
        {
            return _ => null;
        }

        var (name, values) = (columns.Table.Header[column], columns.Values(column));
        var stated = UnitOf(name, whole: false);
        var mark = Numbers.DecimalMark(
            values.Select(value => Measure().Match(Words.Narrow(value.Key)).Groups["number"].Value)
        ) ?? decimalMark;
        var read = values.ToDictionary(value => value.Key, value => Read(value.Key, stated, mark));
        findings.Used(
            field,
            column,
            stated is { } unit ? units[unit].Name
                : field == Field.Diameter ? $"mm (inches up to {MostInches})"
                : $"{units[0].Name} (assumed)"
        );
        findings.Unknown(
            column,
            values.Where(value =>
                read[value.Key] is null && Words.Key(value.Key) is not ("" or "0" or "null" or "na" or "none")
            ),
            "left out"
        );
        return row => read.GetValueOrDefault(row[column]);
    }

    private double? Read(string cell, int? stated, char decimalMark)
    {
        var measure = Measure().Match(Words.Narrow(cell));
        var written = measure.Groups["unit"].Value.Trim() is "\"" or "''" or "”"
            ? "in"
            : measure.Groups["unit"].Value.Trim();
        if (
            Numbers.Parse(measure.Groups["number"].Value, decimalMark) is not { } number
            || (number <= 0 && field != Field.Elevation)
        )
        {
            return null;
        }

        var unit =
            written.Length > 0
                ? UnitOf(written, whole: true)
                : stated ?? (field == Field.Diameter && number <= MostInches ? units.Length - 1 : 0);
        return unit is { } known ? Math.Round(number * units[known].Factor, 3) : null;
    }

    /// <summary>The unit with which a text ends; the longest, so that gal/min is not L/min.</summary>
    private int? UnitOf(string text, bool whole) =>
        units
            .Select(
                (unit, index) =>
                    (
                        Index: (int?)index,
                        Match: Regex.Match(Words.Key(text), $"{(whole ? "^" : "")}({unit.Spellings})$")
                    )
            )
            .Where(unit => unit.Match.Success)
            .OrderByDescending(unit => unit.Match.Length)
            .FirstOrDefault()
            .Index;

    [GeneratedRegex(
        @"^(dn|[φΦøØ⌀']|約)? ?(?<number>[-+−]?[0-9]([0-9., ']{0,20}[0-9])?(e[-+]?[0-9]{1,2})?)(?<unit>.{0,20})$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Measure();
}
