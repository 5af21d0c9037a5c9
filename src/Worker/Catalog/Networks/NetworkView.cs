using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Worker.Catalog.Networks;

/// <summary>Networks as they stand at one moment, each with a solver that is borrowed until disposal.</summary>
internal sealed class NetworkView : IDisposable
{
    private readonly Dictionary<string, NetworkState?> _states = [];
    private readonly Dictionary<string, LoadedNetwork> _lenders = [];

    private NetworkView(Task whenAllReady) => WhenAllReady = whenAllReady;

    /// <summary>By name. One that cannot be used is null, and one that was not ready in time is absent.</summary>
    public IReadOnlyDictionary<string, NetworkState?> States => _states;

    /// <summary>Completes when those that were not ready are.</summary>
    public Task WhenAllReady { get; }

    /// <param name="patience">How long to wait for networks that are still being loaded or run.</param>
    public static async Task<NetworkView> OpenAsync(
        NetworkCache cache,
        IEnumerable<NetworkStamp> stamps,
        SupplyMoment moment,
        TimeSpan patience,
        CancellationToken cancellation
    )
    {
        var solving = stamps.Select(stamp => (Stamp: stamp, Task: cache.SolveAsync(stamp, moment))).ToList();
        var view = new NetworkView(Task.WhenAll(solving.Select(network => network.Task)));
        await view
            .WhenAllReady.WaitAsync(patience, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();

        foreach (var (stamp, task) in solving.Where(network => network.Task.IsCompletedSuccessfully))
        {
            view.Add(stamp, await task, moment);
        }

        return view;
    }

    /// <summary>The copy from which a usable network's state came.</summary>
    public LoadedNetwork LoadedOf(string network) => _lenders[network];

    /// <summary>Null where the hydrant taps no model, or its model cannot be used.</summary>
    public FireDraw? DrawAt(string? network, string hydrantId, Policy policy)
    {
        var state = network is null ? null : _states.GetValueOrDefault(network);
        return state is not null && state.NodeOfHydrant.TryGetValue(hydrantId, out var node)
            ? new FireDraw(hydrantId, state.Mains, node, policy.FlowLpm, policy.ThresholdM)
            : null;
    }

    public void Dispose()
    {
        foreach (var (name, lender) in _lenders)
        {
            lender.Return(_states[name]!.Mains.Solver);
        }

        _lenders.Clear();
    }

    private void Add(NetworkStamp stamp, SolvedNetwork? solved, SupplyMoment moment)
    {
        _states[stamp.Name] = null;
        if (solved is var (loaded, state))
        {
            var mains = new Mains(loaded.Borrow(state.Model), state)
            {
                Margins = loaded.MarginsAt(moment),
                Buildings = loaded.Buildings,
            };
            var version = new NetworkVersion(stamp.Name, stamp.Version);
            _states[stamp.Name] = new NetworkState(version, mains, loaded.Tapped.NodeOfHydrant)
            {
                CalibratedAt = loaded.Calibration?.At,
                BranchLossM = loaded.Calibration?.BranchLossM,
                MeasuredAt = stamp.Readings.CountingAt(moment.Instant).LatestAt,
                Terrain = loaded.Terrain,
            };
            _lenders[stamp.Name] = loaded;
        }
    }
}
