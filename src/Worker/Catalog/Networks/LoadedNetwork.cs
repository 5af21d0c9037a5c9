using System.Collections.Concurrent;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Worker.Platform;

namespace HydrantDispatch.Worker.Catalog.Networks;

/// <summary>Where a hydrant meets its model: at a junction, or part of the way along a pipe.</summary>
internal sealed record StoredTap(string Id, string? TapJunction, string? TapPipe, double? TapFraction);

/// <summary>One generation of a network, tapped by its hydrants and run through its day. Safe to share between threads.</summary>
internal sealed class LoadedNetwork
{
    private readonly HashSet<string> _shutInModel;
    private readonly Lock _gate = new();
    private Operated[] _recent = [];

    public LoadedNetwork(Network network, IReadOnlyList<StoredTap> taps, CancellationToken cancellation)
    {
        Untapped = network;
        LinkOfId = network.Links.Index().ToDictionary(link => link.Item.Id, link => link.Index);
        var nodes = network.Nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);

        StoredTap[] onPipes = [.. taps.Where(tap => tap.TapPipe is not null)];
        var (tapped, junctions) = network.Tap([
            .. onPipes.Select(tap => new PipePoint(LinkOfId[tap.TapPipe!], tap.TapFraction!.Value)),
        ]);
        NodeOfHydrant = onPipes
            .Zip(junctions, (tap, node) => (tap.Id, node))
            .Concat(taps.Where(tap => tap.TapJunction is not null).Select(tap => (tap.Id, nodes[tap.TapJunction!])))
            .ToDictionary();
        Intact = DayRun.Simulate(new HydraulicModel(tapped), cancellation);
        _shutInModel = [.. network.Links.Where(link => link.StartsShut).Select(link => link.Id)];
    }

    /// <summary>The model as imported. Its nodes and links have the same indices in the tapped one.</summary>
    public Network Untapped { get; }

    public IReadOnlyDictionary<string, int> LinkOfId { get; }

    public IReadOnlyDictionary<string, int> NodeOfHydrant { get; }

    /// <summary>The day with no outage.</summary>
    public DayRun Intact { get; }

    /// <summary>The day with pipes as they are reported. The last two are kept, since a nightly run stays with the outages at its start.</summary>
    public Operated As(NetworkStamp stamp)
    {
        HashSet<string> closed = [.. stamp.ClosedPipes],
            opened = [.. stamp.OpenedPipes.Where(_shutInModel.Contains)];
        lock (_gate)
        {
            var operated = Array.Find(_recent, one => one.Closed.SetEquals(closed) && one.Opened.SetEquals(opened))
                ?? new Operated(
                    closed,
                    opened,
                    closed.Count + opened.Count == 0 ? Intact : Intact.WithLinkStatus(closed, opened)
                );
            _recent = [operated, .. _recent.Where(one => one != operated).Take(1)];
            return operated;
        }
    }

    /// <summary>A day under one set of reported statuses, with the solvers that are not in use.</summary>
    public sealed class Operated(HashSet<string> closed, HashSet<string> opened, DayRun day)
    {
        private readonly ConcurrentStack<WhatIfSolver> _idle = new();

        public HashSet<string> Closed => closed;

        public HashSet<string> Opened => opened;

        public DayRun Day => day;

        public MainsLayout Layout => field ??= new MainsLayout(day.Model.Network);

        public WhatIfSolver Borrow() => _idle.TryPop(out var solver) ? solver : new WhatIfSolver(day.Model);

        public void Return(WhatIfSolver solver)
        {
            Telemetry.Solves.Add(solver.TakeSolveCount());
            _idle.Push(solver);
        }
    }
}
