using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog.PrePlans;
using HydrantDispatch.Worker.Catalog.WaterSources;
using HydrantDispatch.Worker.Platform.Http;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute.Api;

/// <summary>A <see cref="PrePlan"/>, with its sources as they stand now, nearest first.</summary>
internal sealed record PrePlanAnswer(
    string District,
    int Wanted,
    bool NearestFail,
    bool Uncovered,
    bool Stale,
    DateTimeOffset ComputedAt,
    IReadOnlyList<Source> Sources
);

internal static class PrePlanRoutes
{
    public static void Map(RouteLanes lanes)
    {
        lanes
            .LookUps.MapGet("/preplan", FindAsync)
            .WithTags("Nightly results")
            .WithSummary("What the latest run would give a fire at a point");
        lanes
            .LookUps.MapGet("/districts/{name}/preplans", DistrictPrePlans.FindAsync)
            .WithTags("Nightly results")
            .WithSummary("Every pre-plan of a district, with the sources in and around it");
    }

    private static async Task<PrePlanAnswer> FindAsync(
        string? lat,
        string? lon,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        var place = Parameters.ReadPlace(lat, lon);
        var plan = await PlanAtAsync(place, database, cancellation);
        var sources = await Source.WhereAsync(
            database,
            "id = ANY(@SourceIds) ORDER BY array_position(@SourceIds, id)",
            new { plan.SourceIds },
            cancellation
        );
        return new PrePlanAnswer(
            plan.District,
            plan.Wanted,
            plan.NearestFail,
            plan.Uncovered,
            plan.Stale,
            plan.ComputedAt,
            sources
        );
    }

    private static async Task<PrePlan> PlanAtAsync(
        GeoPoint place,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await PrePlan.FindAsync(connection, place, cancellation)
            ?? throw ProblemException.NotFound(
                "There is no pre-plan here: the point is far from the mains, or no nightly run has finished."
            );
    }
}
