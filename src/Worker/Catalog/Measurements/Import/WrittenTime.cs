using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>The parts of a cell that gives a date, a time or both.</summary>
/// <param name="Date">Empty where there is none.</param>
/// <param name="Clock">With no date, it may be over 24 hours.</param>
/// <param name="Offset">From UTC, where the cell states it.</param>
internal readonly partial record struct WrittenTime(string Date, TimeSpan? Clock, TimeSpan? Offset)
{
    public static WrittenTime Parse(string cell)
    {
        if (Plainest(cell) is { } plain)
        {
            return plain;
        }

        var text = Weekday().Replace(Words.Narrow(cell), " ").Trim('=', '"', '\'', ' ');
        var time = TimeAtEnd().Match(text);
        if (!time.Success)
        {
            return FromNumber(text) ?? new WrittenTime(text, null, null);
        }

        var hours = Number(time, "hours");
        var half = time.Groups["half"].Value.ToUpperInvariant();
        if (half.Length > 0 && hours <= 12)
        {
            hours = (hours % 12) + (half is "P" or "午後" ? 12 : 0);
        }

        var clock = new TimeSpan(hours, Number(time, "minutes"), Number(time, "seconds"));
        return new WrittenTime(text[..time.Index].TrimEnd(' ', ',', 'T', '_'), clock, OffsetOf(time));
    }

    /// <summary>As loggers write it, millions of times: figures alone, ending in HH:mm:ss.</summary>
    private static WrittenTime? Plainest(string cell)
    {
        var gap = cell.AsSpan().IndexOfAny(' ', 'T');
        var date = gap < 0 ? "" : cell[..gap];
        var isClock = TimeSpan.TryParseExact(cell.AsSpan(gap + 1), @"hh\:mm\:ss", formatProvider: null, out var clock);
        return isClock && !date.AsSpan().ContainsAnyExceptInRange('-', '9') ? new WrittenTime(date, clock, null) : null;
    }

    /// <summary>A spreadsheet's count of days, or a logger's of seconds, between 1990 and 2100.</summary>
    private static WrittenTime? FromNumber(string text)
    {
        switch (Numbers.Parse(text))
        {
            case >= 32_874 and < 73_051 and var days:
                var clock = TimeSpan.FromSeconds(Math.Round(days % 1 * TimeSpan.SecondsPerDay));
                var day = DateTime.FromOADate(Math.Floor(days));
                return new WrittenTime($"{day:yyyy-MM-dd}", clock == TimeSpan.Zero ? null : clock, null);
            case >= 631_152_000 and < 4_102_444_800 and var seconds:
                var utc = DateTime.UnixEpoch.AddSeconds(seconds);
                return new WrittenTime($"{utc:yyyy-MM-dd}", utc.TimeOfDay, TimeSpan.Zero);
            default:
                return null;
        }
    }

    private static TimeSpan? OffsetOf(Match time)
    {
        if (!time.Groups["sign"].Success)
        {
            return time.Groups["utc"].Success ? TimeSpan.Zero : null;
        }

        var ahead = new TimeSpan(Number(time, "aheadHours"), Number(time, "aheadMinutes"), 0);
        return time.Groups["sign"].Value == "-" ? -ahead : ahead;
    }

    private static int Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, provider: null) : 0;

    [GeneratedRegex(@"\([月火水木金土日]\)")]
    private static partial Regex Weekday();

    [GeneratedRegex(
        "((?<half>午前|午後) ?)?(?<![0-9:])(?<hours>[0-9]{1,4})[:時](?<minutes>[0-5][0-9]|[0-9](?=分))"
            + @"([:分](?<seconds>[0-5]?[0-9])([.,][0-9]+)?)?[分秒]? ?((?<half>[AP])\.?M\.?)? ?(?<utc>Z|UTC|GMT)?"
            + "((?<sign>[-+])(?<aheadHours>0?[0-9]|1[0-3])(:?(?<aheadMinutes>[0-5][0-9]))?)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex TimeAtEnd();
}
