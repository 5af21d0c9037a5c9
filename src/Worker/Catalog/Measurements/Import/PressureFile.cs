using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>
/// The series of a file of logged pressures: a row for each reading, or a column for each logger. Readings are summed
/// by the quarter of an hour as they pass, so that memory follows the time logged and not the rows.
/// </summary>
/// <param name="NamesNodes">Its heading says that the loggers stand at a model's junctions.</param>
internal sealed record PressureFile(IReadOnlyList<LoggerSeries> Loggers, bool NamesNodes, Remarks Remarks)
{
    public const double MostM = 300;

    private const double LeastM = -10;

    /// <exception cref="UserException">The file cannot be read, is ambiguous, or holds no usable reading.</exception>
    public static PressureFile Read(
        string path,
        ReadingOptions options,
        IReadOnlyDictionary<LogField, string>? named = null,
        CancellationToken cancellation = default
    )
    {
        FieldColumns<LogField> ColumnsOf(string[] header) =>
            new(header, Fields.OfLogs, named ?? new Dictionary<LogField, string>());

        // Above a logger's header stand lines such as "Date, 2026-06-01", which are narrower or name less.
        int Score(string[] header)
        {
            var columns = ColumnsOf(header);
            var headings = header.Count(cell => cell.Length > 0 && !IsTime(cell));
            return HasTime(columns) && headings > 1 ? (columns.Count * Limits.MostColumns) + headings : 0;
        }

        Sheet[] sheets =
        [
            .. LongFile.Read(path, options.Encoding, Score).Select(one => new Sheet(one.Start, one.Rows)),
        ];
        var remarks = new Remarks(path);
        var sums = new QuarterSums(path);
        var namesNodes = false;
        var anyUsable = sheets.Any(sheet => WhyUnusable(sheet, ColumnsOf(sheet.Header.Cells)) is null);
        foreach (var sheet in sheets)
        {
            remarks.Sheet = sheets.Length > 1 ? sheet.Name : null;
            var columns = ColumnsOf(sheet.Header.Cells);
            if (WhyUnusable(sheet, columns) is { } cause)
            {
                remarks.Problem(0, anyUsable ? $"passed over: {cause}" : throw new UserException($"{path}: {cause}"));
                continue;
            }

            namesNodes |= IsLong(columns) && !columns.Has(LogField.Hydrant);
            var times = new TimeColumns(sheet, columns[LogField.Date], columns[LogField.Time], options, remarks);
            var loggers = LoggersOf(sheet, columns, options, remarks);
            foreach (var row in sheet.Rows)
            {
                cancellation.ThrowIfCancellationRequested();
                Add(row, times, loggers, sums, remarks);
            }

            var layout = IsLong(columns) ? $"pressure from {loggers[0].Readings.Name}" : "a column for each logger";
            var units = string.Join(" and ", loggers.Select(logger => logger.Readings.UnitName).Distinct());
            var zone = times.ZoneUsed is null ? "" : $"; times in {times.ZoneUsed.Id}";
            remarks.Note($"{sheet.Format}; {layout} in {units}{zone}");
        }

        remarks.Sheet = null;
        var series = sums.ToSeries();
        return series.Count == 0
            ? throw new UserException($"{path}: no row holds a usable reading{remarks.Example}")
            : new PressureFile(series, namesNodes, remarks);
    }

    private static bool IsTime(string cell)
    {
        var written = WrittenTime.Parse(cell);
        return written.Clock is not null || WrittenDate.Parse(written.Date, DateOrder.Ymd) is not null;
    }

    private static bool HasTime(FieldColumns<LogField> columns) =>
        columns.Has(LogField.Date) || columns.Has(LogField.Time);

    private static bool IsLong(FieldColumns<LogField> columns) => columns.Has(LogField.Pressure);

    private static string? WhyUnusable(Sheet sheet, FieldColumns<LogField> columns)
    {
        var namesSites = columns.Has(LogField.Hydrant) || columns.Has(LogField.Node);
        string Lacking(string field) =>
            $"no column was recognised for {field} among {sheet.Headings}. "
            + $"The file needs a header row; name a column with --column {field}=NAME";

        return columns switch
        {
            _ when sheet.Header.Cells.Length == 0 => "the file holds no rows",
            { Missing: [var name, ..] } => $"there is no column {Words.Quote(name)} among {sheet.Headings}",
            _ when !HasTime(columns) => Lacking("time"),
            _ when IsLong(columns) && !namesSites => Lacking("hydrant"),
            _ when !IsLong(columns) && namesSites && NamesRows(sheet, columns) => Lacking("pressure"),
            _ => null,
        };
    }

    /// <summary>A column called "No." may only number the rows of a file with a column for each logger.</summary>
    private static bool NamesRows(Sheet sheet, FieldColumns<LogField> columns) =>
        columns.Has(LogField.Node) || Heading.KeyOf(sheet.Header[columns[LogField.Hydrant]]) is not ("no" or "番号");

    private static Logger[] LoggersOf(
        Sheet sheet,
        FieldColumns<LogField> columns,
        ReadingOptions options,
        Remarks remarks
    )
    {
        ReadingColumn Readings(int column) =>
            new(sheet, column, Units.Pressure, options.PressureUnit, remarks) { UnitColumn = columns[LogField.Unit] };

        if (columns[LogField.Pressure] is { } pressure)
        {
            var site = columns[LogField.Hydrant] ?? columns[LogField.Node];
            return [new Logger(row => row[site], Readings(pressure))];
        }

        var taken = Enum.GetValues<LogField>().Select(field => columns[field]).ToHashSet();
        Logger[] loggers =
        [
            .. from column in Enumerable.Range(0, sheet.Header.Cells.Length)
            where !taken.Contains(column) && sheet.Header[column].Length > 0
            let site = Heading.Parse(sheet.Header[column], Units.Pressure).Name
            select new Logger(_ => site, Readings(column)),
        ];
        if (!loggers.Any(logger => logger.Readings.HasUnit))
        {
            return loggers;
        }

        // Beside columns of pressures, one that states no such unit holds remarks, temperatures or the like.
        foreach (var (_, other) in loggers.Where(logger => !logger.Readings.HasUnit))
        {
            remarks.Problem(sheet.Header.Line, $"{other.Name} is passed over: it states no unit of pressure");
        }

        return Array.FindAll(loggers, logger => logger.Readings.HasUnit);
    }

    private static void Add(Row row, TimeColumns times, Logger[] loggers, QuarterSums sums, Remarks remarks)
    {
        if (times.Read(row) is not { } at)
        {
            return;
        }

        foreach (var (siteOf, readings) in loggers)
        {
            // A gap in a series is no fault.
            if (readings.IsBlank(row) || readings.Read(row) is not { } pressureM)
            {
                continue;
            }

            if (siteOf(row).Length == 0)
            {
                remarks.Problem(row.Line, "the row names no hydrant");
            }
            else if (pressureM is < LeastM or > MostM)
            {
                remarks.Problem(row.Line, $"{readings.Quote(row)} is {pressureM:0.#} m, outside {LeastM} to {MostM} m");
            }
            else
            {
                sums.Add(row.Line, siteOf(row), at, pressureM);
            }
        }
    }

    private sealed record Logger(Func<Row, string> SiteOf, ReadingColumn Readings);
}
