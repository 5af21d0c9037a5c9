using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Incidents.Api;
using HydrantDispatch.Worker.Platform.Access;
using HydrantDispatch.Worker.Platform.Http;
using HydrantDispatch.Worker.Platform.Messaging;
using Microsoft.AspNetCore.Http.HttpResults;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Desk;

/// <param name="AsRelays">No sources are wanted for them.</param>
internal sealed record AddedTrucks(IReadOnlyList<Truck> Trucks, bool AsRelays = false);

internal sealed record Placement(GeoPoint Location);

/// <summary>What only an operator does: no message has the same meaning.</summary>
internal static class DeskRoutes
{
    private const string Tag = "Desk";

    public static void Map(RouteLanes lanes)
    {
        lanes
            .Fires.MapPost("/incidents/{id}/trucks", AddTrucksAsync)
            .Accepts<AddedTrucks>("application/json")
            .Produces<HydrantsAssigned>()
            .WithTags(Tag)
            .WithSummary("Adds trucks, as for a second alarm");
        lanes
            .Fires.MapDelete("/incidents/{id}/trucks/{truckId}", StandDownAsync)
            .Produces<HydrantsAssigned>()
            .WithTags(Tag)
            .WithSummary("Stands a truck down");

        lanes
            .LookUps.MapGet("/notices", Notice.ListAsync)
            .WithTags(Tag)
            .WithSummary("Crews that must move or draw less, until somebody acknowledges that");
        lanes
            .Changes.MapPost("/notices/{id:long}/acknowledge", AcknowledgeAsync)
            .WithTags(Tag)
            .WithSummary("Says that a notice has been passed on");

        lanes
            .LookUps.MapGet("/rejected-reports", ListRejectedAsync)
            .WithTags(Tag)
            .WithSummary("Fires that have no plan, because their report was wrong");
        lanes
            .Fires.MapPost("/rejected-reports/{id:long}/place", PlaceAsync)
            .Accepts<Placement>("application/json")
            .Produces<HydrantsAssigned>()
            .WithTags(Tag)
            .WithSummary("Plans a rejected report at the given place");
        lanes
            .Changes.MapPost("/rejected-reports/{id:long}/dismiss", DismissAsync)
            .WithTags(Tag)
            .WithSummary("Says that a rejected report needs no plan");
    }

    private static async Task<IResult> AddTrucksAsync(
        string id,
        JsonBody body,
        ApiKey key,
        Amendments amendments,
        CancellationToken cancellation
    ) => FireRoutes.Answer(await amendments.AddTrucksAsync(id, body.Read(SomeTrucks), key.Signature, cancellation));

    private static async Task<IResult> StandDownAsync(
        string id,
        string truckId,
        ApiKey key,
        Amendments amendments,
        CancellationToken cancellation
    ) => FireRoutes.Answer(await amendments.StandDownAsync(id, truckId, key.Signature, cancellation));

    private static async Task<NoContent> AcknowledgeAsync(
        long id,
        ApiKey key,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        await Notice.AcknowledgeAsync(database, [id], key.Signature, cancellation);
        return TypedResults.NoContent();
    }

    private static Task<List<RejectedReport>> ListRejectedAsync(
        RejectedReports rejections,
        CancellationToken cancellation
    ) => rejections.ListAsync(cancellation);

    private static async Task<IResult> PlaceAsync(
        long id,
        JsonBody body,
        ApiKey key,
        RejectedReports rejections,
        Amendments amendments,
        CancellationToken cancellation
    )
    {
        var place = body.Read(Place);
        var rejected = await rejections.FindAsync(id, cancellation)
            ?? throw ProblemException.NotFound($"No rejected report {id} waits for a place.");
        var plan = await amendments.PlaceAsync(rejected, place, key.Signature, cancellation);
        await rejections.SettleAsync(id, key.Signature, cancellation);
        return FireRoutes.Answer(plan);
    }

    private static async Task<NoContent> DismissAsync(
        long id,
        ApiKey key,
        RejectedReports rejections,
        CancellationToken cancellation
    )
    {
        await rejections.SettleAsync(id, key.Signature, cancellation);
        return TypedResults.NoContent();
    }

    private static IReadOnlyList<Truck> SomeTrucks(Fields fields)
    {
        var trucks = IncidentMessages.Trucks(fields);
        if (trucks.Count == 0)
        {
            fields.Fail("trucks", "must list at least one truck");
        }

        var purpose = fields.Flag("asRelays", otherwise: false) ? TruckPurpose.Relay : TruckPurpose.Source;
        return [.. trucks.Select(truck => truck with { AddedFor = purpose })];
    }

    private static GeoPoint Place(Fields fields)
    {
        fields.Require("location");
        return IncidentMessages.Location(fields)!;
    }
}
