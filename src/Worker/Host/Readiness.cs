using System.Diagnostics;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Messaging;

namespace HydrantDispatch.Worker.Host;

/// <summary>Red whenever a fire would not be answered by this worker.</summary>
internal sealed class Readiness(IConfiguration settings, DatabaseWatch database, BrokerWatch broker, Inbox inbox)
{
    private static readonly TimeSpan SurveyLife = TimeSpan.FromSeconds(2);

    private readonly Lock _gate = new();
    private readonly Stopwatch _sinceSurvey = new();
    private Task<string>? _survey;

    public bool IsReady => database is { IsUsable: true, Obstacle: null } && inbox.IsConsuming && HasBroker;

    /// <summary>Whether fires could arrive and plans leave, as far as the broker is concerned.</summary>
    public bool HasBroker => broker.Trouble is null && inbox.Trouble is null;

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

    /// <summary>A line for each server that is at fault; null while the worker is ready.</summary>
    private async Task<string?> TroubleAsync()
    {
        if (IsReady)
        {
            return null;
        }

        string?[] servers = [await DatabaseTroubleAsync(), broker.Trouble];
        var faults = string.Join('\n', servers.OfType<string>());
        return faults is "" ? inbox.Trouble ?? "not yet consuming" : faults;
    }

    private async Task<string?> DatabaseTroubleAsync() =>
        database switch
        {
            { Failure: not null } => $"PostgreSQL cannot take a plan: {await SurveyAsync()}",
            { Obstacle: { } pid } => $"PostgreSQL cannot take a plan: its process {pid} keeps the planning lock",
            _ => null,
        };

    /// <summary>The route needs no key, so callers share one survey and cannot crowd the database.</summary>
    private Task<string> SurveyAsync()
    {
        lock (_gate)
        {
            if (_survey is null || _sinceSurvey.Elapsed > SurveyLife)
            {
                _survey = DatabaseHosts.DescribeAsync(Postgres.ConnectionSettings(settings));
                _sinceSurvey.Restart();
            }

            return _survey;
        }
    }
}
