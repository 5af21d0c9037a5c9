using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Topology;

/// <summary>
/// Finds what is cut off. A zone is a set of nodes that nothing can separate, and zone 0 holds every source,
/// so only the links that can shut need looking at after a solve.
/// </summary>
internal sealed class Zones
{
    private readonly int[] _zoneOf;
    private readonly (int A, int B)[] _gates;

    public Zones(Network network, IReadOnlyList<LinkDevice> devices)
    {
        // Member 0 stands for all sources; node n is member n + 1.
        var parents = DisjointSets.Apart(network.Nodes.Length + 1);
        var gated = devices.Select(device => device.Link).ToHashSet();
        foreach (var (_, link) in network.Links.Index().Where(link => !gated.Contains(link.Index)))
        {
            DisjointSets.Join(parents, link.From + 1, link.To + 1);
        }

        foreach (var (index, _) in network.Nodes.Index().Where(node => node.Item is not Junction))
        {
            DisjointSets.Join(parents, 0, index + 1);
        }

        var numbers = new Dictionary<int, int> { [0] = 0 };
        _zoneOf = new int[network.Nodes.Length];
        for (var node = 0; node < _zoneOf.Length; node++)
        {
            var root = DisjointSets.Root(parents, node + 1);
            numbers.TryAdd(root, numbers.Count);
            _zoneOf[node] = numbers[root];
        }

        var gates = devices.Select(device => network.Links[device.Link]);
        _gates = [.. gates.Select(link => (_zoneOf[link.From], _zoneOf[link.To]))];
        Count = numbers.Count;
    }

    public int Count { get; }

    /// <summary>
    /// Fills <paramref name="roots"/>, which has one place for each zone, for <see cref="IsSupplied"/>.
    /// </summary>
    public void Trace(ReadOnlySpan<Operation> operations, Span<int> roots)
    {
        DisjointSets.Reset(roots);
        for (var device = 0; device < _gates.Length; device++)
        {
            if (!operations[device].IsShut)
            {
                DisjointSets.Join(roots, _gates[device].A, _gates[device].B);
            }
        }

        for (var zone = 0; zone < roots.Length; zone++)
        {
            roots[zone] = roots[roots[zone]];
        }
    }

    public bool IsSupplied(ReadOnlySpan<int> roots, int node) => roots[_zoneOf[node]] == 0;

    public int ZoneOf(int node) => _zoneOf[node];

    /// <summary>Whether a device has water at its inlet and none at its outlet.</summary>
    public bool LeadsIntoDryZone(ReadOnlySpan<int> roots, int device) =>
        roots[_gates[device].A] == 0 && roots[_gates[device].B] != 0;
}
