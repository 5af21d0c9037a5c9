using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>
/// A measure that a list may give. Its unit is the one in the cell, else the one in the column's name, else the first.
/// </summary>
internal sealed partial class Quantity(Field field, params Quantity.Unit[] units)
{
    private const double LitresPerGallon = 3.785411784;

    /// <summary>No main of this many millimetres carries a hydrant, and none is wider in inches.</summary>
    private const double MostInches = 36;

    private static readonly Unit Inches = new("inches", "(?<!ma)in|inch|inches|インチ", 25.4);

    public static Quantity DiameterMm { get; } =
        new(Field.Diameter, new("mm", "mm|ミリ", 1), new("cm", "cm", 10), Inches);

    public static Quantity VolumeM3 { get; } =
        new(
            Field.Volume,
            new("m³", "m3|t|kl|トン|立方メートル|立米|cbm", 1),
            new("US gallons", "gal|gallons?", LitresPerGallon / 1000),
            new("litres", "l|litres?|liters?|リットル|watertankvolume", 0.001)
        );

    public static Quantity ElevationM { get; } = new(Field.Elevation, new("m", "m", 1), new("feet", "ft|feet", 0.3048));

    public static Quantity FlowLpm { get; } =
        new(
            Field.Flow,
            new("L/min", "lpm|lmin|l分", 1),
            new("US gpm", "(us)?gpm|galmin", LitresPerGallon),
            new("L/s", "lps|ls|lsec|l秒", 60),
            new("m³/h", "m3h|m3hr|m3時|debit", 1000 / 60.0),
            new("m³/min", "m3min|m3分", 1000)
        );

    public Func<Row, double?> Reader(Columns columns, Findings findings, char decimalMark)
    {
        if (columns.First(field) is not { } column)
        {
            return _ => null;
        }

        var values = columns.Values(column);
        var stated = UnitOf(columns.Table.Header[column], whole: false);
        var numbers = values.Select(value => Split(value.Key).Number);
        var mark = Numbers.DecimalMark(numbers) ?? decimalMark;
        var read = values.ToDictionary(value => value.Key, value => Read(value.Key, stated, mark));

        var unreadable = values.Where(value => read[value.Key] is null && !MeansNothing(value.Key));
        findings.Used(field, column, Describe(stated));
        findings.Unknown(column, unreadable, "left out");
        return row => read.GetValueOrDefault(row[column]);
    }

    private static bool MeansNothing(string cell) => Words.Key(cell) is "" or "0" or "null" or "na" or "none";

    private static (string Number, string Unit) Split(string cell)
    {
        var measure = Measure().Match(Words.Narrow(cell));
        var unit = measure.Groups["unit"].Value.Trim();
        var isInchMark = unit is "\"" or "''" or "”";
        return (measure.Groups["number"].Value, isInchMark ? "in" : unit);
    }

    private string Describe(Unit? stated)
    {
        if (stated is not null)
        {
            return stated.Name;
        }

        return field == Field.Diameter ? $"mm (inches up to {MostInches})" : $"{units[0].Name} (assumed)";
    }

    private double? Read(string cell, Unit? stated, char decimalMark)
    {
        var (digits, written) = Split(cell);
        if (Numbers.Parse(digits, decimalMark) is not { } number)
        {
            return null;
        }

        if (number <= 0 && field != Field.Elevation)
        {
            return null;
        }

        var unit = written.Length > 0 ? UnitOf(written, whole: true) : stated ?? AssumedUnit(number);
        return unit is null ? null : Math.Round(number * unit.Factor, 3);
    }

    private Unit AssumedUnit(double number) => field == Field.Diameter && number <= MostInches ? Inches : units[0];

    /// <summary>The unit with which a text ends; the longest, so that gal/min is not L/min.</summary>
    private Unit? UnitOf(string text, bool whole)
    {
        var key = Words.Key(text);
        var start = whole ? "^" : "";

        int MatchedLength(Unit unit) => Regex.Match(key, $"{start}({unit.Spellings})$").Length;

        return units.Where(unit => MatchedLength(unit) > 0).MaxBy(MatchedLength);
    }

    [GeneratedRegex(
        @"^(dn|[φΦøØ⌀']|約)? ?(?<number>[-+−]?[0-9]([0-9., ']{0,20}[0-9])?(e[-+]?[0-9]{1,2})?)(?<unit>.{0,20})$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Measure();

    /// <param name="Spellings">A pattern on a <see cref="Words.Key"/>.</param>
    /// <param name="Factor">One of these in the quantity's first unit.</param>
    internal sealed record Unit(string Name, string Spellings, double Factor);
}
