using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>Which column of a header holds what: the one that the user names, else the likeliest.</summary>
internal sealed class FieldColumns<TField>
    where TField : struct, Enum
{
    private const int LongestHeading = 200;

    private readonly Dictionary<TField, int> _columns = [];
    private readonly List<string> _missing = [];

    /// <param name="named">With --column. An empty name means that no column holds the field.</param>
    public FieldColumns(
        string[] header,
        IReadOnlyList<(TField Field, Regex Key)> known,
        IReadOnlyDictionary<TField, string> named
    )
    {
        foreach (var (field, name) in named.Where(pair => pair.Value.Length > 0))
        {
            Take(header, field, name);
        }

        var keys = Array.ConvertAll(header, cell => cell.Length > LongestHeading ? "" : Heading.KeyOf(cell));
        foreach (var (field, pattern) in known.Where(name => !named.ContainsKey(name.Field)))
        {
            var free = Enumerable.Range(0, keys.Length).Where(column => !_columns.ContainsValue(column));
            int[] matching = [.. free.Where(column => pattern.IsMatch(keys[column]))];
            if (matching.Length > 0 && _columns.TryAdd(field, matching[0]))
            {
                Rivals.AddRange(matching.Skip(1).Select(column => (field, column)));
            }
        }
    }

    /// <summary>The names given with --column that the header lacks.</summary>
    public IReadOnlyList<string> Missing => _missing;

    /// <summary>Columns with as good a heading as the one that was taken.</summary>
    public List<(TField Field, int Column)> Rivals { get; } = [];

    public int Count => _columns.Count;

    public int? this[TField field] => _columns.TryGetValue(field, out var column) ? column : null;

    public bool Has(TField field) => _columns.ContainsKey(field);

    private void Take(string[] header, TField field, string name)
    {
        var column = Array.IndexOf(header, name);
        if (column < 0)
        {
            column = Array.FindIndex(header, cell => Words.Key(cell) == Words.Key(name));
        }

        if (column < 0)
        {
            _missing.Add(name);
        }
        else
        {
            _columns[field] = column;
        }
    }
}
