using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Topology;

/// <summary>An edge's two rows, and the matrix entry that joins them.</summary>
internal readonly record struct Edge(int From, int To, int Entry);

/// <summary>
/// A reduced network, numbered for the kernels.
/// <list type="bullet">
/// <item>A <b>row</b> is a kept node: junctions in order of elimination, then the datum, then the sources.</item>
/// <item>An <b>edge</b> is a chain of links with one unknown flow, the one that arrives at its end; or an
/// outlet to the datum.</item>
/// <item>A <b>slot</b> is one link. Its flow is its edge's plus what it <i>carries</i> for the nodes that
/// hang beyond it.</item>
/// </list>
/// Edges are sorted by length and taken in blocks of eight, whose slots interleave: the n-th links of a
/// block lie side by side and fill one vector.
/// </summary>
internal sealed class Skeleton
{
    public const int None = -1;

    private const int Block = 8;

    /// <param name="outlets">Junctions that need an edge to the datum, once for each edge.</param>
    /// <param name="pinned">Junctions that a valve can tie to a fixed head.</param>
    public Skeleton(Network network, Reduction reduction, IReadOnlyList<int> outlets, IEnumerable<int> pinned)
    {
        RowOf = Filled(network.Nodes.Length);
        int[] junctions = [.. reduction.Kept.Where(node => network.Nodes[node] is Junction)];
        int[] sources = [.. reduction.Kept.Where(node => network.Nodes[node] is not Junction)];
        NodeOf = [.. junctions, None, .. sources];
        Datum = junctions.Length;

        // Rows are numbered twice: in any order to find the order of elimination, and then in that.
        NumberRows();
        Elimination = new Elimination(Datum, Joins(reduction, outlets.Concat(pinned)));
        for (var vertex = 0; vertex < Datum; vertex++)
        {
            NodeOf[Elimination.RowOf[vertex]] = junctions[vertex];
        }

        NumberRows();

        var chains = LongestFirst(reduction.Chains);
        FirstOutlet = chains.Length;
        Edges = ListEdges(chains, outlets);
        PipeCounts = new int[Edges.Length];
        FirstSlots = new int[Edges.Length];
        var chainSlots = AllotSlots(chains);

        var paddedSlots = (chainSlots + reduction.TreeLinks.Length + Block) / Block * Block;
        LinkOf = Filled(paddedSlots);
        EdgeOf = Filled(paddedSlots, Edges.Length - 1);
        SlotOf = Filled(network.Links.Length);
        IsReversed = new bool[network.Links.Length];
        PlaceChains(network, chains);
        PlaceTrees(reduction.TreeLinks, chainSlots);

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

    /// <summary>
    /// By node: the node from which it hangs, and the slot between them; <see cref="None"/> for a row.
    /// </summary>
    public (int Parent, int Slot)[] Hangs { get; }

    /// <summary>The nodes that hang, each after its parent.</summary>
    public int[] Outward { get; }

    /// <summary>The link whose flow is the edge's own.</summary>
    public int LastLinkOf(int edge) => LinkOf[FirstSlots[edge] + (Block * (PipeCounts[edge] - 1))];

    public IEnumerable<int> LinksOf(int edge) =>
        Enumerable.Range(0, PipeCounts[edge]).Select(place => LinkOf[FirstSlots[edge] + (Block * place)]);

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

    /// <summary>The pairs of rows that share an entry of the matrix.</summary>
    private IEnumerable<(int, int)> Joins(Reduction reduction, IEnumerable<int> tiedToDatum)
    {
        var byChains = reduction.Chains.Select(chain => (RowOf[chain.From], RowOf[chain.To]));
        var toDatum = tiedToDatum.Where(node => RowOf[node] != None).Select(node => (RowOf[node], Datum));
        return byChains.Concat(toDatum);
    }

    private Chain[] LongestFirst(List<Chain> chains) =>
        [
            .. chains
                .OrderByDescending(chain => chain.Links.Length)
                .ThenBy(chain => Math.Min(RowOf[chain.From], RowOf[chain.To])),
        ];

    /// <summary>The last edge is always a spare that never flows, for the trees' slots to belong to.</summary>
    private Edge[] ListEdges(Chain[] chains, IReadOnlyList<int> outlets)
    {
        Edge Join(int from, int to) => new(from, to, Elimination.EntryOf(from, to));

        var spare = Join(Datum, Datum);
        var spares = Block - ((chains.Length + outlets.Count) % Block);
        return
        [
            .. chains.Select(chain => Join(RowOf[chain.From], RowOf[chain.To])),
            .. outlets.Select(node => RowOf[node] == None ? spare : Join(RowOf[node], Datum)),
            .. Enumerable.Repeat(spare, spares),
        ];
    }

    /// <summary>Each block takes eight slots for every link of its first edge, which is its longest.</summary>
    /// <returns>The number of slots taken.</returns>
    private int AllotSlots(Chain[] chains)
    {
        foreach (var (edge, chain) in chains.Index())
        {
            PipeCounts[edge] = chain.Links.Length;
        }

        var slots = 0;
        for (var first = 0; first < Edges.Length; first += Block)
        {
            for (var place = 0; place < Block; place++)
            {
                FirstSlots[first + place] = slots + place;
            }

            slots += Block * PipeCounts[first];
        }

        return slots;
    }

    private void PlaceChains(Network network, Chain[] chains)
    {
        foreach (var (edge, chain) in chains.Index())
        {
            var slot = FirstSlots[edge];
            foreach (var link in chain.Links)
            {
                LinkOf[slot] = link;
                EdgeOf[slot] = edge;
                SlotOf[link] = slot;
                slot += Block;
            }

            var last = chain.Links[^1];
            IsReversed[last] = network.Links[last].To != chain.To;
        }
    }

    private void PlaceTrees(int[] links, int firstSlot)
    {
        foreach (var (index, link) in links.Index())
        {
            LinkOf[firstSlot + index] = link;
            SlotOf[link] = firstSlot + index;
        }
    }
}
