using System.Runtime.InteropServices;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Time;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Quality;

/// <summary>A link that brings water to a node.</summary>
/// <param name="HeldBackM3">
/// For a link that opens a loop, its volume: it gives that much before the node upstream has mixed. Otherwise zero.
/// </param>
internal readonly record struct Feed(int Link, int Upstream, double FlowM3s, double HeldBackM3);

/// <summary>A node's turn to mix.</summary>
/// <param name="FeedCount">How many of the feeds, which are in the same order, are its own.</param>
/// <param name="SupplyM3s">What enters the network there, as a negative demand.</param>
internal readonly record struct Turn(int Node, int FeedCount, double SupplyM3s);

/// <summary>How the water moves during one hydraulic step. Nothing moves in a part that is cut off.</summary>
internal sealed class FlowField
{
    private readonly DownstreamOrder _order;
    private readonly double[] _demandsM3s;
    private readonly List<Feed> _feeds = [];

    public FlowField(Network network)
    {
        Ends = new LinkEnds(network);
        VolumesM3 = [.. network.Links.Select(link => link is Pipe pipe ? pipe.AreaM2 * pipe.LengthM : 0)];
        FlowsM3s = new double[network.Links.Length];
        Turns = new Turn[network.Nodes.Length];
        _demandsM3s = new double[network.Nodes.Length];
        _order = new DownstreamOrder(network.Nodes.Length, Ends, VolumesM3, FlowsM3s);
    }

    public LinkEnds Ends { get; }

    /// <summary>By link. Pumps and valves hold nothing.</summary>
    public double[] VolumesM3 { get; }

    /// <summary>By link, positive from its first node to its second.</summary>
    public double[] FlowsM3s { get; }

    /// <summary>One for each node, going downstream.</summary>
    public Turn[] Turns { get; }

    public ReadOnlySpan<Feed> Feeds => CollectionsMarshal.AsSpan(_feeds);

    /// <summary>The feeds that hold water back.</summary>
    public List<Feed> LoopFeeds { get; } = [];

    /// <summary>The period of the patterns.</summary>
    public long Period { get; private set; } = -1;

    /// <summary>What leaves a node through its links.</summary>
    public double OutflowM3s(int node)
    {
        var outflowM3s = 0.0;
        foreach (var end in Ends.At(node))
        {
            outflowM3s += Math.Max(-end.InflowM3s(FlowsM3s), 0);
        }

        return outflowM3s;
    }

    public void Load(HydraulicState state)
    {
        var period = state.Model.Network.Timing.PeriodAt(state.TimeS);
        if (period != Period)
        {
            Period = period;
            state.Model.Demands.Fill(period, _demandsM3s);
        }

        var needsSorting = state.TimeS == 0;
        for (var link = 0; link < FlowsM3s.Length; link++)
        {
            var solvedM3s = state.FlowLpm(link) / Draw.LpmPerM3s;
            var flowM3s = double.IsFinite(solvedM3s) && Math.Abs(solvedM3s) > Storage.TrickleM3s ? solvedM3s : 0;
            needsSorting |= flowM3s != 0 && flowM3s * FlowsM3s[link] <= 0;
            FlowsM3s[link] = flowM3s;
        }

        if (needsSorting)
        {
            _order.Sort();
        }

        ListTurns(state);
    }

    private void ListTurns(HydraulicState state)
    {
        _feeds.Clear();
        LoopFeeds.Clear();
        for (var turn = 0; turn < Turns.Length; turn++)
        {
            var node = _order.Nodes[turn];
            var earlierFeeds = _feeds.Count;
            ListFeeds(node);
            var supplyM3s = _demandsM3s[node] < 0 && !state.IsCutOff(node) ? -_demandsM3s[node] : 0;
            Turns[turn] = new Turn(node, _feeds.Count - earlierFeeds, supplyM3s);
        }
    }

    private void ListFeeds(int node)
    {
        foreach (var end in Ends.At(node))
        {
            var inflowM3s = end.InflowM3s(FlowsM3s);
            if (inflowM3s <= 0)
            {
                continue;
            }

            var heldBackM3 = _order.IsOpened[end.Link] ? VolumesM3[end.Link] : 0;
            _feeds.Add(new Feed(end.Link, end.Other, inflowM3s, heldBackM3));
            if (heldBackM3 > 0)
            {
                LoopFeeds.Add(_feeds[^1]);
            }
        }
    }
}
