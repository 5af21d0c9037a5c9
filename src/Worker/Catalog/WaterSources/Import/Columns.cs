using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>
/// Which column of one table holds what: the one that the user names, else the likeliest that is not empty.
/// </summary>
internal sealed class Columns(Table table, IReadOnlyDictionary<Field, string> named)
{
    private readonly ILookup<Field, int> _recognised = ColumnNames.Recognise(table.Header.Cells);

    public Table Table => table;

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
            return Find(table.Header.Cells, name) is { } column ? [column] : [];
        }

        var taken = named.Values.Select(other => Find(table.Header.Cells, other));
        return _recognised[field].Where(column => !taken.Contains(column));
    }

    public IEnumerable<int> Filled(Field field) =>
        Candidates(field).Where(column => table.Rows.Any(row => row[column].Length > 0));

    public int? First(Field field) => Filled(field).Cast<int?>().FirstOrDefault();

    public string NameOf(int column) => Words.Quote(table.Header[column]);

    /// <summary>Each different value of a column, with the rows that have it.</summary>
    public ILookup<string, Row> Values(int column) =>
        table.Rows.Where(row => row[column].Length > 0).ToLookup(row => row[column]);

    /// <summary>
    /// The column of exactly that name, else the first that differs only in case, width or punctuation.
    /// </summary>
    private static int? Find(string[] header, string name)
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
