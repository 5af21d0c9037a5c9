using System.Collections.Concurrent;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Worker.Networks;

/// <summary>Where a hydrant meets its model: at a junction, or part of the way along a pipe.</summary>
internal sealed record StoredTap(string Id, string? TapJunction, string? TapPipe, double? TapFraction);

/// <summary>One generation of a network, tapped by its hydrants and run through its day. Safe to share between threads.</summary>
internal sealed class LoadedNetwork
{
    private readonly Dictionary<string, int> _nodeOfHydrant;
    private readonly DayRun _intact;
    private readonly HashSet<string> _shutInModel;
    private readonly Lock _gate = new();
    private Operated _operated;

    public LoadedNetwork(string inp, long? durationS, IReadOnlyList<StoredTap> taps, CancellationToken cancellation)
    {
        var read = InpReader.Read(inp).Network;
        Untapped = read with { Timing = read.Timing with { DurationS = durationS ?? read.Timing.DurationS } };
        var nodes = read.Nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        var links = read.Links.Index().ToDictionary(link => link.Item.Id, link => link.Index);

        StoredTap[] onPipes = [.. taps.Where(tap => tap.TapPipe is not null)];
        var (tapped, junctions) = Untapped.Tap([.. onPipes.Select(tap => new PipePoint(links[tap.TapPipe!], tap.TapFraction!.Value))]);
        _nodeOfHydrant = onPipes.Zip(junctions, (tap, node) => (tap.Id, node))
            .Concat(taps.Where(tap => tap.TapJunction is not null).Select(tap => (tap.Id, nodes[tap.TapJunction!])))
            .ToDictionary();
        _intact = DayRun.Simulate(new HydraulicModel(tapped), cancellation);
        _shutInModel = [.. read.Links.Where(link => link.StartsShut).Select(link => link.Id)];
        _operated = new Operated([], [], _intact);
    }

    /// <summary>The model as imported. Its nodes and links have the same indices in the tapped one.</summary>
    public Network Untapped { get; }

    public IReadOnlyDictionary<string, int> NodeOfHydrant => _nodeOfHydrant;

    /// <summary>The day with pipes as they are reported. It is rebuilt only when that changes the model.</summary>
    public Operated As(NetworkStamp stamp)
    {
        HashSet<string> closed = [.. stamp.ClosedPipes], opened = [.. stamp.OpenedPipes.Where(_shutInModel.Contains)];
        lock (_gate)
        {
            return _operated.Closed.SetEquals(closed) && _operated.Opened.SetEquals(opened)
                ? _operated
                : _operated = new Operated(closed, opened, closed.Count + opened.Count == 0 ? _intact : _intact.WithLinkStatus(closed, opened));
        }
    }

    /// <summary>A day under one set of reported statuses, with the solvers that are not in use.</summary>
    public sealed record Operated(HashSet<string> Closed, HashSet<string> Opened, DayRun Day)
    {
        private readonly ConcurrentStack<WhatIfSolver> _idle = new();

        public WhatIfSolver Borrow() => _idle.TryPop(out var solver) ? solver : new WhatIfSolver(Day.Model);

        public void Return(WhatIfSolver solver)
        {
            Telemetry.Solves.Add(solver.TakeSolveCount());
            _idle.Push(solver);
        }
    }
}
