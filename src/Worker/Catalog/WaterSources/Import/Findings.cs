using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

internal sealed record CountedValue(string Value, int Count)
{
    /// <summary>The commonest first.</summary>
    public static List<CountedValue> Of(IEnumerable<string> cells) =>
        [
            .. cells
                .CountBy(cell => cell)
                .OrderByDescending(value => value.Value)
                .Select(value => new CountedValue(value.Key, value.Value)),
        ];

    public static string Describe(IEnumerable<CountedValue> values, int most = 10) =>
        Words.Some(values.Select(value => $"{Words.Quote(value.Value)} ({value.Count:N0})"), most);
}

/// <summary>
/// A column with few different values that gave nothing. It may hold kinds or statuses in unknown words.
/// </summary>
/// <param name="Layer">The sheet or layer, where the file has several.</param>
internal sealed record UnusedColumn(string? Layer, string Column, IReadOnlyList<CountedValue> Values);

/// <summary>What was detected in one table, what was left, and what is wrong with it.</summary>
internal sealed class Findings(Columns columns)
{
    private const int MostUnusedValues = 20;

    private readonly List<string> _used = [];
    private readonly List<string> _notes = [];
    private readonly HashSet<int> _taken = [];
    private readonly HashSet<int> _reported = [];
    private readonly List<Field> _lacking = [];

    public List<Problem> Problems { get; } = [];

    public List<UnusedColumn> Unused { get; } = [];

    public List<string> Warnings { get; } = [];

    public IEnumerable<string> Notes =>
        _notes.Prepend($"{columns.Table.Format}; {string.Join(", ", _used)}").Select(note => Prefix + note);

    /// <summary>The columns that have given nothing so far.</summary>
    public IReadOnlyList<int> Spare => [.. columns.All.Except(_taken)];

    private string Prefix => columns.Table.Name is { } name ? $"{Words.Quote(name)}: " : "";

    public void Used(string what, params int[] cells)
    {
        _used.Add(what);
        _taken.UnionWith(cells);
    }

    public void Used(Field field, int column, string? unit = null)
    {
        var inUnit = unit is null ? "" : $" in {unit}";
        Used($"{NameOf(field)} from {columns.NameOf(column)}{inUnit}", column);
    }

    /// <summary>Notes what each of a column's values was taken to mean.</summary>
    public void Read(Field field, int column, IEnumerable<IGrouping<string, Row>> meanings)
    {
        Used(field, column);
        var described = meanings.Select(meaning => $"{meaning.Key} for {Describe(meaning, column, most: 5)}").ToList();
        if (described.Count > 0)
        {
            Note($"{columns.NameOf(column)} gives {string.Join("; ", described)}");
        }
    }

    public void Note(string note) => _notes.Add(note);

    public void Lacks(Field field, string consequence)
    {
        Note($"no {NameOf(field)} was found: {consequence}");
        if (!columns.IsNamed(field))
        {
            _lacking.Add(field);
        }
    }

    /// <param name="cause">The same for all rows that have this problem.</param>
    public void Problem(int line, string message, string? cause = null) =>
        Problems.Add(new Problem(line, Prefix + message) { Cause = cause is null ? null : Prefix + cause });

    /// <summary>One problem for all these rows' values in a column, at the line of the first.</summary>
    public void Values(int column, IEnumerable<Row> rows, string finding, string consequence, string? remedy = null)
    {
        var all = rows.ToList();
        if (all.Count == 0)
        {
            return;
        }

        _reported.Add(column);
        var values = Describe(all, column, most: 10);
        var advice = remedy is null ? "" : $". {remedy}";
        var message = $"{Prefix}{finding} {columns.NameOf(column)}, {consequence}: {values}{advice}";
        Problems.Add(
            new Problem(all[0].Line, message) { Lines = all.Count > 1 ? all.ConvertAll(row => row.Line) : null }
        );
    }

    /// <summary>Once all is read, lists what is left in the rows that were loaded.</summary>
    public void Close(Columns loaded)
    {
        var varied = new List<int>();
        foreach (var column in Spare)
        {
            if (loaded.FewCounts(column) is { Count: > 0 and <= MostUnusedValues })
            {
                var values = CountedValue.Of(loaded.Table.Rows.Select(row => row[column]));
                Unused.Add(new UnusedColumn(columns.Table.Name, columns.Table.Header[column], values));
                if (
                    values.Count > 1
                    && values.Exists(value => CouldBeCategory(value.Value))
                    && !_reported.Contains(column)
                )
                {
                    varied.Add(column);
                }
            }
        }

        if (_lacking.Count > 0 && varied.Count > 0)
        {
            var fields = _lacking.ConvertAll(NameOf);
            Warnings.Add(
                $"{Prefix}no {string.Join(" and no ", fields)} was found, and columns were left unused: "
                    + $"{Words.Some(varied.Select(columns.NameOf), most: 10)}. If one holds it, say what its values "
                    + $"mean with --map; if none does, add {string.Join(' ', fields.Select(field => $"--column {field}="))}"
            );
        }
    }

    /// <summary>A word, a sign or a short code, and not a measure or a date.</summary>
    private static bool CouldBeCategory(string value) => value.Length is 1 or 2 || value.Any(char.IsLetter);

    private static string NameOf(Field field) => field.ToString().ToLowerInvariant();

    private static string Describe(IEnumerable<Row> rows, int column, int most) =>
        CountedValue.Describe(CountedValue.Of(rows.Select(row => row[column])), most);
}
