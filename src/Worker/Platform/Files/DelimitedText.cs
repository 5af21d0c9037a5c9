using CsvHelper;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>CSV and its relatives. The separator is the one under which the header makes most sense.</summary>
internal static class DelimitedText
{
    private const int SampleChars = 1 << 17;

    private static readonly (char Mark, string Name)[] Separators =
    [
        (',', "commas"),
        ('\t', "tabs"),
        (';', "semicolons"),
        ('|', "bars"),
        ('，', "full-width commas"),
        (':', "colons"),
        (' ', "spaces"),
    ];

    public static Table Read(TextFile file, string place, HeaderScore score, Limits limits)
    {
        var sample = file.Text[..Math.Min(file.Text.Length, SampleChars)];
        var separator = Separators.MaxBy(separator => Merit(separator.Mark, sample, score));
        var rows = ReadRows(file.Text, separator.Mark, place, limits);
        return HeaderRow.Split($"text separated by {separator.Name}, {file.Encoding.WebName}", rows, score);
    }

    /// <summary>The score of the best header under a separator, and then how often it splits the first rows.</summary>
    private static (int Header, int Splits) Merit(char separator, string sample, HeaderScore score)
    {
        var start = Parse(sample, separator).Take(HeaderRow.RowsSearched).Select(record => record.Row.Cells).ToList();
        var best = start.Select(cells => score(cells)).DefaultIfEmpty().Max();

        // Any text splits at spaces and colons, so they count only where nothing else gives a header.
        if (separator is ' ' or ':')
        {
            return (Math.Min(best, 1), -1);
        }

        return (best, start.Sum(cells => cells.Length - 1));
    }

    private static List<Row> ReadRows(string text, char separator, string place, Limits limits)
    {
        var rows = new List<Row>();
        try
        {
            foreach (var (row, runaway) in Parse(text, separator))
            {
                limits.Count(row.Cells.Length);
                if (runaway)
                {
                    throw new UserException(
                        $"{place}: line {row.Line}: a quotation mark opens a cell and is not closed, "
                            + "which would swallow the lines below"
                    );
                }

                rows.Add(row);
            }
        }
        catch (CsvFormatException error)
        {
            var which = rows is [.., var last] ? $"the row after line {last.Line}" : "the first row";
            throw new UserException(
                $"{place}: {which} is longer than the limit of {Limits.MostRowBytes >> 20} MiB; "
                    + "a quotation mark may not be closed",
                error
            );
        }

        return rows;
    }

    private static IEnumerable<(Row Row, bool Runaway)> Parse(string text, char separator)
    {
        // A stray quotation mark within one line, as in 6" main, is only text.
        var runaway = false;
        var isAscii = char.IsAscii(separator);
        var options = new CsvReaderOptions
        {
            Separator = isAscii ? separator : ',',
            HasHeader = false,
            TrackLineNumbers = true,
            TrimWhitespace = separator != ' ',
            PoolStrings = true,
            MaxRecordSize = Limits.MostRowBytes,
            OnMalformedRecord = record => runaway |= record.RawRecord.AsSpan().TrimEnd().ContainsAny('\r', '\n'),
        };
        using var reader = CsvReader.Create(new StringReader(isAscii ? text : text.Replace(separator, ',')), options);
        while (reader.Read())
        {
            // One column past the limit is enough for the refusal.
            var width = Math.Min(reader.FieldCount, Limits.MostColumns + 1);
            var cells = Enumerable.Range(0, width).Select(column => Row.Clean(reader.GetString(column)));
            if (separator == ' ')
            {
                cells = cells.Where(cell => cell.Length > 0);
            }

            var row = new Row((int)reader.LineNumber, [.. cells]);
            if (!row.IsEmpty)
            {
                yield return (row, runaway);
            }
        }
    }
}
