using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Worker.Host;

/// <summary>Red whenever a fire would not be answered by this worker.</summary>
internal sealed class Readiness(Inbox inbox, NpgsqlDataSource database)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly Lock _gate = new();
    private Task<string?> _probe = Task.FromResult<string?>(null);

    public static void MapHealth(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/health/live", () => Results.Text("live")).ExcludeFromDescription();
        routes
            .MapGet("/health/ready", async (Readiness readiness) =>
                await readiness.TroubleAsync() is { } trouble
                    ? Results.Text(trouble, statusCode: StatusCodes.Status503ServiceUnavailable)
                    : Results.Text("ready")
            )
            .ExcludeFromDescription();
    }

    /// <summary>The route needs no key, so callers share one probe and cannot crowd the planning lock.</summary>
    public Task<string?> TroubleAsync()
    {
        if (inbox.Trouble is not null)
        {
            return Task.FromResult<string?>("not consuming from RabbitMQ");
        }

        lock (_gate)
        {
            if (_probe.IsCompleted)
            {
                _probe = ProbeAsync();
            }

            return _probe;
        }
    }

    private async Task<string?> ProbeAsync()
    {
        try
        {
            using var timeout = new CancellationTokenSource(Patience);
            await TakeEmptyTurnAsync(timeout.Token).WaitAsync(Patience);
            return null;
        }
        catch (Exception error) when (error is NpgsqlException or OperationCanceledException or TimeoutException)
        {
            return "PostgreSQL cannot take a plan";
        }
    }

    /// <summary>
    /// It changes nothing, but waits for the planning lock, and fails on a database that is read-only.
    /// </summary>
    private Task<int> TakeEmptyTurnAsync(CancellationToken cancellation) =>
        database.RunAsync(
            "SELECT pg_advisory_xact_lock(@key); DELETE FROM outbox WHERE false",
            new { key = (long)AdvisoryLock.Planning },
            cancellation
        );
}
