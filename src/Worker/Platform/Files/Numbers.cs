using System.Globalization;
using System.Text.RegularExpressions;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Numbers as people and spreadsheets write them.</summary>
internal static partial class Numbers
{
    /// <param name="decimalMark">The file's own, which settles whether "1,234" is a thousand or one.</param>
    public static double? Parse(string text, char decimalMark = '.')
    {
        var plain = Plain(text);
        var mark = MarkOf(plain) ?? decimalMark;
        var grouping = mark == ',' ? '.' : ',';
        if (plain.AsSpan().IndexOfAny(grouping, ' ', '\'') >= 0)
        {
            if (!Grouped().IsMatch(plain))
            {
                return null;
            }

            plain = string.Concat(plain.Where(c => c != grouping && c is not (' ' or '\'')));
        }

        return TryParseEitherMark(plain, out var value) && double.IsFinite(value) ? value : null;
    }

    /// <summary>The mark that most of the numbers which leave no doubt use; null where none does.</summary>
    public static char? DecimalMark(IEnumerable<string> cells)
    {
        var marks = cells.Select(cell => MarkOf(Plain(cell))).OfType<char>();
        var counts = marks.CountBy(mark => mark).ToList();
        return counts.Count == 0 ? null : counts.MaxBy(mark => mark.Value).Key;
    }

    /// <summary>Decimal degrees, or degrees, minutes and seconds, with a sign or a hemisphere.</summary>
    public static double? ParseDegrees(string text)
    {
        var plain = Plain(text.Replace('º', '°'));
        if (TryParseEitherMark(plain, out var value))
        {
            return double.IsFinite(value) ? value : null;
        }

        var angle = Angle().Match(plain);
        return angle.Success ? DegreesOf(angle) : null;
    }

    private static double? DegreesOf(Match angle)
    {
        var texts = angle.Groups["part"].Captures.Select(part => part.Value.Replace(',', '.'));
        double[] parts = [.. texts.Select(part => double.Parse(part, CultureInfo.InvariantCulture))];
        var overSixty = parts.Skip(1).Any(part => part > 60);
        var earlyFraction = parts.SkipLast(1).Any(part => !double.IsInteger(part));
        if (overSixty || earlyFraction)
        {
            return null;
        }

        var degrees = parts.Select((part, place) => part / Math.Pow(60, place)).Sum();
        var sides = angle.Groups["side"].Captures.Select(side => side.Value.ToUpperInvariant());
        return sides.Any(side => side is "-" or "S" or "W" or "南緯" or "西経") ? -degrees : degrees;
    }

    private static bool TryParseEitherMark(string plain, out double value) =>
        double.TryParse(plain.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    /// <summary>Spreadsheets keep a number as text by writing '35.1 or ="35.1".</summary>
    private static string Plain(string text) =>
        Words.Narrow(text).Replace('−', '-').Replace('’', '\'').TrimStart('=', '"', '\'').TrimEnd('"').Trim();

    private static char? MarkOf(string plain)
    {
        var last = plain.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0 || Doubtful().IsMatch(plain))
        {
            return null;
        }

        var mark = plain[last];
        if (plain.AsSpan().Count(mark) == 1)
        {
            return mark;
        }

        // One that is repeated groups the digits, so the decimal mark is the other.
        return mark == '.' ? ',' : '.';
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Doubtful();

    [GeneratedRegex(@"^[-+]?[0-9]{1,3}(?<by>[., '])([0-9]{2}\k<by>)*[0-9]{3}(\k<by>[0-9]{3})*((?!\k<by>)[.,][0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(
        """^(?<side>[-+NSEW]|北緯|南緯|東経|西経)? ?"""
            + """((?<part>[0-9]{1,3}([.,][0-9]+)?)([°度分秒'"′”: ]{1,4}|(?=[NSEW]?$))){1,3}(?<side>[NSEW])?$""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Angle();
}
