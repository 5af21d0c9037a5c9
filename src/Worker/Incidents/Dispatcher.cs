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

    /// <param name="by">The key that it came with; null for a message.</param>
    /// <returns>The plan, as it is published.</returns>
    public async Task<string> ReportAsync(IncidentReported report, string? by, CancellationToken cancellation)
    {
        var action = by is null ? null : new IncidentAction(report.IncidentId, ActionKind.Reported, by);
        return (await AnswerAsync(new AnswerAttempt(report) { Action = action }, cancellation))!;
    }

    /// <summary>Plans a report as an operator has changed it.</summary>
    /// <param name="readVersion">The version of the plan that the change starts from; 0 if there was none.</param>
    /// <returns>The plan; null if that version has since been replaced, and so nothing was done.</returns>
    public Task<string?> TryAmendAsync(
        IncidentReported amended,
        int readVersion,
        IncidentAction action,
        CancellationToken cancellation
    ) => AnswerAsync(new AnswerAttempt(amended) { AmendsVersion = readVersion, Action = action }, cancellation);

    /// <inheritdoc cref="ReportAsync"/>
    public async Task<string> CloseAsync(string incidentId, string? by, CancellationToken cancellation)
    {
        using var activity = Telemetry.Activities.StartActivity("close")?.SetTag("incident.id", incidentId);
        var closed = new FireClosed(incidentId);
        var action = by is null ? null : new IncidentAction(incidentId, ActionKind.Closed, by);

        IReadOnlyList<Outgoing>? outgoing = null;
        async Task TryCloseAsync(NpgsqlConnection connection, CancellationToken ending)
        {
            var stored = await reader.ReadAsync(connection, incidentId, ending);
            Dictionary<string, NetworkState?> noNetworks = [];
            var snapshot = stored.ToSnapshot(time.GetUtcNow(), noNetworks, policies.General);
            var decision = Planner.Decide(snapshot, closed, CancellationToken.None);
            outgoing = await StoreAsync(connection, stored, closed, decision, action, ending);
        }

        while (outgoing is null)
        {
            await InTurnAsync(TryCloseAsync, cancellation);
        }

        reader.Forget(incidentId);
        await outbox.PublishAsync(outgoing, cancellation);
        return outgoing.Single().Body;
    }

    public void Dispose() => _turn.Dispose();

    private async Task<string?> AnswerAsync(AnswerAttempt attempt, CancellationToken cancellation)
    {
        var incidentId = attempt.Report.IncidentId;
        using var activity = Telemetry.Activities.StartActivity("report")?.SetTag("incident.id", incidentId);
        var receivedAt = Stopwatch.GetTimestamp();

        while (attempt.Outgoing is null)
        {
            await attempt.WaitForNetworksAsync(cancellation);
            await InTurnAsync((connection, ending) => TryAnswerAsync(connection, attempt, ending), cancellation);
        }

        await outbox.PublishAsync(attempt.Outgoing, cancellation);
        Telemetry.AnswerTime.Record(Stopwatch.GetElapsedTime(receivedAt).TotalSeconds);
        return attempt.Outgoing.FirstOrDefault(plan => plan.IncidentId == incidentId)?.Body;
    }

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

        var (stored, read) = await reader.ReadAsync(connection, attempt.Report, attempt.WantsFarSources, cancellation);
        var fire = read with { AmendsVersion = attempt.AmendsVersion };
        attempt.Start(TimeSpan.FromSeconds(fire.Surroundings.Policy.DeadlineS));

        var now = time.GetUtcNow();
        var isRepeat = fire.IsRepeatOf(stored.Find(fire.Report.IncidentId));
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

        var outgoing = await StoreAsync(connection, stored, fire, decision, attempt.Action, cancellation);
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
        IncidentAction? action,
        CancellationToken cancellation
    )
    {
        var now = time.GetUtcNow();
        var outgoing = await PlanStore.TryStoreAsync(connection, stored, happened, decision, action, now, cancellation);
        var othersMayGain = decision.FreesWater && stored.Incidents.Count > 1;
        if (outgoing is not null && (othersMayGain || decision.Unfinished.Count > 0))
        {
            reviewer.Wake();
        }

        return outgoing;
    }

    private async Task InTurnAsync(Func<NpgsqlConnection, CancellationToken, Task> work, CancellationToken cancellation)
    {
        async Task OnConnectionAsync(CancellationToken ending)
        {
            await using var connection = await database.OpenConnectionAsync(ending);
            await work(connection, ending);
        }

        await _turn.WaitAsync(cancellation);
        try
        {
            // A statement on a silent link outlasts its cancellation, and must not keep the turn.
            await Abandonable.RunAsync(OnConnectionAsync, cancellation);
        }
        finally
        {
            _turn.Release();
        }
    }
}
