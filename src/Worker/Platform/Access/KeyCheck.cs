using System.Net.Http.Headers;
using System.Threading.RateLimiting;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;

namespace HydrantDispatch.Worker.Platform.Access;

/// <summary>Marks a route that a read key may use although it is not a GET.</summary>
internal sealed record ChangesNothing;

/// <summary>Marks a route for one of a truck's roles. These roles can use no route that is not marked so.</summary>
internal sealed record OnlyFor(Role Role);

/// <summary>Guards the whole API by its path, so that a new route is closed without anyone's thinking of it.</summary>
internal sealed class KeyCheck(KeyRing keys, SchemaState schema, ApiOptions options) : IMiddleware, IDisposable
{
    /// <summary>A map asks for many tiles at once, and then for none.</summary>
    private const int BurstS = 5;

    private readonly PartitionedRateLimiter<ApiKey> _rate = PartitionedRateLimiter.Create<ApiKey, string>(key =>
        RateLimitPartition.GetTokenBucketLimiter(key.Hash, _ => new TokenBucketRateLimiterOptions
        {
            TokensPerPeriod = options.RequestsPerSecond,
            TokenLimit = BurstS * options.RequestsPerSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        })
    );

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (context.Request.Path.StartsWithSegments(ApiOptions.Prefix))
        {
            context.Features.Set(await AdmitAsync(context));
        }

        await next(context);
    }

    public void Dispose() => _rate.Dispose();

    private static string? WhyForbidden(ApiKey key, HttpContext context)
    {
        var onlyFor = context.GetEndpoint()?.Metadata.GetMetadata<OnlyFor>()?.Role;
        return key.Role switch
        {
            _ when key.Role == onlyFor => null,
            Role.Truck => "A truck's key can only read that truck's orders, and answer them.",
            Role.Enrolment => "This code can only enrol a phone.",
            _ when onlyFor is not null => "This route is for a truck's phone.",
            Role.Read when Writes(context) => "This key can only read.",
            _ => null,
        };
    }

    private static bool Writes(HttpContext context) =>
        !HttpMethods.IsGet(context.Request.Method)
        && context.GetEndpoint() is RouteEndpoint route
        && route.Metadata.GetMetadata<ChangesNothing>() is null;

    private static string? SecretOf(HttpRequest request)
    {
        if (!AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header))
        {
            return null;
        }

        return header.Scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) ? header.Parameter : null;
    }

    private async Task<ApiKey> AdmitAsync(HttpContext context)
    {
        if (SecretOf(context.Request) is not { } secret)
        {
            throw new ProblemException(
                StatusCodes.Status401Unauthorized,
                "Send a key in the header 'Authorization: Bearer KEY'. 'hydrant-dispatch keys create' makes one."
            );
        }

        if (!schema.IsReady)
        {
            throw ProblemException.Unavailable("The worker is waiting for its database.");
        }

        var key = await keys.FindAsync(secret);
        if (key is null)
        {
            throw new ProblemException(StatusCodes.Status401Unauthorized, "The key is unknown, or has been revoked.");
        }

        using var lease = _rate.AttemptAcquire(key);
        if (!lease.IsAcquired)
        {
            throw new ProblemException(
                StatusCodes.Status429TooManyRequests,
                $"A key may make {options.RequestsPerSecond} requests a second."
            );
        }

        if (WhyForbidden(key, context) is { } reason)
        {
            throw new ProblemException(StatusCodes.Status403Forbidden, reason);
        }

        return key;
    }
}
