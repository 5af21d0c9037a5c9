using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.Outages;
using HydrantDispatch.Worker.Catalog.WaterSources;
using HydrantDispatch.Worker.Incidents;
using HydrantDispatch.Worker.Platform.Access;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using HydrantDispatch.Worker.Precompute;
using Microsoft.AspNetCore.Http.HttpResults;
using Npgsql;

namespace HydrantDispatch.Worker.Host.Web;

/// <param name="PressureM">The lower of the two, when both flow.</param>
internal sealed record BadPartner(string HydrantId, GeoPoint Location, double? PressureM, string? Address);

/// <param name="DistanceM">In a straight line.</param>
internal sealed record SourceAtDistance(Source Source, double DistanceM);

/// <param name="Rating">From the latest nightly run, if that rated it.</param>
internal sealed record SourceDetail(
    Source Source,
    IReadOnlyList<StatusChange> History,
    HydrantRating? Rating,
    IReadOnlyList<BadPartner> BadPartners
);

internal sealed record SourceStatus(bool InService, string? Reason = null, DateTimeOffset? Until = null);

internal static class SourceRoutes
{
    private const string Tag = "Sources";

    public static void Map(RouteLanes lanes)
    {
        lanes
            .LookUps.MapGet("/sources", SearchAsync)
            .TakingOnly<SourceSearch>()
            .WithTags(Tag)
            .WithSummary("Hydrants and other sources, as GeoJSON");
        lanes
            .LookUps.MapGet("/nearest-source", FindNearestAsync)
            .WithTags(Tag)
            .WithSummary("The source in service that is nearest a point, however far that is");
        lanes
            .LookUps.MapGet("/sources/{id}", FindAsync)
            .WithTags(Tag)
            .WithSummary("One source, with its changes of status and its nightly rating");
        lanes
            .Solves.MapGet("/sources/{id}/curve", CurveAsync)
            .WithTags(Tag)
            .WithSummary("A hydrant's pressure against its flow, alone at the hour of highest demand");
        lanes
            .Changes.MapPut("/sources/{id}/status", ChangeAsync)
            .Accepts<SourceStatus>("application/json")
            .WithTags(Tag)
            .WithSummary("Takes a source out of service, or puts it back");
    }

    private static Task<SourcePage> SearchAsync(
        [AsParameters] SourceSearch search,
        NpgsqlDataSource database,
        CancellationToken cancellation
    ) => search.RunAsync(database, cancellation);

    private static async Task<SourceAtDistance> FindNearestAsync(
        string? lat,
        string? lon,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        var place = Parameters.ReadPlace(lat, lon);
        var (id, distanceM) = await database.FindAsync<(string?, double)>(
            """
            SELECT id, ST_Distance(location, ST_Point(@Lon, @Lat)::geography) FROM source_state
            WHERE in_service ORDER BY location <-> ST_Point(@Lon, @Lat)::geography LIMIT 1
            """,
            place,
            cancellation
        );
        return id is null
            ? throw ProblemException.NotFound("No source is in service.")
            : new SourceAtDistance(await RequireAsync(id, database, cancellation), Math.Round(distanceM));
    }

    private static async Task<SourceDetail> FindAsync(
        string id,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        var source = await RequireAsync(id, database, cancellation);
        var rating = (await HydrantRating.ListAsync(database, null, id, cancellation)).FirstOrDefault();
        var partners = await database.ListAsync<(
            string Id,
            double Lat,
            double Lon,
            double? PressureM,
            string? Address
        )>(
            """
            SELECT partner_id, ST_Y(location::geometry), ST_X(location::geometry), pressure_m, address
            FROM latest_result result JOIN failing_pair ON result_id = result.id
              JOIN source ON source.id = partner_id
            WHERE district = @District AND hydrant_id = @id ORDER BY pressure_m NULLS FIRST, partner_id
            """,
            new { id, rating?.District },
            cancellation
        );
        return new SourceDetail(
            source,
            await StatusChange.ListAsync(database, null, id, cancellation),
            rating,
            partners.ConvertAll(partner => new BadPartner(
                partner.Id,
                new GeoPoint(partner.Lat, partner.Lon),
                partner.PressureM,
                partner.Address
            ))
        );
    }

    private static async Task<SupplyCurve> CurveAsync(
        string id,
        NpgsqlDataSource database,
        NetworkCache networks,
        Policies policies,
        CancellationToken cancellation
    ) =>
        await SupplyCurve.SolveAsync(
            await RequireAsync(id, database, cancellation),
            database,
            networks,
            policies,
            cancellation
        );

    private static async Task<NoContent> ChangeAsync(
        string id,
        JsonBody body,
        ApiKey key,
        StatusChanges outages,
        Policies policies,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        var change = body.Read(fields => new HydrantStatusChanged
        {
            HydrantId = id,
            InService = fields.Flag("inService"),
            Until = IncidentMessages.OutageEnd(fields, policies.TimeZone),
            Reason = fields.Text("reason", IncidentMessages.LongestReason),
        });

        // An outage that an import has left with no source must still be lifted.
        const string IsOut = "SELECT NOT in_service FROM source_status WHERE source_id = @id";
        var liftsOutage = change.InService && await database.FindAsync<bool>(IsOut, new { id }, cancellation);
        if (!liftsOutage)
        {
            await RequireAsync(id, database, cancellation);
        }

        await outages.ChangeAsync(change, key.Signature, cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<Source> RequireAsync(
        string id,
        NpgsqlDataSource database,
        CancellationToken cancellation
    ) =>
        (await Source.WhereAsync(database, "id = @id", new { id }, cancellation)).FirstOrDefault()
        ?? throw ProblemException.NotFound($"There is no source '{id}'.");
}
