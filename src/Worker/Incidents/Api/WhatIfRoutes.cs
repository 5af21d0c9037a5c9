using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Platform.Access;
using HydrantDispatch.Worker.Platform.Http;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Api;

/// <summary>The fields of a report that a what-if reads.</summary>
internal sealed record WhatIfQuestion(
    GeoPoint Location,
    int? HydrantCount = null,
    double? FlowLpm = null,
    string? FireType = null,
    IReadOnlyList<Truck>? Trucks = null
);

internal sealed record WhatIfAnswer(HydrantsAssigned Plan, NearestChoice Nearest, PressureDrop PressureDrop);

internal static class WhatIfRoutes
{
    public static void Map(RouteLanes lanes) =>
        lanes
            .Solves.MapPost("/what-if", PlanAsync)
            .WithMetadata(new ChangesNothing())
            .Accepts<WhatIfQuestion>("application/json")
            .WithTags("Incidents")
            .WithSummary("Plans a fire beside the open ones, and holds nothing");

    private static async Task<WhatIfAnswer> PlanAsync(
        JsonBody body,
        WhatIf whatIf,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        // With a real incident's id, it would take that incident's sources for its own.
        var report = body.Read(fields => IncidentMessages.Fire(fields, $"what-if-{Guid.NewGuid():N}"));
        await using var connection = await database.OpenConnectionAsync(cancellation);
        var (plan, nearest, drops) = await whatIf.PlanAsync(connection, report, cancellation);
        return new WhatIfAnswer(plan, nearest, await PressureDrop.MapAsync(connection, drops, cancellation));
    }
}
