namespace HydrantDispatch.Solver.Inp;

/// <summary>The nodes or the links read so far, by id.</summary>
internal sealed class Register<T>(string kind)
    where T : class
{
    private const int Broken = -1;

    private readonly Dictionary<string, (int Index, int Line)> _entries = [];

    public List<T> Items { get; } = [];

    public T this[int index]
    {
        get => Items[index];
        set => Items[index] = value;
    }

    public void Add(InpLine line, Func<InpLine, T> read)
    {
        if (!_entries.TryAdd(line.Id, (Broken, line.LineNumber)))
        {
            throw new LineException($"the {kind} '{line.Id}' is already defined on line {_entries[line.Id].Line}");
        }

        Items.Add(read(line));
        _entries[line.Id] = (Items.Count - 1, line.LineNumber);
    }

    /// <summary>The element that a word names. One whose own line had an error causes no second error here.</summary>
    public int Find(InpLine line, int word)
    {
        var id = line.Word(word, kind);
        if (!_entries.TryGetValue(id, out var entry))
        {
            throw new LineException($"the {kind} '{id}' is not defined");
        }

        return entry.Index == Broken ? throw new LineException() : entry.Index;
    }

    public int? TryFind(string id) =>
        _entries.TryGetValue(id, out var entry) && entry.Index != Broken ? entry.Index : null;
}
