using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HydrantDispatch.Solver.Hydraulics.Topology;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace HydrantDispatch.Solver.Hydraulics.Local;

/// <summary>
/// What the links that an excerpt has frozen would do if they were let go: one linear solve of the whole network, for
/// eight scenarios, which visits only the excerpt's rows and those that they lead to. One thread uses it at a time.
/// </summary>
internal sealed class Thaw
{
    private readonly LinearNetwork _linear;
    private readonly SolvedEdge[] _edges;
    private readonly int[] _reach;
    private readonly int _datum;

    /// <summary>By node of the excerpt.</summary>
    private readonly Doubles[] _heads;

    /// <summary>By solved edge: how much more head the excerpt loses along it than before the draws.</summary>
    private readonly Doubles[] _addedLosses;

    /// <summary>By row of the whole network.</summary>
    private readonly Doubles[] _falls;

    /// <param name="watchedRows">Those outside the excerpt whose <see cref="FallsM"/> will be read.</param>
    public Thaw(HydraulicState state, Excerpt excerpt, IEnumerable<int> watchedRows)
    {
        var skeleton = state.Model.Skeleton;
        _linear = state.Linear;
        _datum = skeleton.Datum;
        _edges = [.. excerpt.SolvedEdges.Select(Describe)];
        _heads = new Doubles[excerpt.State.Model.Network.Nodes.Length];
        _addedLosses = new Doubles[_edges.Length];
        _falls = new Doubles[skeleton.NodeOf.Length];

        var solvedRows = _edges.SelectMany(edge => new[] { edge.Rows.From, edge.Rows.To });
        var valveRows = _linear.ActiveValves.SelectMany(valve => new[] { valve.Pinned, valve.Other });
        _reach = _linear.Matrix.Reach(solvedRows.Concat(valveRows).Concat(watchedRows));

        SolvedEdge Describe(int edge)
        {
            var rows = skeleton.Edges[edge];
            var fromNode = excerpt.NodeOf(skeleton.NodeOf[rows.From])!.Value;
            var toNode = excerpt.NodeOf(skeleton.NodeOf[rows.To])!.Value;
            var lossM = state.Head[rows.From] - state.Head[rows.To];
            return new SolvedEdge(rows, fromNode, toNode, lossM, _linear.ConductancesM2s[edge]);
        }
    }

    /// <summary>By row: how far the draws lower each head, with every link free.</summary>
    public ReadOnlySpan<Doubles> FallsM => _falls;

    /// <summary>
    /// The power, as flow times head, by which the water would come more easily. It is zero for an exact answer.
    /// </summary>
    /// <param name="solved">The excerpt's workspace.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Doubles PowerM4s(Workspace solved)
    {
        solved.ReadHeads(_heads);
        FindFalls();

        var inPipes = Doubles.Zero;
        for (var index = 0; index < _edges.Length; index++)
        {
            ref readonly var edge = ref _edges[index];
            var relief = _addedLosses[index] - (_falls[edge.Rows.To] - _falls[edge.Rows.From]);
            inPipes += _addedLosses[index] * relief * edge.ConductanceM2s;
        }

        // An active valve takes what its pin supplies from its other side, which the linear network does not know.
        var inValves = Doubles.Zero;
        foreach (var (pinned, other) in _linear.ActiveValves)
        {
            inValves += Vector512.Abs(_falls[pinned] * _falls[other] * LinearNetwork.PinM2s);
        }

        return Vector512.Abs(inPipes) + inValves;
    }

    /// <summary>Drives the linear network with the flows that would give the solved edges their added losses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindFalls()
    {
        foreach (var row in _reach)
        {
            _falls[row] = Doubles.Zero;
        }

        for (var index = 0; index < _edges.Length; index++)
        {
            ref readonly var edge = ref _edges[index];
            _addedLosses[index] = _heads[edge.FromNode] - _heads[edge.ToNode] - Vector512.Create(edge.LossM);
            var flow = _addedLosses[index] * edge.ConductanceM2s;
            _falls[edge.Rows.From] -= flow;
            _falls[edge.Rows.To] += flow;
        }

        _linear.Matrix.Solve(_falls, _reach);
        _falls.AsSpan(_datum).Clear();
    }

    /// <summary>An edge of the whole network, with the excerpt's numbers for its ends.</summary>
    /// <param name="LossM">Before the draws.</param>
    private readonly record struct SolvedEdge(Edge Rows, int FromNode, int ToNode, double LossM, double ConductanceM2s);
}
