using System.Text.Json;
using Dapper;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.PrePlans;
using HydrantDispatch.Worker.Catalog.Streets;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>
/// Reads what the planner needs, with no lock held. A fire's snapshot takes one round trip. Should anything change
/// during it, storing the decision finds that out.
/// </summary>
internal sealed class SnapshotReader(Policies policies, StreetCache streets)
{
    /// <summary>
    /// How many incidents that have no water one review seeks sources for. The rest wait for the next.
    /// </summary>
    private const int MostDryAtOnce = 20;

    /// <summary>
    /// Each statement sees what was committed before it began. What storing checks comes first, so that a change
    /// between two of them leaves the snapshot looking old, and never new.
    /// </summary>
    private static readonly string StateQuery = $"""
        SELECT supply_edition(), review_round(), ({StreetStore.StampQuery});
        {NetworkStamp.Query};
        SELECT id, district, last_word_at, cause, stale OR reviewed_round < (SELECT review_round()) AS wants_top_up,
          CASE WHEN known.version IS DISTINCT FROM incident.version THEN body END AS body,
          CASE WHEN known.version IS DISTINCT FROM incident.version THEN incident.report::text END AS report
        FROM (
          SELECT * FROM incident WHERE status <> 'released'
          UNION ALL
          SELECT * FROM incident WHERE id = @named AND status = 'released') incident
        CROSS JOIN LATERAL (
          SELECT cause, body FROM plan WHERE incident_id = id AND plan.version = incident.version LIMIT 1) plan
        LEFT JOIN unnest(@knownIds, @knownVersions) AS known (id, version) USING (id)
        ORDER BY reported_at, id;
        {SourceRow.HeldQuery};
        {CrewReportRow.Queries};
        SELECT incident_id, todays_id, since FROM source_block_today
        """;

    /// <summary>
    /// PostgreSQL would plan the ranking anew for each fire, which takes longer than running it. The setting lasts
    /// for the rest of the batch.
    /// </summary>
    private static readonly string FireQuery = $"""
        {StateQuery};
        SELECT district_at(ST_SetSRID(ST_Point((@lons)[1], (@lats)[1]), 4326))
        FROM set_config('plan_cache_mode', 'force_generic_plan', true);
        {PrePlan.CurrentSourcesQuery};
        {SourceRow.RankedQuery}
        """;

    /// <summary>A version never changes, so each is fetched and parsed once.</summary>
    private Dictionary<string, IncidentState> _known = [];

    /// <param name="named">An incident that is wanted even if it has been released.</param>
    public async Task<StoredState> ReadAsync(NpgsqlConnection connection, string? named, CancellationToken cancellation)
    {
        var known = _known;
        await using var results = await QueryAsync(connection, StateQuery, StateValues(known, named), cancellation);
        return await ReadStateAsync(results, known);
    }

    /// <param name="far">
    /// Whether to rank the sources beyond the search radius too. That is done anyway while some open plan is short, and
    /// where few sources are near.
    /// </param>
    public async Task<(StoredState State, FireReported Fire)> ReadAsync(
        NpgsqlConnection connection,
        IncidentReported report,
        bool far,
        CancellationToken cancellation
    )
    {
        var known = _known;
        var radiusM = RadiusM(far || known.Values.Any(IsShort));
        var values = StateValues(known, report.IncidentId);
        values.AddDynamicParams(RankingValues([(report, radiusM)], sparseRadiusM: RadiusM(far: true)));
        values.AddDynamicParams(PrePlan.CellValues(report.Location));

        await using var results = await QueryAsync(connection, FireQuery, values, cancellation);
        var state = await ReadStateAsync(results, known);
        var district = await results.ReadSingleAsync<string?>();
        var prePlanned = await results.ReadAsync<string>();
        var around = new Surroundings(district, policies.For(district)) { PrePlanned = [.. prePlanned] };
        var ranked = (await results.ReadAsync<SourceRow>()).AsList();
        var rankedToM = ranked is [var nearest, ..] ? nearest.RankedToM : RadiusM(far: true);
        return (state, new FireReported(report, WithSources(around, ranked, rankedToM)));
    }

    /// <summary>
    /// Sources are ranked for every incident that could lose one, and for the oldest of those that want some.
    /// </summary>
    /// <param name="far">The incidents whose far sources are wanted, beside those that are known to be short.</param>
    public async Task<StoredState> ReadForReviewAsync(
        NpgsqlConnection connection,
        IReadOnlySet<string> far,
        CancellationToken cancellation
    )
    {
        var state = await ReadAsync(connection, named: null, cancellation);
        var holding = state.Incidents.Where(incident => incident.Plan.Assignments.Count > 0);
        var dry = state.Incidents.Where(incident => incident is { Plan.Assignments.Count: 0, WantsTopUp: true });
        var ranked = holding.Concat(dry.Take(MostDryAtOnce)).ToList();
        if (ranked.Count == 0)
        {
            return state;
        }

        var radiusOf = ranked.ToDictionary(
            one => one.Id,
            one => RadiusM(far.Contains(one.Id) || (one.WantsTopUp && IsShort(one)))
        );
        var values = RankingValues(ranked.ConvertAll(one => (one.Report!, radiusOf[one.Id])), sparseRadiusM: 0);
        var rows = await connection.ListAsync<SourceRow>(SourceRow.RankedQuery, values, cancellation);
        var rowsOf = rows.ToLookup(row => row.IncidentId);
        IncidentState Ranked(IncidentState incident) =>
            radiusOf.TryGetValue(incident.Id, out var radiusM)
                ? incident with
                {
                    Surroundings = WithSources(incident.Surroundings, rowsOf[incident.Id], radiusM),
                }
                : incident;

        return state with
        {
            Incidents = [.. state.Incidents.Select(Ranked)],
        };
    }

