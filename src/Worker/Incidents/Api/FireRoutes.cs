using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Incidents.Cap;
using HydrantDispatch.Worker.Incidents.Desk;
using HydrantDispatch.Worker.Platform;
using HydrantDispatch.Worker.Platform.Access;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using HydrantDispatch.Worker.Platform.Messaging;
using Microsoft.Net.Http.Headers;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Api;

/// <summary>The fields of <see cref="SourceTaken"/> that are not in the path.</summary>
internal sealed record CrewWord(
    string TruckId,
    string? HydrantId,
    double? FlowLpm = null,
    double? IntakePressureM = null,
    DateTimeOffset? TakenAt = null
);

/// <summary>The fields of <see cref="SourceBlocked"/> that are not in the path.</summary>
internal sealed record Blockage(string HydrantId, bool Blocked = true);

/// <summary>The messages about a fire, over HTTP. Each takes its message's path, and answers with the plan.</summary>
internal static class FireRoutes
{
    private const string Tag = "Incidents";
    private const string Json = "application/json";

    public static void Map(RouteLanes lanes)
    {
        lanes
            .Fires.MapPost("/incidents", ReportAsync)
            .Accepts<IncidentReported>(Json, "application/cap+xml", "application/xml", "text/xml")
            .Produces<HydrantsAssigned>()
            .ProducesProblem(StatusCodes.Status422UnprocessableEntity)
            .WithTags(Tag)
            .WithSummary("Reports or revises a fire, as JSON or as a CAP 1.2 alert");
        lanes
            .Fires.MapPost("/incidents/{id}/close", CloseAsync)
            .Produces<HydrantsAssigned>()
            .WithTags(Tag)
            .WithSummary("Closes an incident, and frees its sources");
        lanes
            .Crews.MapPost("/incidents/{id}/taken", TakeAsync)
            .Accepts<CrewWord>(Json)
            .Produces<HydrantsAssigned>()
            .Produces(StatusCodes.Status202Accepted)
            .WithTags(Tag)
            .WithSummary("Says which source a crew is on");
        lanes
            .Crews.MapPost("/incidents/{id}/blocked", BlockAsync)
            .Accepts<Blockage>(Json)
            .Produces<HydrantsAssigned>()
            .Produces(StatusCodes.Status202Accepted)
            .WithTags(Tag)
            .WithSummary("Keeps a source from this incident, or lifts that");
    }

    /// <summary>A plan with the very bytes that are published.</summary>
    public static IResult Answer(string plan) => Results.Text(plan, $"{Json}; charset=utf-8");

    private static async Task<IResult> ReportAsync(
        JsonBody body,
        HttpRequest request,
        ApiKey key,
        Dispatcher dispatcher,
        CapAlerts alerts,
        RejectedReports rejections,
        CancellationToken cancellation
    )
    {
        var type = request.GetTypedHeaders().ContentType;
        var isAlert = type?.MediaType.EndsWith("xml", StringComparison.OrdinalIgnoreCase) == true;
        try
        {
            var answering = isAlert
                ? alerts.ReceiveAsync(
                    body.Bytes,
                    HeaderUtilities.RemoveQuotes(type!.Charset).Value,
                    key.Signature,
                    cancellation
                )
                : ReceiveAsync(body, key, dispatcher, rejections, cancellation);
            return Answer(await answering);
        }
        catch (InvalidMessageException)
        {
            // So that the same alert is raised as for a message.
            Telemetry.Rejections.Add(1, new KeyValuePair<string, object?>("exchange", Exchanges.IncidentReported));
            throw;
        }
    }

    private static async Task<string> ReceiveAsync(
        JsonBody body,
        ApiKey key,
        Dispatcher dispatcher,
        RejectedReports rejections,
        CancellationToken cancellation
    )
    {
        try
        {
            return await dispatcher.ReportAsync(body.Read(IncidentMessages.Reported), key.Signature, cancellation);
        }
        catch (InvalidMessageException invalid)
        {
            await rejections.KeepAsync(body.Bytes, invalid, cancellation);
            throw;
        }
    }

    private static async Task<IResult> CloseAsync(
        string id,
        ApiKey key,
        Dispatcher dispatcher,
        CancellationToken cancellation
    ) => Answer(await dispatcher.CloseAsync(Checked(id), key.Signature, cancellation));

    private static async Task<IResult> TakeAsync(
        string id,
        JsonBody body,
        ApiKey key,
        Policies policies,
        CrewReports crews,
        Reviewer reviewer,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        var taken = body.Read(fields => IncidentMessages.Taken(fields, policies.TimeZone, Checked(id)));
        await crews.RecordAsync(taken, key.Signature, cancellation);
        return await ReviewedPlanAsync(id, reviewer, database, cancellation);
    }

    private static async Task<IResult> BlockAsync(
        string id,
        JsonBody body,
        ApiKey key,
        CrewReports crews,
        Reviewer reviewer,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        var block = body.Read(fields => IncidentMessages.Blocked(fields, Checked(id)));
        await crews.RecordAsync(block, key.Signature, cancellation);
        return await ReviewedPlanAsync(id, reviewer, database, cancellation);
    }

    /// <summary>A word that comes before its report is kept, and has no plan to answer with.</summary>
    private static async Task<IResult> ReviewedPlanAsync(
        string id,
        Reviewer reviewer,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        await reviewer.ReviewAsync(cancellation);
        const string Sql = $"SELECT body FROM {IncidentRow.WithLatestPlan} WHERE id = @id";
        var plan = await database.FindAsync<string>(Sql, new { id }, cancellation);
        return plan is null ? Results.Accepted() : Answer(plan);
    }

    /// <summary>An id in a path is held to the rules for one in a message.</summary>
    private static string Checked(string incidentId) =>
        Parameters.Read(new { incidentId }, fields => fields.Id("incidentId"));
}
