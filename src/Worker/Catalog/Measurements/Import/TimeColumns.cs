using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>When each row was measured, from one column or from a date and a time.</summary>
internal sealed class TimeColumns
{
    /// <summary>Past these, a file is read on only while the order of its dates is still open.</summary>
    private const int RowsAlwaysChecked = 10_000;

    /// <summary>The model must be run up to each reading.</summary>
    private const int MostElapsedHours = 31 * 24;

    private readonly int? _date;
    private readonly int? _time;
    private readonly ReadingOptions _options;
    private readonly Remarks _remarks;
    private readonly DateOrder _order;
    private readonly TimeZoneInfo _zone;
    private (string Text, DateOnly? Day) _lastDate = ("", null);

    /// <exception cref="UserException">The dates can be read in more than one way.</exception>
    public TimeColumns(Sheet sheet, int? date, int? time, ReadingOptions options, Remarks remarks)
    {
        (_date, _time, _options, _remarks) = (date, time, options, remarks);
        var headings = Words.Fold($"{sheet.Header[date]} {sheet.Header[time]}").Split(' ');
        _zone = headings.Any(word => word is "utc" or "gmt") ? TimeZoneInfo.Utc : options.Zone;
        _order = options.DateOrder ?? OrderOf(sheet.Rows);
    }

    /// <summary>What a date with no time stands for.</summary>
    public TimeSpan DefaultClock { get; init; }

    /// <summary>The zone in which times with no offset were read; null if there were none.</summary>
    public TimeZoneInfo? ZoneUsed { get; private set; }

    public bool IsBlank(Row row) => row[_date].Length + row[_time].Length == 0;

    /// <summary>Null, with a problem noted, where the row's time cannot be read.</summary>
    public Moment? Read(Row row)
    {
        var written = Written(row);
        if (written is { Date.Length: 0, Clock: { } elapsed })
        {
            return ReadElapsed(row, elapsed);
        }

        if (written.Date != _lastDate.Text)
        {
            _lastDate = (written.Date, WrittenDate.Parse(written.Date, _order));
        }

        var clock = written.Clock ?? DefaultClock;
        if (_lastDate.Day is not { } day || clock.TotalHours > 24)
        {
            return Refuse(row, "is not a date and time such as 2026-06-01 10:30");
        }

        var local = day.ToDateTime(TimeOnly.MinValue) + clock;
        if (written.Offset is { } offset)
        {
            return Moment.At(new DateTimeOffset(local, offset));
        }

        ZoneUsed = _zone;
        return _zone.IsInvalidTime(local)
            ? Refuse(row, $"was skipped when the clocks of {_zone.Id} went forward")
            : Moment.At(new DateTimeOffset(local, _zone.GetUtcOffset(local)));
    }

    private Moment? ReadElapsed(Row row, TimeSpan elapsed)
    {
        if (!_options.AllowsElapsed)
        {
            return Refuse(row, "has no date");
        }

        return elapsed.TotalHours > MostElapsedHours
            ? Refuse(row, $"is past the limit of {MostElapsedHours} hours")
            : new Moment((long)elapsed.TotalSeconds, IsElapsed: true);
    }

    private WrittenTime Written(Row row)
    {
        if (row[_date].Length == 0 || row[_time].Length == 0)
        {
            return WrittenTime.Parse(row[_date] + row[_time]);
        }

        var time = WrittenTime.Parse(row[_time]);
        return time.Date.Length > 0 ? time : time with { Date = WrittenTime.Parse(row[_date]).Date };
    }

    private Moment? Refuse(Row row, string cause)
    {
        _remarks.Problem(row.Line, $"the time {Words.Quote($"{row[_date]} {row[_time]}".Trim())} {cause}");
        return null;
    }

    /// <summary>The one order in which all the dates exist.</summary>
    private DateOrder OrderOf(IEnumerable<Row> rows)
    {
        const string Advice = "add --date-order with dmy, mdy or ymd";
        var possible = Enum.GetValues<DateOrder>();
        var doubtful = new List<(int Line, string Date)>();
        var previous = "";
        foreach (var (index, row) in rows.Index())
        {
            if (index > RowsAlwaysChecked && (possible.Length == 1 || doubtful.Count == 0))
            {
                break;
            }

            var date = Written(row).Date;
            if (date == previous)
            {
                continue;
            }

            previous = date;
            var fitting = Array.FindAll(Enum.GetValues<DateOrder>(), order =>
                WrittenDate.Parse(date, order) is not null
            );
            if (fitting.Length == 0)
            {
                continue;
            }

            possible = [.. possible.Intersect(fitting)];
            if (possible.Length == 0)
            {
                throw new UserException(
                    $"{_remarks.At(row.Line)}: {Words.Quote(date)} is not in the order of the dates above it; {Advice}"
                );
            }

            if (Meanings(date, possible).Length > 1)
            {
                doubtful.Add((row.Line, date));
            }
        }

        foreach (var (line, date) in doubtful.Where(one => Meanings(one.Date, possible).Length > 1))
        {
            var meanings = string.Join(" or ", Meanings(date, possible).Select(day => $"{day:d MMMM yyyy}"));
            throw new UserException($"{_remarks.At(line)}: {Words.Quote(date)} may be {meanings}; {Advice}");
        }

        return possible[0];
    }

    private static DateOnly?[] Meanings(string date, DateOrder[] orders) =>
        [.. orders.Select(order => WrittenDate.Parse(date, order)).Distinct()];
}
