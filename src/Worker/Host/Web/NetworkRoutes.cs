using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Outages;
using HydrantDispatch.Worker.Incidents;
using HydrantDispatch.Worker.Platform.Access;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Npgsql;

namespace HydrantDispatch.Worker.Host.Web;

internal sealed record NetworkInUse
{
    public required string Name { get; init; }

    public int Version { get; init; }

    /// <summary>Also rises when the hydrants that tap it change.</summary>
    public long Generation { get; init; }

    public DateTimeOffset ImportedAt { get; init; }

    /// <summary>West, south, east and north.</summary>
    public double[]? Bounds { get; init; }

    public required string[] ClosedPipes { get; init; }
}

/// <summary>A pipe, a valve or a pump.</summary>
/// <param name="DiameterMm">Null for a pump.</param>
/// <param name="Open">As it was last reported or, with no report, as the model starts it.</param>
/// <param name="Location">Halfway along it; null where the model does not draw it.</param>
internal sealed record PipeDetail(
    string Network,
    string Id,
    LinkKind Kind,
    double? DiameterMm,
    bool Open,
    IReadOnlyList<StatusChange> History,
    GeoPoint? Location
);

internal sealed record PipeStatus(bool Open, string? Reason = null, DateTimeOffset? Until = null);

/// <summary>The fields of a <c>supply-measured</c> message that its route reads.</summary>
internal sealed record SupplyBody(
    DateTimeOffset? MeasuredAt = null,
    IReadOnlyList<TankLevel>? Tanks = null,
    IReadOnlyList<PumpState>? Pumps = null
);

internal static class NetworkRoutes
{
    private const string Tag = "Networks";

    public static void Map(RouteLanes lanes)
    {
        lanes.LookUps.MapGet("/networks", ListAsync).WithTags(Tag).WithSummary("The networks in use");
        lanes
            .LookUps.MapGet("/networks/{network}/pipes/{id}", FindPipeAsync)
            .WithTags(Tag)
            .WithSummary("One pipe, valve or pump, with its changes of status");
        lanes
            .Solves.MapGet("/networks/{network}/pipes/{id}/closure", PreviewClosureAsync)
            .WithTags(Tag)
            .WithSummary("The crews and hydrants that would lose water if it were shut");
        lanes
            .Changes.MapPut("/networks/{network}/pipes/{id}/status", ChangePipeAsync)
            .Accepts<PipeStatus>("application/json")
            .WithTags(Tag)
            .WithSummary("Closes a pipe, valve or pump, or opens it");
        lanes
            .Changes.MapPost("/networks/{network}/supply", MeasureAsync)
            .Accepts<SupplyBody>("application/json")
            .WithTags(Tag)
            .WithSummary("Gives measured tank levels and pump states");
        lanes
            .LookUps.MapGet("/stray-outages", ListStraysAsync)
            .WithTags(Tag)
            .WithSummary("Standing outages of sources and links that are not on the map");
    }

    private static Task<List<NetworkInUse>> ListAsync(NpgsqlDataSource database, CancellationToken cancellation) =>
        database.ListAsync<NetworkInUse>(
            """
            SELECT name, version, generation, imported_at,
              (SELECT ARRAY[ST_XMin(box), ST_YMin(box), ST_XMax(box), ST_YMax(box)]
               FROM (SELECT ST_Extent(path) AS box FROM pipe WHERE network = name) drawn
               WHERE box IS NOT NULL) AS bounds,
              ARRAY(SELECT pipe_id FROM pipe_status WHERE network = name AND NOT open ORDER BY pipe_id) AS closed_pipes
            FROM network JOIN network_version USING (name, version) ORDER BY name
            """,
            null,
            cancellation
        );

    private static async Task<List<StrayOutage>> ListStraysAsync(
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await StrayOutage.ListAsync(connection, cancellation);
    }

    private static async Task<PipeDetail> FindPipeAsync(
        string network,
        string id,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        var link = await RequireLinkAsync(network, id, database, cancellation);
        var history = await StatusChange.ListAsync(database, network, id, cancellation);
        return new PipeDetail(network, id, link.Kind, link.DiameterMm, link.Open, history, link.Location);
    }

    private static async Task<ClosureEffects> PreviewClosureAsync(
        string network,
        string id,
        ClosurePreview preview,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        await RequireLinkAsync(network, id, database, cancellation);
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await preview.OfAsync(connection, network, id, cancellation);
    }

    private static async Task<NoContent> ChangePipeAsync(
        string network,
        string id,
        JsonBody body,
        ApiKey key,
        StatusChanges outages,
        Policies policies,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        var change = body.Read(fields => new PipeStatusChanged
        {
            Network = network,
            PipeId = id,
            Open = fields.Flag("open"),
            Until = IncidentMessages.OutageEnd(fields, policies.TimeZone),
            Reason = fields.Text("reason", IncidentMessages.LongestReason),
        });

        // An outage that an import has left with no link must still be lifted.
        const string IsShut = "SELECT NOT open FROM pipe_status WHERE network = @network AND pipe_id = @id";
        var liftsOutage = change.Open && await database.FindAsync<bool>(IsShut, new { network, id }, cancellation);
        if (!liftsOutage)
        {
            await RequireLinkAsync(network, id, database, cancellation);
        }

        await outages.ChangeAsync(change, key.Signature, cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> MeasureAsync(
        string network,
        JsonBody body,
        ApiKey key,
        StatusChanges changes,
        Policies policies,
        CancellationToken cancellation
    )
    {
        var measured = body.Read(fields => IncidentMessages.Supply(fields, policies.TimeZone, network));
        await changes.ChangeAsync(measured, key.Signature, cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<LinkRow> RequireLinkAsync(
        string network,
        string id,
        NpgsqlDataSource database,
        CancellationToken cancellation
    ) =>
        await database.FindAsync<LinkRow>(
            """
            SELECT kind, diameter_mm, coalesce(open, NOT starts_shut) AS open, ST_Y(middle) AS lat, ST_X(middle) AS lon
            FROM link LEFT JOIN pipe_status status ON (status.network, pipe_id) = (link.network, id),
              ST_LineInterpolatePoint(path, 0.5) middle
            WHERE link.network = @network AND id = @id
            """,
            new { network, id },
            cancellation
        ) ?? throw ProblemException.NotFound($"There is no pipe, valve or pump '{id}' in a network '{network}'.");

    private sealed record LinkRow(LinkKind Kind, double? DiameterMm, bool Open, double? Lat, double? Lon)
    {
        public GeoPoint? Location => Lat is { } lat && Lon is { } lon ? new GeoPoint(lat, lon) : null;
    }
}
