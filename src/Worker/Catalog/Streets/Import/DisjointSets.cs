namespace HydrantDispatch.Worker.Catalog.Streets.Import;

/// <summary>Numbers in sets that only ever merge (union-find, with path halving).</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parents = [.. Enumerable.Range(0, count)];

    public int RootOf(int member)
    {
        while (_parents[member] != member)
        {
            _parents[member] = _parents[_parents[member]];
            member = _parents[member];
        }

        return member;
    }

    public void Unite(int one, int other) => _parents[RootOf(one)] = RootOf(other);
}
