using System.Threading.RateLimiting;
using HydrantDispatch.Worker.Platform.Database;

namespace HydrantDispatch.Worker.Platform.Http;

/// <summary>
/// Bounds the connections and the processor time that HTTP callers can take from live fires. Each kind of work
/// waits in a lane of its own, so that a map's tiles never hold up an outage. A handler uses one connection at a time.
/// </summary>
internal sealed class RouteLanes(RouteGroupBuilder api)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>Enough for a full lane of fires.</summary>
    private static readonly TimeSpan FirePatience = TimeSpan.FromSeconds(30);

    public RouteGroupBuilder LookUps { get; } = Lane(api, atOnce: 4, waiting: 200, WhileCallerWaitsAsync);

    public RouteGroupBuilder Tiles { get; } = Lane(api, atOnce: 2, waiting: 200, WhileCallerWaitsAsync);

    public RouteGroupBuilder Solves { get; } = Lane(api, atOnce: 1, waiting: 16, WhileCallerWaitsAsync);

    /// <summary>What trucks' phones read, which no desk's search may hold up.</summary>
    public RouteGroupBuilder Cabs { get; } = Lane(api, atOnce: 2, waiting: 200, WhileCallerWaitsAsync);

    /// <summary>These take the planning lock, so a fire waits behind at most one from each worker.</summary>
    public RouteGroupBuilder Changes { get; } = Lane(api, atOnce: 1, waiting: 50, WhileCallerWaitsAsync);

    /// <summary>Reports and closes.</summary>
    public RouteGroupBuilder Fires { get; } = Lane(api, atOnce: 4, waiting: 500, WhileDatabaseLastsAsync);

    /// <summary>What crews say. Each waits for a review, which a fire must not.</summary>
    public RouteGroupBuilder Crews { get; } = Lane(api, atOnce: 2, waiting: 200, WhileDatabaseLastsAsync);

    /// <summary>
    /// Only the handler holds a place. A slow caller's body is read before, and its answer written after.
    /// </summary>
    /// <param name="bound">Runs the waiting and the handler, and decides when they are called off.</param>
    private static RouteGroupBuilder Lane(
        RouteGroupBuilder api,
        int atOnce,
        int waiting,
        Func<HttpContext, Func<CancellationToken, Task>, Task> bound
    )
    {
        var places = new ConcurrencyLimiter(
            new ConcurrencyLimiterOptions { PermitLimit = atOnce, QueueLimit = waiting }
        );

        async ValueTask<object?> FilterAsync(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
        {
            object? answer = null;
            await bound(call.HttpContext, async ending => answer = await TakeTurnAsync(places, call, next, ending));
            return answer;
        }

        return api.MapGroup("").AddEndpointFilter(FilterAsync);
    }

    private static async Task WhileCallerWaitsAsync(HttpContext context, Func<CancellationToken, Task> work)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        ending.CancelAfter(Patience);
        await work(ending.Token);
    }

    /// <summary>
    /// As with a message, the work goes on if its sender hangs up, and is given up as soon as the database is lost.
    /// </summary>
    private static async Task WhileDatabaseLastsAsync(HttpContext context, Func<CancellationToken, Task> work)
    {
        using var timeout = new CancellationTokenSource(FirePatience);
        var watch = context.RequestServices.GetRequiredService<DatabaseWatch>();
        var databaseLost = await watch.WhenUsableAsync(timeout.Token);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(databaseLost, timeout.Token);
        await Abandonable.RunAsync(work, ending.Token);
    }

    private static async Task<object?> TakeTurnAsync(
        ConcurrencyLimiter places,
        EndpointFilterInvocationContext call,
        EndpointFilterDelegate next,
        CancellationToken ending
    )
    {
        for (var index = 0; index < call.Arguments.Count; index++)
        {
            if (call.Arguments[index] is CancellationToken)
            {
                call.Arguments[index] = ending;
            }
        }

        using var place = await places.AcquireAsync(1, ending);
        if (!place.IsAcquired)
        {
            throw ProblemException.Unavailable("Too many requests of this kind are waiting.");
        }

        return await next(call);
    }
}
