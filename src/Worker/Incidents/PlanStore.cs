using System.Text.Json;
using System.Text.Json.Serialization;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>
/// Stores a decision with its outgoing messages, all or nothing and in one round trip, provided that what it rests on
/// has not changed. The SQL function <c>store_decision</c> does that under the planning lock.
/// </summary>
internal static class PlanStore
{
    private static readonly JsonSerializerOptions AsColumns = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter() },
    };

    /// <param name="action">Who brought the decision about, where it was somebody with a key.</param>
    /// <returns>What must now be published; null where the decision was overtaken, and must be made again.</returns>
    public static async Task<IReadOnlyList<Outgoing>?> TryStoreAsync(
        NpgsqlConnection connection,
        StoredState read,
        PlanningEvent happened,
        Decision decision,
        IncidentAction? action,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        if (decision.Repeated is { } id)
        {
            return await RepeatAsync(connection, id, now, cancellation);
        }

        var settled = SettledPlans(read, decision);
        if (decision.Changes.Count + settled.Count + decision.Unfinished.Count == 0)
        {
            return [];
        }

        string[] bodies =
        [
            .. decision.Changes.Select(change => JsonSerializer.Serialize(change.Plan, MessageJson.Options)),
        ];
        var networks = NetworksAtStake(read, happened, decision);
        var ids = await connection.FindAsync<long[]>(
            $"""
            SELECT keep_with_decision(
              store_decision(
                {(long)AdvisoryLock.Planning}, @changes::jsonb, @SupplyEdition, @ReviewRound, @networks, @readPlans,
                @settledIds, @settledVersions, @unfinished, @FreesWater),
              @notices::jsonb, @actions::jsonb)
            """,
            new
            {
                changes = JsonSerializer.Serialize(decision.Changes.Zip(bodies, ToRow), AsColumns),
                read.SupplyEdition,
                read.ReviewRound,
                networks = networks.ToArray(),
                readPlans = read.PlansOn(networks).Select(plan => $"{plan.Version} {plan.IncidentId}").ToArray(),
                settledIds = settled.Select(plan => plan.IncidentId).ToArray(),
                settledVersions = settled.Select(plan => plan.Version).ToArray(),
                unfinished = decision.Unfinished.ToArray(),
                decision.FreesWater,
                notices = JsonSerializer.Serialize(decision.Changes.SelectMany(NoticeRows), AsColumns),
                actions = JsonSerializer.Serialize<IncidentAction[]>(action is null ? [] : [action], AsColumns),
            },
            cancellation
        );

        Outgoing ToOutgoing(PlanChange change, int index) =>
            new(ids[index], change.Plan.IncidentId, bodies[index]) { Issued = change };

        return ids is null ? null : [.. decision.Changes.Select(ToOutgoing)];
    }

    /// <summary>Queues the latest plan again, unchanged. Hearing of an incident keeps it from expiring.</summary>
    private static Task<List<Outgoing>> RepeatAsync(
        NpgsqlConnection connection,
        string id,
        DateTimeOffset now,
        CancellationToken cancellation
    ) =>
        connection.ListAsync<Outgoing>(
            """
            WITH heard AS (UPDATE incident SET last_word_at = @now WHERE id = @id AND status <> 'released')
            INSERT INTO outbox (incident_id, body)
            SELECT incident_id, body FROM plan WHERE incident_id = @id ORDER BY version DESC LIMIT 1
            RETURNING id, incident_id, body
            """,
            new { id, now },
            cancellation
        );

    /// <summary>The plans that are to be marked as reviewed, each in the version that it will then have.</summary>
    private static List<HydrantsAssigned> SettledPlans(StoredState read, Decision decision)
    {
        var changed = decision.Changes.Select(change => change.Plan);
        var lagging = read.Incidents.Where(incident => incident.WantsTopUp).Select(incident => incident.Plan);
        var latest = changed.Concat(lagging).DistinctBy(plan => plan.IncidentId);
        return [.. latest.IntersectBy(decision.Settled, plan => plan.IncidentId)];
    }

    /// <summary>
    /// The networks on which a new draw would make these plans wrong. Fires elsewhere do not overtake them.
    /// </summary>
    private static HashSet<string> NetworksAtStake(StoredState read, PlanningEvent happened, Decision decision)
    {
        var networks = StoredState.NetworksOf((happened as FireReported)?.Surroundings, null).ToHashSet();
        foreach (var change in decision.Changes.Where(change => change.Plan.Status != PlanStatus.Released))
        {
            var incident = read.Find(change.Plan.IncidentId);
            networks.UnionWith(StoredState.NetworksOf(incident?.Surroundings, incident));
            networks.UnionWith(read.NetworksTakenBy(change.Plan.IncidentId));
        }

        return networks;
    }

    private static IEnumerable<object> NoticeRows(PlanChange change) =>
        change.Notices.Select(notice => new
        {
            change.Plan.IncidentId,
            change.Plan.Version,
            notice.Kind,
            notice.TruckId,
            notice.SourceId,
            RaisedAt = change.Plan.IssuedAt,
        });

    private static object ToRow(PlanChange change, string body)
    {
        var (plan, cause, report, district, policy) = change;

        // Two crews that are on one source have one holding.
        var sources = plan.Assignments.GroupBy(order => order.HydrantId).ToList();
        var listedTrucks = report?.Trucks.Select(truck => truck.TruckId) ?? [];
        return new
        {
            plan.IncidentId,
            plan.Version,
            Status = plan.Status.ToString().ToLowerInvariant(),
            Cause = cause.ToString().ToLowerInvariant(),
            plan.IssuedAt,
            Body = body,
            Report = JsonSerializer.SerializeToNode(report, MessageJson.Options),
            District = district,
            Policy = JsonSerializer.SerializeToNode(policy, MessageJson.Options),
            plan.Basis.ThresholdM,
            TruckIds = listedTrucks.Union(plan.Assignments.Select(order => order.TruckId).OfType<string>()),
            SourceIds = sources.Select(orders => orders.Key),
            FlowsLpm = sources.Select(orders => orders.Sum(order => order.FlowLpm)),
            Checked = sources.Select(orders => orders.All(order => order.PressureM is not null)),
            TakenAt = sources.Select(orders => orders.Min(order => order.TakenAt)),
            change.Heard,
            change.Tests,
        };
    }
}
