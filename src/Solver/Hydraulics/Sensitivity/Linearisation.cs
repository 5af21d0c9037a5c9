using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Hydraulics.Kernels;
using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Sensitivity;

/// <summary>
/// How one gauge's pressure depends on every link, demand and source, by the adjoint method: a single linear
/// solve, for a unit draw at the gauge, gives them all. Call <see cref="About"/>, then <see cref="Watch"/> for
/// each gauge, and read. Tank levels and the modes of devices are held. One thread uses it at a time.
/// </summary>
internal sealed class Linearisation
{
    private const double PinM2s = 1e8;
    private const int MostValveRounds = 20;

    private readonly Elimination _plan;
    private readonly ConductanceMatrix _matrix;
    private readonly int[] _rowOf;
    private readonly Edge[] _edges;
    private readonly ImmutableArray<Link> _links;
    private readonly ILookup<int, int> _linksAt;
    private readonly double[] _flows;
    private readonly double[] _friction;
    private readonly double[] _conductances;
    private readonly double[] _falls;
    private readonly List<(int Pinned, int Other)> _activeValves = [];
    private int _gauge;

    /// <param name="network">Any network with the nodes, links and outlets of the states to come.</param>
    public Linearisation(Network network)
    {
        var ground = network.Nodes.Length;
        int Vertex(int node) => network.Nodes[node] is Junction ? node : ground;

        var valves = network.Links.OfType<Valve>();
        var outlets = Equipment.OutletsOf(network).Select(outlet => outlet.Node);
        var grounded = outlets.Concat(valves.Select(PressureValve.PinnedNode)).Select(node => (Vertex(node), ground));
        var joins = network.Links.Select(link => (Vertex(link.From), Vertex(link.To)));
        _plan = new Elimination(ground, joins.Concat(grounded));
        _matrix = new ConductanceMatrix(_plan);
        _rowOf = [.. Enumerable.Range(0, ground).Select(node => Vertex(node) == ground ? ground : _plan.RowOf[node])];

        Edge Join(int from, int to) => new(from, to, _plan.EntryOf(from, to));
        _edges = [.. network.Links.Select(link => Join(_rowOf[link.From], _rowOf[link.To]))];
        _links = network.Links;
        _linksAt = Enumerable
            .Range(0, _links.Length)
            .SelectMany(link => new[] { (Node: _links[link].From, Link: link), (Node: _links[link].To, Link: link) })
            .ToLookup(end => end.Node, end => end.Link);
        _flows = new double[_edges.Length];
        _friction = new double[_edges.Length];
        _conductances = new double[_edges.Length];
        _falls = new double[ground + 1];
    }

    private int Ground => _falls.Length - 1;

    public double FlowM3s(int link) => _flows[link];

    /// <summary>The head lost to a pipe's wall from its start to its end.</summary>
    public double FrictionM(int link) => _friction[link];

    /// <summary>How fast a link's loss grows with its flow, in s/m².</summary>
    public double Gradient(int link) => 1 / _conductances[link];

    /// <summary>The metres that the gauge loses for each further metre lost along a link.</summary>
    public double Share(int link) => _conductances[link] * (_falls[_edges[link].To] - _falls[_edges[link].From]);

    /// <summary>The metres that the gauge loses for each further m³/s drawn at a node.</summary>
    public double FallPerDraw(int node) => _falls[_rowOf[node]];

    /// <summary>
    /// The metres that the gauge gains for each metre of head at a source, or at a node that a valve holds.
    /// </summary>
    public double RisePerHead(int node)
    {
        var supplied = node == _gauge ? 1.0 : 0;
        foreach (var link in _linksAt[node])
        {
            supplied += _links[link].From == node ? Share(link) : -Share(link);
        }

        return supplied;
    }

