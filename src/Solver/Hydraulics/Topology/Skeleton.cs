using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Topology;

/// <summary>An edge's two rows, and the matrix entry that joins them.</summary>
internal readonly record struct Edge(int From, int To, int Entry);

/// <summary>
/// A reduced network, numbered for the kernels.
/// <list type="bullet">
/// <item>A <b>row</b> is a kept node: junctions in order of elimination, then the datum, then the sources.</item>
/// <item>An <b>edge</b> is a chain of links with one unknown flow, the one that arrives at its end; or an outlet to the datum.</item>
/// <item>A <b>slot</b> is one link. Its flow is its edge's plus what it <i>carries</i> for the nodes that hang beyond it.</item>
/// </list>
/// Edges are sorted by length and taken in blocks of eight, whose slots interleave: the n-th links of a
/// block lie side by side and fill one vector.
/// </summary>
internal sealed class Skeleton
{
    public const int None = -1;

    private const int Block = 8;

    /// <param name="outlets">Junctions that need an edge to the datum, once for each edge.</param>
    /// <param name="pinned">Junctions whose head a valve can hold.</param>
    public Skeleton(Network network, Reduction reduction, IReadOnlyList<int> outlets, IEnumerable<int> pinned)
    {
        RowOf = Filled(network.Nodes.Length);
        int[] junctions = [.. reduction.Kept.Where(node => network.Nodes[node] is Junction)];
        NodeOf = [.. junctions, None, .. reduction.Kept.Where(node => network.Nodes[node] is not Junction)];
        Datum = junctions.Length;
        NumberRows();
        Elimination = new Elimination(
            Datum,
            reduction
                .Chains.Select(chain => (RowOf[chain.From], RowOf[chain.To]))
                .Concat(outlets.Concat(pinned).Where(node => RowOf[node] != None).Select(node => (RowOf[node], Datum)))
        );
        for (var vertex = 0; vertex < Datum; vertex++)
        {
            NodeOf[Elimination.RowOf[vertex]] = junctions[vertex];
        }

        NumberRows();

        // The last edge is always a spare that never flows, for the trees' slots to belong to.
        Chain[] chains =
        [
            .. reduction
                .Chains.OrderByDescending(chain => chain.Links.Length)
                .ThenBy(chain => Math.Min(RowOf[chain.From], RowOf[chain.To])),
        ];
        FirstOutlet = chains.Length;
        Edge Join(int from, int to) => from == None ? Join(Datum, Datum) : new(from, to, Elimination.EntryOf(from, to));
        Edges =
        [
            .. chains.Select(chain => Join(RowOf[chain.From], RowOf[chain.To])),
            .. outlets.Select(node => Join(RowOf[node], Datum)),
            .. Enumerable.Repeat(Join(Datum, Datum), Block - ((chains.Length + outlets.Count) % Block)),
        ];

        PipeCounts =
        [
            .. Enumerable.Range(0, Edges.Length).Select(edge => edge < chains.Length ? chains[edge].Links.Length : 0),
        ];
        FirstSlots = new int[Edges.Length];
        var slots = 0;
        for (var edge = 0; edge < Edges.Length; edge++)
        {
            FirstSlots[edge] = edge % Block == 0 ? slots : FirstSlots[edge - 1] + 1;
            slots += edge % Block == 0 ? Block * PipeCounts[edge] : 0;
        }

        LinkOf = Filled((slots + reduction.TreeLinks.Length + Block) / Block * Block);
        EdgeOf = Filled(LinkOf.Length, Edges.Length - 1);
        SlotOf = Filled(network.Links.Length);
        IsReversed = new bool[network.Links.Length];
        PlaceChains(network, chains);
        foreach (var link in reduction.TreeLinks)
        {
            (LinkOf[slots], SlotOf[link]) = (link, slots++);
        }

        Outward = [.. reduction.Outward.Select(hung => hung.Node)];
        Hangs = new (int, int)[network.Nodes.Length];
        Array.Fill(Hangs, (None, None));
        foreach (var (node, link, parent) in reduction.Outward)
        {
            Hangs[node] = (parent, SlotOf[link]);
            IsReversed[link] = network.Links[link].From != parent;
        }
    }

    public Elimination Elimination { get; }

    /// <summary>The row whose head is zero, which is also the number of unknown heads.</summary>
    public int Datum { get; }

    public int FirstOutlet { get; }

    /// <summary>By node: its row, or <see cref="None"/>.</summary>
    public int[] RowOf { get; }

    /// <summary>By row.</summary>
    public int[] NodeOf { get; }

    public Edge[] Edges { get; }

    /// <summary>By edge.</summary>
    public int[] PipeCounts { get; }

    /// <summary>By edge; its later slots follow at intervals of eight.</summary>
    public int[] FirstSlots { get; }

    /// <summary>By slot: its link, or <see cref="None"/> for padding.</summary>
    public int[] LinkOf { get; }

    /// <summary>By slot.</summary>
    public int[] EdgeOf { get; }

    /// <summary>By link: its slot, or <see cref="None"/> where it is joined to no source.</summary>
    public int[] SlotOf { get; }

    /// <summary>By link: whether its slot's flow runs from the link's end to its start.</summary>
    public bool[] IsReversed { get; }

    /// <summary>By node: the node from which it hangs, and the slot between them; <see cref="None"/> for a row.</summary>
    public (int Parent, int Slot)[] Hangs { get; }

    /// <summary>The nodes that hang, each after its parent.</summary>
    public int[] Outward { get; }

    /// <summary>The link whose flow is the edge's own.</summary>
    public int LastLinkOf(int edge) => LinkOf[FirstSlots[edge] + (Block * (PipeCounts[edge] - 1))];

    private static int[] Filled(int length, int value = None) => [.. Enumerable.Repeat(value, length)];

    private void NumberRows()
    {
        for (var row = 0; row < NodeOf.Length; row++)
        {
            if (row != Datum)
            {
                RowOf[NodeOf[row]] = row;
            }
        }
    }

    private void PlaceChains(Network network, Chain[] chains)
    {
        for (var edge = 0; edge < chains.Length; edge++)
        {
            var slot = FirstSlots[edge];
            foreach (var link in chains[edge].Links)
            {
                (LinkOf[slot], EdgeOf[slot], SlotOf[link]) = (link, edge, slot);
                slot += Block;
            }

            IsReversed[chains[edge].Links[^1]] = network.Links[chains[edge].Links[^1]].To != chains[edge].To;
        }
    }
}
