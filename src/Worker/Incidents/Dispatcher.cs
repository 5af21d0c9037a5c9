using System.Diagnostics;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>
/// Answers reports and closes: read the snapshot, decide, store, publish. Deciding holds no lock, so a decision can be
/// overtaken by another worker's, and is then made again. Everything here is safe to repeat.
/// </summary>
internal sealed class Dispatcher(
    NpgsqlDataSource database,
    SnapshotReader reader,
    NetworkCache networks,
    GuardedPlanner planner,
    Policies policies,
    Outbox outbox,
    Reviewer reviewer,
    TimeProvider time
) : IDisposable
{
    /// <summary>After this, a fire is decided under the planning lock, where nothing can overtake it.</summary>
    private const int MostTimesOvertaken = 2;

    /// <summary>A network that takes longer than this to be ready is waited for out of turn.</summary>
    private static readonly TimeSpan UsualWait = TimeSpan.FromMilliseconds(200);

    /// <summary>What writing a plan may take beyond its deadline.</summary>
    private static readonly TimeSpan LockGrace = TimeSpan.FromSeconds(3);

    /// <summary>One worker's own decisions would only overtake each other, so they take turns.</summary>
    private readonly SemaphoreSlim _turn = new(1);

    public async Task ReportAsync(IncidentReported report, CancellationToken cancellation)
    {
        using var activity = Telemetry.Activities.StartActivity("report")?.SetTag("incident.id", report.IncidentId);
        var receivedAt = Stopwatch.GetTimestamp();

        var attempt = new AnswerAttempt(report);
        while (attempt.Outgoing is null)
        {
            await attempt.WaitForNetworksAsync(cancellation);
            await InTurnAsync(connection => TryAnswerAsync(connection, attempt, cancellation), cancellation);
        }

        await outbox.PublishAsync(attempt.Outgoing, cancellation);
        Telemetry.AnswerTime.Record(Stopwatch.GetElapsedTime(receivedAt).TotalSeconds);
    }

    public async Task CloseAsync(IncidentClosed close, CancellationToken cancellation)
    {
        using var activity = Telemetry.Activities.StartActivity("close")?.SetTag("incident.id", close.IncidentId);
        var closed = new FireClosed(close.IncidentId);

        IReadOnlyList<Outgoing>? outgoing = null;
        async Task TryCloseAsync(NpgsqlConnection connection)
        {
            var stored = await reader.ReadAsync(connection, close.IncidentId, cancellation);
            Dictionary<string, NetworkState?> noNetworks = [];
            var snapshot = stored.ToSnapshot(time.GetUtcNow(), noNetworks, policies.General);
            var decision = Planner.Decide(snapshot, closed, CancellationToken.None);
            outgoing = await StoreAsync(connection, stored, closed, decision, cancellation);
        }

        while (outgoing is null)
        {
            await InTurnAsync(TryCloseAsync, cancellation);
        }

        await outbox.PublishAsync(outgoing, cancellation);
    }

    public void Dispose() => _turn.Dispose();

    private async Task TryAnswerAsync(
        NpgsqlConnection connection,
        AnswerAttempt attempt,
        CancellationToken cancellation
    )
    {
        await using var locked =
            attempt.TimesOvertaken >= MostTimesOvertaken
                ? await PlanningLock.TakeAsync(connection, attempt.Deadline + LockGrace, cancellation)
                : null;

        var (stored, fire) = await reader.ReadAsync(connection, attempt.Report, attempt.WantsFarSources, cancellation);
        attempt.Start(TimeSpan.FromSeconds(fire.Surroundings.Policy.DeadlineS));

        var now = time.GetUtcNow();
        var isRepeat = stored.Find(fire.Report.IncidentId)?.Answers(fire.Report) == true;
        var wanted = isRepeat ? [] : stored.NetworksAround(fire);
        var patience = attempt.HasWaited && attempt.TimeLeft > UsualWait ? attempt.TimeLeft : UsualWait;
        using var view = await NetworkView.OpenAsync(networks, wanted, new SupplyMoment(now), patience, cancellation);
        if (!view.WhenAllReady.IsCompleted && !attempt.HasWaited)
        {
            attempt.Pending = view.WhenAllReady;
            return;
        }

        var snapshot = stored.ToSnapshot(now, view.States, policies.General);
        var decision = planner.Decide(snapshot, fire, attempt.TimeToDecide);
        if (decision.WantFarSources.Count > 0)
        {
            attempt.WantsFarSources = true;
            return;
        }

        var outgoing = await StoreAsync(connection, stored, fire, decision, cancellation);
        if (locked is not null)
        {
            await locked.CommitAsync(cancellation);
        }

        attempt.Outgoing = outgoing;
        attempt.TimesOvertaken += outgoing is null ? 1 : 0;
    }

    private async Task<IReadOnlyList<Outgoing>?> StoreAsync(
        NpgsqlConnection connection,
        StoredState stored,
        PlanningEvent happened,
        Decision decision,
        CancellationToken cancellation
    )
    {
        var now = time.GetUtcNow();
        var outgoing = await PlanStore.TryStoreAsync(connection, stored, happened, decision, now, cancellation);
        var othersMayGain = decision.FreesWater && stored.Incidents.Count > 1;
        if (outgoing is not null && (othersMayGain || decision.Unfinished.Count > 0))
        {
            reviewer.Wake();
        }

        return outgoing;
    }

    private async Task InTurnAsync(Func<NpgsqlConnection, Task> work, CancellationToken cancellation)
    {
        async Task OnConnectionAsync()
        {
            await using var connection = await database.OpenConnectionAsync(cancellation);
            await work(connection);
        }

        await _turn.WaitAsync(cancellation);
        try
        {
            // A statement on a silent link outlasts its cancellation, and must not keep the turn.
            await OnConnectionAsync().WaitAsync(cancellation);
        }
        finally
        {
            _turn.Release();
        }
    }
}
