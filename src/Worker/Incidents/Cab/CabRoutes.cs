using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Incidents.Desk;
using HydrantDispatch.Worker.Platform.Access;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using HydrantDispatch.Worker.Platform.Messaging;
using Microsoft.AspNetCore.Http.HttpResults;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Cab;

internal sealed record CabView(string TruckId, IReadOnlyList<CabOrder> Orders);

/// <param name="AgoS">
/// How long ago the crew said so, where it had no signal then. A phone's clock is not trusted.
/// </param>
internal sealed record CabWord(string HydrantId, double AgoS = 0);

/// <param name="Version">The version of the order that the crew has read.</param>
internal sealed record CabReceipt(int Version);

/// <summary>
/// All that a truck's key can do. The truck is always the key's own, and an incident that does not have that truck is
/// answered as if there were none.
/// </summary>
internal static class CabRoutes
{
    private const string Json = "application/json";
    private const double OldestWordS = 24 * 60 * 60;

    public static void Map(RouteLanes lanes)
    {
        var reading = ForTrucks(lanes.Cabs);
        reading.MapGet("", ViewAsync).WithSummary("The truck's orders");
        reading.MapGet("/incidents/{id}/streets", StreetsAsync).WithSummary("The streets around the truck's order");

        var speaking = ForTrucks(lanes.Crews);
        speaking
            .MapPost("/incidents/{id}/taken", TakeAsync)
            .Accepts<CabWord>(Json)
            .WithSummary("Says that the crew is on a source");
        speaking
            .MapPost("/incidents/{id}/blocked", GiveUpAsync)
            .Accepts<CabWord>(Json)
            .WithSummary("Says that the crew cannot use a source, and wants another");
        speaking
            .MapPost("/incidents/{id}/acknowledge", AcknowledgeAsync)
            .Accepts<CabReceipt>(Json)
            .WithSummary("Says that the crew has read its order, which acknowledges its notices");
    }

    private static RouteGroupBuilder ForTrucks(RouteGroupBuilder lane) =>
        lane.MapGroup("/cab").WithMetadata(new OnlyFor(Role.Truck)).WithTags("Cab");

    private static async Task<CabView> ViewAsync(
        ApiKey key,
        NpgsqlDataSource database,
        CancellationToken cancellation
    ) => new(key.TruckId!, await CabOrder.ListAsync(database, key.TruckId!, cancellation));

    private static async Task<CabStreets> StreetsAsync(
        string id,
        ApiKey key,
        NpgsqlDataSource database,
        CancellationToken cancellation
    ) => await CabStreets.AroundAsync(await RequireOrderAsync(id, key, database, cancellation), database, cancellation);

    private static async Task<NoContent> TakeAsync(
        string id,
        JsonBody body,
        ApiKey key,
        CrewReports crews,
        Reviewer reviewer,
        NpgsqlDataSource database,
        TimeProvider time,
        CancellationToken cancellation
    )
    {
        await RequireOrderAsync(id, key, database, cancellation);
        var word = await ReadWordAsync(body, id, key, database, time, cancellation);
        await crews.RecordAsync(word, key.Signature, cancellation);
        await reviewer.ReviewAsync(cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> GiveUpAsync(
        string id,
        JsonBody body,
        ApiKey key,
        CrewReports crews,
        Reviewer reviewer,
        NpgsqlDataSource database,
        TimeProvider time,
        CancellationToken cancellation
    )
    {
        var order = await RequireOrderAsync(id, key, database, cancellation);
        var word = await ReadWordAsync(body, id, key, database, time, cancellation);
        var block = new SourceBlocked { IncidentId = id, HydrantId = word.HydrantId! };
        await crews.RecordAsync(block, key.Signature, cancellation);

        // A crew that is on a source is never moved until it has left that.
        if (order.Assignment is { Taken: true } own && own.HydrantId == word.HydrantId)
        {
            await crews.RecordAsync(word with { HydrantId = null }, key.Signature, cancellation);
        }

        await reviewer.ReviewAsync(cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> AcknowledgeAsync(
        string id,
        JsonBody body,
        ApiKey key,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        await RequireOrderAsync(id, key, database, cancellation);
        var version = body.Read(ReadVersion);
        var notices = await Notice.ListAsync(database, cancellation);
        var own = notices.Where(notice => notice.IncidentId == id && notice.TruckId == key.TruckId);
        var read = own.Where(notice => notice.Version <= version).Select(notice => notice.Id);
        await Notice.AcknowledgeAsync(database, read, key.Signature, cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<CabOrder> RequireOrderAsync(
        string incidentId,
        ApiKey key,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        var orders = await CabOrder.ListAsync(database, key.TruckId!, cancellation);
        return orders.Find(order => order.IncidentId == incidentId)
            ?? throw ProblemException.NotFound("This truck is in no such open incident.");
    }

    /// <summary>
    /// The source must be one that some version gave to this truck. With no signal, that may not be the latest.
    /// </summary>
    private static async Task<SourceTaken> ReadWordAsync(
        JsonBody body,
        string incidentId,
        ApiKey key,
        NpgsqlDataSource database,
        TimeProvider time,
        CancellationToken cancellation
    )
    {
        const string WasGiven = """
            SELECT EXISTS (
              SELECT FROM plan WHERE incident_id = @incidentId AND body::jsonb -> 'assignments'
                @> jsonb_build_array(jsonb_build_object('truckId', @TruckId, 'hydrantId', @hydrantId)))
            """;
        var (hydrantId, agoS) = body.Read(ReadWord);
        if (
            !await database.FindAsync<bool>(
                WasGiven,
                new
                {
                    incidentId,
                    key.TruckId,
                    hydrantId,
                },
                cancellation
            )
        )
        {
            throw ProblemException.Conflict($"This truck was not given '{hydrantId}'. Tell dispatch by radio.");
        }

        return new SourceTaken
        {
            IncidentId = incidentId,
            TruckId = key.TruckId!,
            HydrantId = hydrantId,
            TakenAt = agoS > 0 ? time.GetUtcNow().AddSeconds(-agoS) : null,
        };
    }

    private static CabWord ReadWord(Fields fields) =>
        new(fields.Id("hydrantId"), fields.Number("agoS", 0, OldestWordS) ?? 0);

    private static int ReadVersion(Fields fields)
    {
        fields.Require("version");
        return fields.WholeNumber("version", 1, int.MaxValue) ?? 0;
    }
}