    /// <summary>So that a short plan which has been closed no longer has fires ranked far.</summary>
    public void Forget(string incidentId) => _known = _known.Where(known => known.Key != incidentId).ToDictionary();

    private static bool IsShort(IncidentState incident) =>
        incident.Plan.Warnings.Any(warning => warning.Code == WarningCodes.Shortfall);

    private static Task<SqlMapper.GridReader> QueryAsync(
        NpgsqlConnection connection,
        string sql,
        DynamicParameters values,
        CancellationToken cancellation
    ) => connection.QueryMultipleAsync(new CommandDefinition(sql, values, cancellationToken: cancellation));

    private static DynamicParameters StateValues(Dictionary<string, IncidentState> known, string? named) =>
        new(
            new
            {
                named,
                knownIds = known.Keys.ToArray(),
                knownVersions = known.Values.Select(incident => incident.Plan.Version).ToArray(),
            }
        );

    private static Surroundings WithSources(Surroundings around, IEnumerable<SourceRow> nearestFirst, double radiusM) =>
        around.WithSources([.. nearestFirst.Select(row => row.ToCandidate())], radiusM);

    private static T? Parse<T>(string? json) =>
        json is null ? default : JsonSerializer.Deserialize<T>(json, MessageJson.Options);

    private static object RankingValues(List<(IncidentReported Report, double RadiusM)> fires, double sparseRadiusM) =>
        new
        {
            fireIds = fires.Select(fire => fire.Report.IncidentId).ToArray(),
            lats = fires.Select(fire => fire.Report.Location.Lat).ToArray(),
            lons = fires.Select(fire => fire.Report.Location.Lon).ToArray(),
            radiiM = fires.Select(fire => fire.RadiusM).ToArray(),
            sparseRadiusM,
        };

    /// <summary>A fire's district, and so its own radius, is not known until the same round trip is over.</summary>
    private double RadiusM(bool far) => policies.Widest(policy => far ? policy.ReachM() : policy.SearchRadiusM);

    private async Task<StoredState> ReadStateAsync(
        SqlMapper.GridReader results,
        Dictionary<string, IncidentState> known
    )
    {
        var (edition, round, streetStamp) = await results.ReadSingleAsync<(long, long, long)>();
        var networks = await results.ReadAsync<string>();
        var rows = await results.ReadAsync<IncidentRow>();
        var heldBy = (await results.ReadAsync<SourceRow>()).ToLookup(row => row.IncidentId);
        var words = await results.ReadAsync<CrewReportRow>();
        var taken = await results.ReadAsync<SourceRow>();
        var blocks = await results.ReadAsync<(string IncidentId, string SourceId, DateTime Since)>();

        List<IncidentState> incidents =
        [
            .. rows.Select(row => ToIncident(row, known.GetValueOrDefault(row.Id), heldBy[row.Id])),
        ];
        _known = incidents.Where(incident => incident.IsOpen).ToDictionary(incident => incident.Id);
        return new StoredState(edition, round, [.. networks.Select(NetworkStamp.Parse)], incidents)
        {
            CrewReports = [.. words.Select(word => word.ToReport(taken))],
            Blocks = [.. blocks.Select(block => new SourceBlock(block.IncidentId, block.SourceId, block.Since))],
            HasStreets = streetStamp != 0,
            Streets = await streets.AtHandAsync(streetStamp),
        };
    }

    private IncidentState ToIncident(IncidentRow row, IncidentState? known, IEnumerable<SourceRow> held)
    {
        var plan = Parse<HydrantsAssigned>(row.Body) ?? known!.Plan;
        var report = row.Body is null ? known!.Report : Parse<IncidentReported>(row.Report);
        return new IncidentState(report, plan, row.Cause, new Surroundings(row.District, policies.For(row.District)))
        {
            Held = held.ToDictionary(source => source.PlannedAs!, source => source.ToSource()),
            LastWordAt = row.LastWordAt,
            WantsTopUp = row.WantsTopUp,
        };
    }

    private sealed record IncidentRow
    {
        public required string Id { get; init; }

        public string? District { get; init; }

        public DateTimeOffset LastWordAt { get; init; }

        public PlanCause Cause { get; init; }

        public bool WantsTopUp { get; init; }

        /// <summary>Null, as the report then is, where this version is known already.</summary>
        public string? Body { get; init; }

        public string? Report { get; init; }
    }
}
