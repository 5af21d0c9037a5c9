using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Worker.Catalog.Networks;

/// <summary>The networks as they stand at one local time, each with a solver that is borrowed until disposal.</summary>
/// <param name="clock">Null for each network's hour of highest demand.</param>
internal sealed class NetworkView(IReadOnlyList<NetworkStamp> stamps, NetworkCache cache, TimeOnly? clock) : IDisposable
{
    private readonly Dictionary<string, Task<LoadedNetwork?>> _loading = stamps.ToDictionary(
        stamp => stamp.Name,
        cache.GetAsync
    );
    private readonly Dictionary<string, Borrowed?> _borrowed = [];

    /// <summary>Completes when this worker has tried to load all of these.</summary>
    public Task WhenLoaded(IEnumerable<string?> networks) =>
        Task.WhenAll(networks.OfType<string>().Distinct().Where(_loading.ContainsKey).Select(name => _loading[name]));

    /// <summary>Null where the hydrant taps no model, or its model is not loaded.</summary>
    public FireDraw? DrawAt(string? network, string hydrantId, double flowLpm, double thresholdM) =>
        Borrow(network) is { } found && found.Network.NodeOfHydrant.TryGetValue(hydrantId, out var node)
            ? new FireDraw(hydrantId, found.Mains, node, flowLpm, thresholdM)
            : null;

    public Mains? MainsOf(string network) => Borrow(network)?.Mains;

    /// <summary>A pipe as imported, with its index in the network's state.</summary>
    public (HydraulicState State, int Index, Pipe Pipe)? PipeAt(string network, string pipeId) =>
        Borrow(network) is { } found && found.Network.LinkOfId.TryGetValue(pipeId, out var index)
            ? (found.Mains.State, index, (Pipe)found.Network.Untapped.Links[index])
            : null;

    public MainsLayout LayoutOf(string network) => Borrow(network)!.Lender.Layout;

    /// <summary>Makes every network count as not loaded from now on, for when working with them has failed.</summary>
    public void GiveUp()
    {
        _borrowed.Clear();
        _loading.Clear();
    }

    public NetworkVersion VersionOf(Mains mains) => _borrowed.Values.First(found => found?.Mains == mains)!.Version;

    public void Dispose()
    {
        foreach (var found in _borrowed.Values)
        {
            found?.Lender.Return(found.Mains.Solver);
        }

        _borrowed.Clear();
    }

    /// <summary>A network that is not loaded when first wanted stays so for this view, so that one plan sees one thing.</summary>
    private Borrowed? Borrow(string? name)
    {
        if (name is null || _borrowed.ContainsKey(name))
        {
            return name is null ? null : _borrowed[name];
        }

        if (_loading.GetValueOrDefault(name) is not { IsCompletedSuccessfully: true, Result: { } network })
        {
            return _borrowed[name] = null;
        }

        var stamp = stamps.First(stamp => stamp.Name == name);
        var operated = network.As(stamp);
        var mains = clock is { } time
            ? new Mains(operated.Borrow(), operated.Day.At(time)) { AgeS = operated.Day.SecondsIntoHour(time) }
            : new Mains(operated.Borrow(), operated.Day.Peak);
        return _borrowed[name] = new Borrowed(new NetworkVersion(name, stamp.Version), network, operated, mains);
    }

    private sealed record Borrowed(
        NetworkVersion Version,
        LoadedNetwork Network,
        LoadedNetwork.Operated Lender,
        Mains Mains
    );
}
