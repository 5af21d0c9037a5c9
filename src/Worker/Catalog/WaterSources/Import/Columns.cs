using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>
/// Which column of one table holds what: the one that the user names, else the likeliest that is not empty.
/// </summary>
internal sealed class Columns(Table table, IReadOnlyDictionary<Field, string> named)
{
    /// <summary>A column with more different values holds names or measures, not kinds or statuses.</summary>
    private const int MostCategories = 200;

    private readonly ILookup<Field, int> _recognised = ColumnNames.Recognise(table.Header.Cells);
    private readonly Dictionary<int, Dictionary<string, int>?> _fewCounts = [];

    public Table Table => table;

    public IEnumerable<int> All => Enumerable.Range(0, table.Header.Cells.Length);

    public int? Folder => Find(table.Header.Cells, Table.FolderColumn);

    /// <summary>
    /// A header names a position and holds none: "N" and "E" also stand in rows of data. The more names the better.
    /// </summary>
    public static int Score(string[] cells, IReadOnlyDictionary<Field, string> named)
    {
        if (cells.Count(cell => cell.Length > 4 && Numbers.Parse(cell) is not null) > 1)
        {
            return 0;
        }

        var recognised = ColumnNames.Recognise(cells).Select(field => field.Key);
        var namedAndFound = named.Keys.Where(field => Find(cells, named[field]) is not null);
        var fields = recognised.Union(namedAndFound).ToHashSet();
        var hasBothAxes = fields.Overlaps([Field.Lat, Field.Y]) && fields.Overlaps([Field.Lon, Field.X]);
        if (hasBothAxes)
        {
            return fields.Count + 100;
        }

        return fields.Overlaps([Field.Lat, Field.Lon, Field.Position]) ? fields.Count : 0;
    }

    public bool IsNamed(Field field) => named.ContainsKey(field);

    /// <summary>
    /// The names given with --column that this table lacks. An empty name means that no column holds the field.
    /// </summary>
    public IEnumerable<string> Missing =>
        named.Values.Where(name => name.Length > 0 && Find(table.Header.Cells, name) is null);

    public IEnumerable<int> Candidates(Field field)
    {
        if (named.TryGetValue(field, out var name))
        {
            return Called(name);
        }

        var taken = named.Values.Select(other => Find(table.Header.Cells, other));
        return _recognised[field].Where(column => !taken.Contains(column));
    }

    public IEnumerable<int> Filled(Field field) =>
        Candidates(field).Where(column => table.Rows.Any(row => row[column].Length > 0));

    public int? First(Field field) => Filled(field).Cast<int?>().FirstOrDefault();

    public string NameOf(int column) => Words.Quote(table.Header[column]);

    public IEnumerable<int> Called(string name) => Find(table.Header.Cells, name) is { } column ? [column] : [];

    public Columns With(IEnumerable<Row> rows) => new(table with { Rows = [.. rows] }, named);

    /// <summary>Each different value of a column, and how many rows have it.</summary>
    public Dictionary<string, int> Counts(int column) => Cells(column).CountBy(cell => cell).ToDictionary();

    /// <summary>The same, or null where there are too many to be categories.</summary>
    public Dictionary<string, int>? FewCounts(int column)
    {
        if (!_fewCounts.TryGetValue(column, out var counts))
        {
            var areMany = Cells(column).Distinct().Skip(MostCategories).Any();
            _fewCounts[column] = counts = areMany ? null : Counts(column);
        }

        return counts;
    }

    /// <summary>The column's cells that are not empty.</summary>
    public IEnumerable<string> Cells(int column) =>
        table.Rows.Select(row => row[column]).Where(cell => cell.Length > 0);

    /// <summary>The rows whose cell meets a condition, which is tried once for each different value.</summary>
    public static List<Row> RowsWhere(IReadOnlyList<Row> rows, int column, Func<string, bool> condition)
    {
        var values = rows.Select(row => row[column]).Distinct();
        var meeting = values.Where(value => value.Length > 0 && condition(value)).ToHashSet();
        return meeting.Count == 0 ? [] : [.. rows.Where(row => meeting.Contains(row[column]))];
    }

    /// <summary>
    /// The column of exactly that name, else the first that differs only in case, width or punctuation.
    /// </summary>
    public static int? Find(string[] header, string name)
    {
        if (name.Length == 0)
        {
            return null;
        }

        var column = Array.IndexOf(header, name);
        var key = Words.Key(name);
        if (column < 0 && key.Length > 0)
        {
            column = Array.FindIndex(header, cell => Words.Key(cell) == key);
        }

        return column < 0 ? null : column;
    }
}
