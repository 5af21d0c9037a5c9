using System.CommandLine;
using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>
/// A measure that a list may give. Its unit is the one in the cell, else the one in the column's name, else the user's.
/// Failing those it is assumed, and reported where the list gives reason to doubt it.
/// </summary>
internal sealed partial class Quantity(Field measure, params Quantity.Unit[] units)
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

    public static Quantity[] All { get; } = [DiameterMm, VolumeM3, ElevationM, FlowLpm];

    private string Name => measure.ToString().ToLowerInvariant();

    private string Flag => $"--{Name}-unit";

    /// <summary>What an American list means by a bare number. A diameter shows its unit by its size.</summary>
    private Unit? UsUnit => Array.Find(units, unit => unit.Name is "US gallons" or "US gpm" or "feet");

    /// <summary>In the first unit, where the middle of a list's values is expected.</summary>
    private (double Least, double Most) Usual =>
        measure switch
        {
            Field.Diameter => (60, 1500),
            Field.Volume => (1, 5000),
            Field.Flow => (200, 20_000),
            _ => (-500, 5000),
        };

    public Option<Unit> CreateOption()
    {
        var names = string.Join(", ", units.Select(unit => unit.Name));
        return new(Flag)
        {
            Description = $"The unit of the {Name}s for which the file states none: {names}.",
            HelpName = "UNIT",
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                var unit = Array.Find(units, unit => Words.AreAlike(unit.Name, text)) ?? UnitOf(text, whole: true);
                if (unit is null)
                {
                    result.AddError($"{Flag}: {Words.Quote(text)} is not one of {names}");
                }

                return unit;
            },
        };
    }

    /// <param name="given">The user's unit.</param>
    /// <param name="isInAmerica">Whether the list lies where US units are usual.</param>
    public Func<Row, double?> Reader(
        Columns columns,
        Findings findings,
        char decimalMark,
        Unit? given,
        bool isInAmerica
    )
    {
        if (columns.First(measure) is not { } column)
        {
            return _ => null;
        }

        var values = columns.Counts(column).Keys;
        var stated = UnitOf(columns.Table.Header[column], whole: false) ?? given;
        var usHeading = columns.Table.Header.Cells.FirstOrDefault(name => UsHeading().IsMatch(Words.Fold(name)));
        var unit = stated ?? (usHeading is null ? null : UsUnit);
        var mark = Numbers.DecimalMark(values.Select(value => Split(value).Number)) ?? decimalMark;
        var read = values.ToDictionary(value => value, value => Read(value, unit, mark));

        findings.Used(measure, column, stated?.Name ?? Assumption(unit));
        var unreadable = Columns.RowsWhere(columns.Table.Rows, column, cell =>
            read[cell] is null && !MeansNothing(cell)
        );
        findings.Values(column, unreadable, "unknown values in", "left out");

        var bare = values.Where(value => Split(value).Unit.Length == 0).ToHashSet();
        var assumed = columns
            .Cells(column)
            .Where(cell => stated is null && bare.Contains(cell))
            .Select(cell => read[cell]);
        if (WhyDoubtful([.. assumed.OfType<double>()], usHeading, isInAmerica) is { } reason)
        {
            var taken = unit?.Name ?? units[0].Name;
            findings.Problem(
                0,
                $"{columns.NameOf(column)} has no unit, and was read in {taken}, {reason}. {Flag} settles it"
            );
        }

        return row => read.GetValueOrDefault(row[column]);
    }

    private string? WhyDoubtful(List<double> assumed, string? usHeading, bool isInAmerica)
    {
        if (assumed.TrueForAll(value => value == 0))
        {
            return null;
        }

        if (UsUnit is not null && (usHeading is not null || isInAmerica))
        {
            return usHeading is null
                ? "although the list lies in North America"
                : $"to go with {Words.Quote(usHeading)}";
        }

        var middle = assumed.Order().ElementAt(assumed.Count / 2);
        return middle < Usual.Least || middle > Usual.Most
            ? $"although its middle value, {middle:N0}, is then unlikely"
            : null;
    }

    private static bool MeansNothing(string cell) => Words.Key(cell) is "" or "0" or "null" or "na" or "none";

    private static (string Number, string Unit) Split(string cell)
    {
        var parts = Measure().Match(Words.Narrow(cell));
        var unit = parts.Groups["unit"].Value.Trim();
        var isInchMark = unit is "\"" or "''" or "”";
        return (parts.Groups["number"].Value, isInchMark ? "in" : unit);
    }

    private string Assumption(Unit? unit) =>
        measure == Field.Diameter ? $"mm (inches up to {MostInches})" : $"{(unit ?? units[0]).Name} (assumed)";

    private double? Read(string cell, Unit? stated, char decimalMark)
    {
        var (digits, written) = Split(cell);
        if (Numbers.Parse(digits, decimalMark) is not { } number)
        {
            return null;
        }

        if (number <= 0 && measure != Field.Elevation)
        {
            return null;
        }

        var unit = written.Length > 0 ? UnitOf(written, whole: true) : stated ?? AssumedUnit(number);
        return unit is null ? null : Math.Round(number * unit.Factor, 3);
    }

    private Unit AssumedUnit(double number) => measure == Field.Diameter && number <= MostInches ? Inches : units[0];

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

    [GeneratedRegex(@"(psi|gpm)\b|\b(gal|gallons|ft|feet|inch|inches)\b")]
    private static partial Regex UsHeading();

    /// <param name="Spellings">A pattern on a <see cref="Words.Key"/>.</param>
    /// <param name="Factor">One of these in the quantity's first unit.</param>
    internal sealed record Unit(string Name, string Spellings, double Factor);
}
