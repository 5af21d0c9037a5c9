using System.Globalization;
using System.Text.RegularExpressions;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>Dates as people write them. Most forms mean one day; 01/02/2026 needs its order.</summary>
internal static partial class WrittenDate
{
    private const int FirstYear = 1970;
    private const int LastYear = 2200;

    private static readonly string[] WithMonthNames =
    [
        "d MMM yyyy",
        "d MMMM yyyy",
        "MMM d yyyy",
        "MMMM d yyyy",
        "yyyy MMM d",
        "d MMM yy",
    ];

    /// <summary>The day that the text means in that order, if it means any.</summary>
    public static DateOnly? Parse(string text, DateOrder order)
    {
        var numbers = YearFirst().Match(text);
        if (numbers.Success)
        {
            return DayOf(YearOf(numbers), Number(numbers, "month"), Number(numbers, "day"));
        }

        numbers = InAnyOrder().Match(text);
        if (numbers.Success)
        {
            var (first, second, third) = (Number(numbers, "a"), Number(numbers, "b"), Number(numbers, "c"));
            return order switch
            {
                DateOrder.Dmy when numbers.Groups["c"].Length > 1 => DayOf(WithCentury(third), second, first),
                DateOrder.Mdy when numbers.Groups["c"].Length > 1 => DayOf(WithCentury(third), first, second),
                DateOrder.Ymd when numbers.Groups["a"].Length > 1 => DayOf(WithCentury(first), second, third),
                _ => null,
            };
        }

        var words = Filler().Replace(text, " ").Trim();
        var culture = CultureInfo.InvariantCulture;
        return DateOnly.TryParseExact(words, WithMonthNames, culture, DateTimeStyles.None, out var named)
            ? DayOf(named.Year, named.Month, named.Day)
            : null;
    }

    private static int YearOf(Match date)
    {
        var year = date.Groups["year"].Value == "元" ? 1 : Number(date, "year");
        return date.Groups["era"].Value switch
        {
            "令和" or "R" => 2018 + year,
            "平成" or "H" => 1988 + year,
            _ => year,
        };
    }

    private static int WithCentury(int year) => CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(year);

    private static int Number(Match match, string group) => int.Parse(match.Groups[group].ValueSpan, provider: null);

    private static DateOnly? DayOf(int year, int month, int day)
    {
        var isMonth = year is >= FirstYear and <= LastYear && month is >= 1 and <= 12;
        return isMonth && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateOnly(year, month, day) : null;
    }

    [GeneratedRegex(
        @"^((?<year>[0-9]{4})|(?<era>令和|平成|R|H) ?(?<year>[0-9]{1,2}|元)) ?[-/.年] ?(?<month>[0-9]{1,2}) ?[-/.月] ?"
            + "(?<day>[0-9]{1,2}) ?日?$|^(?<year>[0-9]{4})(?<month>[0-9]{2})(?<day>[0-9]{2})$"
    )]
    private static partial Regex YearFirst();

    [GeneratedRegex("^(?<a>[0-9]{1,2})[-/.] ?(?<b>[0-9]{1,2})[-/.] ?(?<c>[0-9]{4}|[0-9]{1,2})$")]
    private static partial Regex InAnyOrder();

    [GeneratedRegex(
        @"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|((?<=[0-9])(st|nd|rd|th))?[-/., ]+",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Filler();
}
