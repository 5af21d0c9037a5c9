using System.Collections.Concurrent;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Worker.Platform;

namespace HydrantDispatch.Worker.Catalog.Networks;

/// <summary>One generation of a network, tapped by its hydrants and run through its day. Safe to share between threads.</summary>
internal sealed class LoadedNetwork
{
    private readonly HashSet<string> _shutInModel;
    private readonly Lock _gate = new();
    private Operated[] _recent = [];

    public LoadedNetwork(Network network, IReadOnlyList<HydrantTap> taps, CancellationToken cancellation)
    {
        var tapped = new TappedNetwork(network, taps);
        Untapped = network;
        LinkOfId = tapped.LinkOfId;
        NodeOfHydrant = tapped.NodeOfHydrant;
        Intact = DayRun.Simulate(new HydraulicModel(tapped.Network), cancellation);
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
