using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Access;

/// <summary>One phone's key, without its secret.</summary>
/// <param name="EnrolledAt">Null while its code waits to be scanned.</param>
internal sealed record TruckKey(string Name, string TruckId, string CreatedBy, DateTime? EnrolledAt);

internal sealed record EnrolmentRequest(string TruckId);

internal sealed record EnrolmentCode(string Name, string Code, DateTime ExpiresAt);

internal sealed record Enrolment(string TruckId, string Key);

/// <summary>
/// Enrols a truck's phone. A desk shows a code, and the phone exchanges that for its key. So a photograph of the
/// screen is worth nothing afterwards.
/// </summary>
internal static class TruckKeys
{
    public const string RoleColumn = "CASE WHEN enrolled_at IS NULL THEN 'enrolment' ELSE 'truck' END";
    public const string IsInUse = "revoked_at IS NULL AND (enrolled_at IS NOT NULL OR code_expires_at > now())";

    private const string Tag = "Access";

    public static void Map(RouteLanes lanes)
    {
        lanes.LookUps.MapGet("/truck-keys", ListAsync).WithTags(Tag).WithSummary("The trucks' phones");
        lanes
            .Changes.MapPost("/truck-keys", CreateAsync)
            .Accepts<EnrolmentRequest>("application/json")
            .WithTags(Tag)
            .WithSummary("A code with which one phone can enrol for a truck, within ten minutes");
        lanes
            .Changes.MapDelete("/truck-keys/{name}", RevokeAsync)
            .WithTags(Tag)
            .WithSummary("Ends a phone's key at once");
        lanes
            .Cabs.MapPost("/cab/enrol", EnrolAsync)
            .WithMetadata(new OnlyFor(Role.Enrolment))
            .WithTags("Cab")
            .WithSummary("Exchanges the code, sent as the key, for the truck's key");
    }

    private static Task<List<TruckKey>> ListAsync(NpgsqlDataSource database, CancellationToken cancellation) =>
        database.ListAsync<TruckKey>(
            $"SELECT name, truck_id, created_by, enrolled_at FROM truck_key WHERE {IsInUse} ORDER BY truck_id, id",
            null,
            cancellation
        );

    private static async Task<EnrolmentCode> CreateAsync(
        JsonBody body,
        ApiKey key,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        var truckId = body.Read(fields => fields.Id("truckId"));
        var code = ApiKey.NewSecret();
        var (name, expiresAt) = await database.FindAsync<(string, DateTime)>(
            """
            DELETE FROM truck_key WHERE enrolled_at IS NULL AND code_expires_at < now();
            INSERT INTO truck_key (hash, truck_id, created_by, code_expires_at)
            VALUES (@hash, @truckId, @Signature, now() + interval '10 minutes')
            RETURNING name, code_expires_at
            """,
            new
            {
                hash = ApiKey.HashOf(code),
                truckId,
                key.Signature,
            },
            cancellation
        );
        return new EnrolmentCode(name, code, expiresAt);
    }

    private static async Task<NoContent> RevokeAsync(
        string name,
        ApiKey key,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        var revoked = await database.RunAsync(
            "UPDATE truck_key SET revoked_at = now(), revoked_by = @Signature WHERE name = @name AND revoked_at IS NULL",
            new { name, key.Signature },
            cancellation
        );
        return revoked > 0 ? TypedResults.NoContent() : throw ProblemException.NotFound("No phone has that name.");
    }

    private static async Task<Enrolment> EnrolAsync(
        ApiKey code,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        var secret = ApiKey.NewSecret();
        var enrolled = await database.RunAsync(
            $"UPDATE truck_key SET hash = @newHash, enrolled_at = now() WHERE hash = @Hash AND {IsInUse}",
            new { code.Hash, newHash = ApiKey.HashOf(secret) },
            cancellation
        );
        return enrolled > 0
            ? new Enrolment(code.TruckId!, secret)
            : throw new ProblemException(StatusCodes.Status401Unauthorized, "Another phone has just used this code.");
    }
}
