using System.Threading.RateLimiting;

namespace HydrantDispatch.Worker.Platform.Http;

/// <summary>
/// Bounds the connections and the processor time that HTTP callers can take from live fires. Each kind of work
/// waits in a lane of its own, so that a map's tiles never hold up an outage. A handler uses one connection at a time.
/// </summary>
internal sealed class RouteLanes(RouteGroupBuilder api)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public RouteGroupBuilder LookUps { get; } = Lane(api, atOnce: 4, waiting: 200);

    public RouteGroupBuilder Tiles { get; } = Lane(api, atOnce: 2, waiting: 200);

    public RouteGroupBuilder Solves { get; } = Lane(api, atOnce: 1, waiting: 16);

    /// <summary>These take the planning lock, so a fire waits behind at most one from each worker.</summary>
    public RouteGroupBuilder Changes { get; } = Lane(api, atOnce: 1, waiting: 50);

    /// <summary>
    /// Only the handler holds a place. A slow caller's body is read before, and its answer written after.
    /// </summary>
    private static RouteGroupBuilder Lane(RouteGroupBuilder api, int atOnce, int waiting)
    {
        var places = new ConcurrencyLimiter(
            new ConcurrencyLimiterOptions { PermitLimit = atOnce, QueueLimit = waiting }
        );
        return api.MapGroup("").AddEndpointFilter((call, next) => TakeTurnAsync(places, call, next));
    }

    private static async ValueTask<object?> TakeTurnAsync(
        ConcurrencyLimiter places,
        EndpointFilterInvocationContext call,
        EndpointFilterDelegate next
    )
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(call.HttpContext.RequestAborted);
        timeout.CancelAfter(Patience);
        for (var index = 0; index < call.Arguments.Count; index++)
        {
            if (call.Arguments[index] is CancellationToken)
            {
                call.Arguments[index] = timeout.Token;
            }
        }

        using var place = await places.AcquireAsync(1, timeout.Token);
        if (!place.IsAcquired)
        {
            throw ProblemException.Unavailable("Too many requests of this kind are waiting.");
        }

        return await next(call);
    }
}
