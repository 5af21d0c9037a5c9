namespace HydrantDispatch.Solver.Inp;

/// <summary>The nodes or the links of a finished network, for lines that name them.</summary>
internal sealed class IdIndex<T>(string kind, ImmutableArray<T> items, Func<T, string> idOf)
{
    private readonly Dictionary<string, int> _indexes = items
        .Index()
        .ToDictionary(entry => idOf(entry.Item), entry => entry.Index);

    public ImmutableArray<T> Items => items;

    public int Find(InpLine line, int word)
    {
        var id = line.Word(word, kind);
        return _indexes.TryGetValue(id, out var index)
            ? index
            : throw new LineException($"the {kind} '{id}' is not defined");
    }

    /// <summary>Sets the value with which a line ends, for the id before it or (EPANET 1) a range of ids.</summary>
    /// <param name="word">Where the first id stands.</param>
    public void Set<TValue>(TValue[] values, InpLine line, int word, Func<int, TValue> readValueAt)
    {
        if (line.Count <= word + 2)
        {
            values[Find(line, word)] = readValueAt(word + 1);
            return;
        }

        var value = readValueAt(word + 2);
        var (first, last) = (line.Word(word, kind), line.Word(word + 1, kind));
        var named = _indexes.Where(entry => IdRange.Holds(first, last, entry.Key)).ToList();
        if (named.Count == 0)
        {
            throw new LineException($"no {kind} has an id from '{first}' to '{last}'");
        }

        named.ForEach(entry => values[entry.Value] = value);
    }
}
