using System.Globalization;
using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Leakage;

/// <summary>
/// Japan's standard grid squares (JIS X 0410), in degrees. One of 45 by 30 seconds, about a kilometre, has eight
/// digits: a row and a column in each of three ever finer grids. Each halving adds a digit, from 1 in the south-west
/// to 4 in the north-east.
/// </summary>
internal sealed partial class JisSquares(int halvings) : Squares(1.0 / (80 << halvings), 1.0 / (120 << halvings))
{
    private const int KilometreDigits = 8;

    /// <summary>The codes count from 100° east.</summary>
    private const int FirstColumn = 100 * 80;

    /// <summary>The grid to which most of these names belong; null where most are no such codes.</summary>
    public static JisSquares? Of(IReadOnlyCollection<string> names)
    {
        var codes = names.Select(Words.Key).Where(name => Code().IsMatch(name));
        var commonest = codes.CountBy(code => code.Length).DefaultIfEmpty().MaxBy(length => length.Value);
        return 2 * commonest.Value > names.Count ? new JisSquares(commonest.Key - KilometreDigits) : null;
    }

    protected override string? NameOf(int column, int row)
    {
        var (x, y) = ((column >> halvings) - FirstColumn, row >> halvings);
        if (x / 80 is < 20 or >= 60 || y / 80 is < 30 or >= 70)
        {
            return null;
        }

        var shifts = Enumerable.Range(0, halvings).Reverse();
        var quarters = string.Concat(shifts.Select(shift => 1 + ((column >> shift) & 1) + (2 * ((row >> shift) & 1))));
        return $"{y / 80:00}{x / 80:00}{y % 80 / 10}{x % 80 / 10}{y % 10}{x % 10}{quarters}";
    }

    protected override (int Column, int Row)? Parse(string name)
    {
        var code = Words.Key(name);
        if (code.Length != KilometreDigits + halvings || !Code().IsMatch(code))
        {
            return null;
        }

        int Digits(int start, int count = 1) => int.Parse(code.AsSpan(start, count), CultureInfo.InvariantCulture);

        var row = (80 * Digits(0, 2)) + (10 * Digits(4)) + Digits(6);
        var column = FirstColumn + (80 * Digits(2, 2)) + (10 * Digits(5)) + Digits(7);
        for (var place = KilometreDigits; place < code.Length; place++)
        {
            var quarter = Digits(place) - 1;
            (column, row) = ((2 * column) + (quarter % 2), (2 * row) + (quarter / 2));
        }

        return (column, row);
    }

    /// <summary>From 20° to 46° north, and from 120° to 160° east.</summary>
    [GeneratedRegex("^[3-6][0-9][2-5][0-9][0-7]{2}[0-9]{2}[1-4]{0,2}$")]
    private static partial Regex Code();
}
