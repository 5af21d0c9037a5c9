using System.Diagnostics;
using System.Threading.Channels;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>
/// The work that no message asks for: keeping open plans true as time passes and things change, topping up those that
/// are short, and expiring forgotten ones. A review holds no lock while it thinks, so no fire ever waits for one.
/// </summary>
internal sealed class Reviewer(
    NpgsqlDataSource database,
    SnapshotReader reader,
    NetworkCache networks,
    GuardedPlanner planner,
    Policies policies,
    Outbox outbox,
    TimeProvider time
) : IDisposable
{
    /// <summary>How often it looks for what other workers and imports have left.</summary>
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(1);

    /// <summary>How long an open plan goes without being held against the present state.</summary>
    private static readonly TimeSpan BusyInterval = TimeSpan.FromSeconds(5);

    /// <summary>With no fire open, a review only keeps the networks' states close to the present.</summary>
    private static readonly TimeSpan IdleInterval = TimeSpan.FromSeconds(60);

    /// <summary>
    /// How long a review waits for a network, and how long it goes on topping up before it publishes.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Channel<bool> _bell = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );

    private readonly SemaphoreSlim _turn = new(1);
    private readonly Stopwatch _sinceReview = Stopwatch.StartNew();
    private long _reviewedEdition = -1;

    public void Wake() => _bell.Writer.TryWrite(true);

    /// <summary>Returns when there is work, or may be.</summary>
    public async Task WaitAsync(CancellationToken stopping)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        timeout.CancelAfter(LookInterval);
        Task rung = _bell.Reader.ReadAsync(timeout.Token).AsTask();
        await rung.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.ThrowIfCancellationRequested();
    }

    public async Task ReviewIfDueAsync(CancellationToken cancellation)
    {
        var (edition, anyLagging) = await database.FindAsync<(long, bool?)>(
            """
            SELECT supply_edition(), bool_or(stale OR reviewed_round < (SELECT review_round()))
            FROM incident WHERE status <> 'released'
            """,
            null,
            cancellation
        );

        var interval = anyLagging is null ? IdleInterval : BusyInterval;
        if (anyLagging == true || edition != _reviewedEdition || _sinceReview.Elapsed > interval)
        {
            await TryReviewAsync(cancellation);
        }
    }

    /// <summary>Returns once every plan that a change has made unsafe has been made again.</summary>
    public async Task ReviewAsync(CancellationToken cancellation)
    {
        while (!await TryReviewAsync(cancellation))
        {
            // A fire on the same network was quicker.
        }
    }

    public void Dispose() => _turn.Dispose();

    private async Task<bool> TryReviewAsync(CancellationToken cancellation)
    {
        IReadOnlyList<Outgoing>? outgoing = null;
        await _turn.WaitAsync(cancellation);
        try
        {
            await Abandonable.RunAsync(async ending => outgoing = await DecideAndStoreAsync(ending), cancellation);
        }
        finally
        {
            _turn.Release();
        }

        await outbox.PublishAsync(outgoing ?? [], cancellation);
        return outgoing is not null;
    }

    private async Task<IReadOnlyList<Outgoing>?> DecideAndStoreAsync(CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        HashSet<string> far = [];
        var (stored, decision) = await DecideAsync(connection, far, cancellation);
        while (decision.WantFarSources.Count > 0)
        {
            far.UnionWith(decision.WantFarSources);
            (stored, decision) = await DecideAsync(connection, far, cancellation);
        }

        var now = time.GetUtcNow();
        networks.CatchUp(stored.Networks.Except(stored.NetworksInPlay()), now);
        var outgoing = await PlanStore.TryStoreAsync(
            connection,
            stored,
            new WorldChanged(),
            decision,
            action: null,
            now,
            cancellation
        );
        if (outgoing is not null)
        {
            _reviewedEdition = stored.SupplyEdition;
            _sinceReview.Restart();
        }

        // Whatever is left comes up at once, as long as reviews are getting somewhere.
        var hasCaughtUpAny = stored.Incidents.Any(one => one.WantsTopUp && decision.Settled.Contains(one.Id));
        if (decision.Changes.Count > 0 || hasCaughtUpAny)
        {
            Wake();
        }

        return outgoing;
    }

    /// <param name="far">The incidents that have been found to want their far sources.</param>
    private async Task<(StoredState Stored, Decision Decision)> DecideAsync(
        NpgsqlConnection connection,
        IReadOnlySet<string> far,
        CancellationToken cancellation
    )
    {
        var stored = await reader.ReadForReviewAsync(connection, far, cancellation);
        var moment = new SupplyMoment(time.GetUtcNow());
        using var view = await NetworkView.OpenAsync(networks, stored.NetworksInPlay(), moment, Patience, cancellation);
        var snapshot = stored.ToSnapshot(moment.Instant, view.States, policies.General);
        return (stored, planner.Decide(snapshot, new WorldChanged(), Patience));
    }
}
