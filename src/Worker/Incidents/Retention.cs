using System.ComponentModel.DataAnnotations;
using HydrantDispatch.Worker.Platform;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>The <c>Retention</c> settings.</summary>
internal sealed record RetentionOptions
{
    /// <summary>How long an incident is kept after its release; null for ever.</summary>
    [Range(1, 36_500)]
    public int? IncidentDays { get; init; }
}

/// <summary>
/// Erases old incidents, all but the id and the message that released each. Were those gone too, a late repeat
/// of a report would hold hydrants for a fire long out, under a version that dispatch would ignore.
/// </summary>
internal static class Retention
{
    private const int Batch = 500;

    private const string PruneBatch = """
        WITH erased AS (
          UPDATE incident SET pruned_version = version,
            report = NULL, location = NULL, district = NULL, truck_ids = '{}', source_ids = '{}'
          WHERE id IN (
            SELECT id FROM incident
            WHERE NOT pruned AND status = 'released'
              AND reported_at < now() - make_interval(days => @days)
              AND last_word_at < now() - make_interval(days => @days)
            LIMIT @Batch FOR UPDATE SKIP LOCKED)
          RETURNING id, version
        ), words AS (
          DELETE FROM crew_report USING erased WHERE incident_id = erased.id
        ), actions AS (
          DELETE FROM incident_action USING erased WHERE incident_id = erased.id
        ), notices AS (
          DELETE FROM notice USING erased WHERE incident_id = erased.id
        ), earlier AS (
          DELETE FROM plan USING erased WHERE incident_id = id AND plan.version < erased.version
        )
        UPDATE plan SET report = NULL, policy = '{}'
        FROM erased WHERE incident_id = id AND plan.version = erased.version
        """;

    private const string PruneRejected = """
        DELETE FROM rejected_report WHERE rejected_at < now() - make_interval(days => @days)
        """;

    public static IServiceCollection AddRetention(this IServiceCollection services, IConfiguration settings)
    {
        var options = Settings.Bind<RetentionOptions>(settings.GetSection("Retention"));
        if (options.IncidentDays is not { } days)
        {
            return services;
        }

        return services.AddSingleton(provider => new RecurringJob(
            "pruning incidents",
            cancellation => PruneAsync(provider.GetRequiredService<NpgsqlDataSource>(), days, cancellation),
            RecurringJob.Every(TimeSpan.FromMinutes(10))
        ));
    }

    private static async Task PruneAsync(NpgsqlDataSource database, int days, CancellationToken cancellation)
    {
        await database.RunAsync(PruneRejected, new { days }, cancellation);
        while (true)
        {
            var pruned = await database.RunAsync(PruneBatch, new { days, Batch }, cancellation);
            if (pruned != Batch)
            {
                return;
            }

            // Years of records may go at the first run, and live fires need the disk too.
            await Task.Delay(TimeSpan.FromMilliseconds(100), cancellation);
        }
    }
}