    /// <param name="leastFlowM3s">A pipe that carries less is as stiff as it would be at this flow.</param>
    public void About(HydraulicState state, double leastFlowM3s = 0)
    {
        _matrix.Clear();
        _activeValves.Clear();
        ConductPipes(state, leastFlowM3s);
        ConductDevices(state);
        for (var link = 0; link < _edges.Length; link++)
        {
            _matrix.Add(_edges[link].Entry, _conductances[link]);
        }

        _matrix.Factorise();
    }

    /// <summary>
    /// An active valve passes on to its other side whatever is drawn from the node that it holds, so a gauge
    /// feels a draw at either alike. Valves in a cascade take a round each to show it.
    /// </summary>
    public void Watch(int gauge)
    {
        _gauge = gauge;
        var felt = new double[_activeValves.Count];
        var settled = false;
        for (var round = 0; round < MostValveRounds && !settled; round++)
        {
            Array.Clear(_falls);
            _falls[_rowOf[gauge]] = 1;
            foreach (var (valve, (pinned, _)) in _activeValves.Index())
            {
                _falls[pinned] += PinM2s * felt[valve];
            }

            _matrix.Solve(_falls);
            settled = true;
            foreach (var (valve, (_, other)) in _activeValves.Index())
            {
                settled &= Math.Abs(_falls[other] - felt[valve]) <= 1e-3 * (1 + Math.Abs(felt[valve]));
                felt[valve] = _falls[other];
            }
        }
    }

    /// <summary>Makes each <see cref="Share"/> that of a unit flow sent from a link's start to its end.</summary>
    public void WatchAcross(int link)
    {
        Array.Clear(_falls);
        _falls[_edges[link].To] += 1;
        _falls[_edges[link].From] -= 1;
        _matrix.Solve(_falls);
    }

    private void ConductPipes(HydraulicState state, double leastFlowM3s)
    {
        var (slots, pipes) = (state.Model.Skeleton.SlotOf, state.Model.Pipes);
        for (var link = 0; link < _edges.Length; link++)
        {
            var slot = slots[link];
            if (slot == Skeleton.None)
            {
                (_flows[link], _friction[link], _conductances[link]) = (0, 0, 0);
                continue;
            }

            var flow = _flows[link] = state.LinkFlow(link);
            var size = Math.Max(Math.Abs(flow), leastFlowM3s);
            var loss = PipeLosses.OfSlot(pipes, slot, size);
            var inFittingsM = pipes.Constants[pipes.OffsetOf(slot) + PipeTable.MinorLoss] * size * size;
            _friction[link] = Math.CopySign(loss.HeadM - inFittingsM, flow);
            _conductances[link] = ConductanceMatrix.ConductanceOf(loss.Gradient);
        }
    }

    private void ConductDevices(HydraulicState state)
    {
        foreach (var (number, device) in state.Model.Equipment.All.Index())
        {
            var operation = state.Operations[number];
            var ends = state.Model.Skeleton.Edges[device.Edge];
            var reading = new Reading(state.Flow[device.Edge], state.Head[ends.From], state.Head[ends.To]);

            double Conductance(double pipeGradient)
            {
                var loss = device.Resist(operation, reading, new Loss(0, pipeGradient));
                return ConductanceMatrix.ConductanceOf(operation.IsShut ? Losses.ShutGradient : loss.Gradient);
            }

            if (device is Outlet outlet)
            {
                _matrix.Add(_plan.EntryOf(_rowOf[outlet.Node], Ground), operation.IsShut ? 0 : Conductance(0));
            }
            else if (device is LinkDevice { Link: var link })
            {
                _conductances[link] = Conductance(Gradient(link));
            }

            if (device is PressureValve valve && operation.Mode == Mode.Active)
            {
                Pin(valve);
            }
        }
    }

    private void Pin(PressureValve valve)
    {
        var edge = _edges[valve.Link];
        var (pinned, other) = valve.PinsDownstream ? (edge.To, edge.From) : (edge.From, edge.To);
        _matrix.Add(_plan.EntryOf(pinned, Ground), PinM2s);
        _activeValves.Add((pinned, other));
    }
}
