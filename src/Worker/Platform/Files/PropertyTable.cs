using NetTopologySuite.Geometries;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Makes a table of features that each bring their own named properties.</summary>
internal sealed class PropertyTable(Limits limits)
{
    private readonly OrderedDictionary<string, int> _columns = [];
    private readonly List<Row> _rows = [];

    public int RowCount => _rows.Count;

    /// <param name="properties">Of several with one name, the first that is not empty counts.</param>
    public void Add(int line, IEnumerable<(string Name, string Value)> properties, Geometry? shape)
    {
        var cells = new List<string>();
        foreach (var (name, value) in properties)
        {
            var column = ColumnOf(name);
            cells.AddRange(Enumerable.Repeat("", Math.Max(0, column + 1 - cells.Count)));
            if (cells[column].Length == 0)
            {
                cells[column] = Row.Clean(value);
            }
        }

        limits.Count(_columns.Count);
        _rows.Add(new Row(line, [.. cells]) { Shape = shape });
    }

    public int ColumnOf(string name)
    {
        if (_columns.TryAdd(name, _columns.Count))
        {
            limits.Count(_columns.Count, rows: 0);
        }

        return _columns[name];
    }

    public Table ToTable(string format)
    {
        var table = new Table(format, new Row(0, [.. _columns.Keys]), _rows);
        var isOneLine = _rows is [var first, .., var last] && first.Line == last.Line;
        if (!isOneLine)
        {
            return table;
        }

        // In a file of one long line, a feature is found by its number.
        var numbered = _rows.Select((row, index) => row with { Line = index + 1 });
        return table with { Format = $"{format}, with features counted as lines", Rows = [.. numbered] };
    }
}
