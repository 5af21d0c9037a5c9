using System.Security.Cryptography;
using System.Text;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Access;

internal enum Role
{
    Read,

    /// <summary>Can also take sources and pipes out of service, and put them back.</summary>
    Write,
}

/// <summary>A key that has not been revoked, as the database knows it.</summary>
internal sealed record ApiKey
{
    public required string Hash { get; init; }

    public required string Name { get; init; }

    public required Role Role { get; init; }

    /// <summary>What a change records of who made it.</summary>
    public string Signature => $"key:{Name}";

    /// <summary>The prefix lets a secret scanner know it.</summary>
    public static string NewSecret() => $"hd_{RandomNumberGenerator.GetHexString(64, lowercase: true)}";

    /// <summary>A secret is 256 random bits, so a salt or a slow hash would add nothing.</summary>
    public static string HashOf(string secret) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    public static Task<List<ApiKey>> ListAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        connection.ListAsync<ApiKey>(
            "SELECT hash, name, role FROM api_key WHERE revoked_at IS NULL",
            null,
            cancellation
        );

    /// <summary>Gives a route's handler the key of its caller.</summary>
    public static ValueTask<ApiKey?> BindAsync(HttpContext context) => new(context.Features.Get<ApiKey>());
}
