using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.PrePlans;
using HydrantDispatch.Worker.Catalog.WaterSources;
using HydrantDispatch.Worker.Incidents.Planning;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>A fire, with its district's policy and the sources around it.</summary>
internal sealed record Scene(
    IncidentReported Report,
    string? District,
    Policy Policy,
    IReadOnlyList<NearbySource> Sources
);

/// <summary>The networks and who is drawing from them, as one transaction sees it.</summary>
internal sealed class Situation(
    NpgsqlConnection connection,
    Policies policies,
    NetworkView networks,
    List<Holding> holdings,
    DateTimeOffset now
) : IDisposable
{
    public NetworkView Networks => networks;

    public List<Holding> Holdings => holdings;

    public DateTimeOffset Now => now;

    public static async Task<Situation> ReadAsync(
        NpgsqlConnection connection,
        NetworkCache cache,
        Policies policies,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var networks = new NetworkView(
            await NetworkStamp.ListAsync(connection, cancellation),
            cache,
            policies.ClockAt(now)
        );
        return new Situation(connection, policies, networks, await Holding.ListAsync(connection, cancellation), now);
    }

    public async Task<Scene> SurveyAsync(IncidentReported report, CancellationToken cancellation)
    {
        var district = await connection.FindAsync<string>(
            "SELECT district_at(ST_SetSRID(ST_Point(@Lon, @Lat), 4326))",
            report.Location,
            cancellation
        );
        var policy = policies.For(district);
        var most = Math.Max(policy.MostCandidates, policy.Wanted(report));
        return new Scene(
            report,
            district,
            policy,
            await NearbySource.RankAsync(
                connection,
                report.Location,
                policy.SearchRadiusM,
                most,
                report.IncidentId,
                cancellation
            )
        );
    }

    /// <summary>Completes when this worker has tried to load the networks that a scene's sources tap.</summary>
    public Task WhenLoaded(Scene scene) => networks.WhenLoaded(scene.Sources.Select(source => source.Network));

    /// <summary>The sources of the cell's pre-plan, if it has one that is current.</summary>
    public async Task<string[]> PrePlannedAsync(Scene scene, CancellationToken cancellation) =>
        await PrePlan.FindAsync(connection, scene.Report.Location, cancellation) is { Stale: false } current
            ? current.SourceIds
            : [];

    /// <param name="previous">The incident's last plan. What that gave to a truck that has since left is free for any.</param>
    public Need NeedOf(Scene scene, HydrantsAssigned? previous)
    {
        var (report, policy) = (scene.Report, scene.Policy);
        var flowLpm = report.FlowLpm ?? policy.FlowLpm;
        Candidate[] candidates =
        [
            .. scene.Sources.Select(source => new Candidate(
                source,
                source.Kind == SourceKind.Hydrant
                    ? networks.DrawAt(source.Network, source.Id, flowLpm, policy.ThresholdM)
                    : new FireDraw(source.Id, null, 0, flowLpm, policy.ThresholdM)
            )),
        ];

        var nearby = scene.Sources.Select(source => source.Network).ToHashSet();
        FireDraw[] others =
        [
            .. holdings
                .Where(held => held.IncidentId != report.IncidentId && nearby.Contains(held.Network))
                .Select(held => held.IntakeIn(networks))
                .OfType<FireDraw>(),
        ];

        var crews = (previous?.Assignments ?? []).Where(order =>
            order.TruckId is null || report.Trucks.Any(truck => truck.TruckId == order.TruckId)
        );
        var onSource = crews.Select(order => order.HydrantId).ToHashSet();
        var settled = holdings
            .Where(held => held.IncidentId == report.IncidentId && onSource.Contains(held.SourceId) && held.Usable)
            .Where(held =>
                held.Checked
                    ? held.FlowLpm >= flowLpm && held.ThresholdM >= policy.ThresholdM
                    : candidates.Any(candidate =>
                        candidate.Id == held.SourceId && candidate.Source.Kind != SourceKind.Hydrant
                    )
            )
            .Select(held => held.SourceId)
            .ToHashSet();
        return new Need(policy.Wanted(report), flowLpm, policy, candidates, others)
        {
            Settled = settled,
            InDoubt = onSource.Except(settled).ToHashSet(),
        };
    }

    public void Dispose() => networks.Dispose();
}
