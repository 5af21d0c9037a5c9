using System.Security.Cryptography;
using System.Text;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Access;

internal enum Role
{
    Read,

    /// <summary>Can also run fires, and take sources and pipes out of service.</summary>
    Write,

    /// <summary>Reads one truck's orders, and speaks for its crew.</summary>
    Truck,

    /// <summary>The code in a QR code. It can only be exchanged for a truck's key, once.</summary>
    Enrolment,
}

/// <summary>A key that has not been revoked, as the database knows it.</summary>
internal sealed record ApiKey
{
    public required string Hash { get; init; }

    public required string Name { get; init; }

    public required Role Role { get; init; }

    /// <summary>The truck that it acts for. A desk's key has none.</summary>
    public string? TruckId { get; init; }

    /// <summary>What a change records of who made it.</summary>
    public string Signature => TruckId is null ? $"key:{Name}" : $"truck:{Name}";

    /// <summary>The prefix lets a secret scanner know it.</summary>
    public static string NewSecret() => $"hd_{RandomNumberGenerator.GetHexString(64, lowercase: true)}";

    /// <summary>A secret is 256 random bits, so a salt or a slow hash would add nothing.</summary>
    public static string HashOf(string secret) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    public static Task<List<ApiKey>> ListAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        connection.ListAsync<ApiKey>(
            $"""
            SELECT hash, name, role, NULL AS truck_id FROM api_key WHERE revoked_at IS NULL
            UNION ALL
            SELECT hash, name, {TruckKeys.RoleColumn}, truck_id FROM truck_key WHERE {TruckKeys.IsInUse}
            """,
            null,
            cancellation
        );

    /// <summary>Gives a route's handler the key of its caller.</summary>
    public static ValueTask<ApiKey?> BindAsync(HttpContext context) => new(context.Features.Get<ApiKey>());
}
