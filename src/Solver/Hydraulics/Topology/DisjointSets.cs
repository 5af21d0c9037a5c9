namespace HydrantDispatch.Solver.Hydraulics.Topology;

/// <summary>Union-find over a caller's array. A set's root is its lowest member.</summary>
public static class DisjointSets
{
    /// <summary>The parents of that many members, each in a set of its own.</summary>
    public static int[] Apart(int count) => [.. Enumerable.Range(0, count)];

    public static void Reset(Span<int> parents)
    {
        for (var member = 0; member < parents.Length; member++)
        {
            parents[member] = member;
        }
    }

    public static int Root(Span<int> parents, int member)
    {
        while (parents[member] != member)
        {
            var grandparent = parents[parents[member]];
            parents[member] = grandparent;
            member = grandparent;
        }

        return member;
    }

    public static void Join(Span<int> parents, int a, int b)
    {
        var rootA = Root(parents, a);
        var rootB = Root(parents, b);
        parents[Math.Max(rootA, rootB)] = Math.Min(rootA, rootB);
    }
}
