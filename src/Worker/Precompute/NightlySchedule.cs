using System.ComponentModel.DataAnnotations;
using Cronos;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>The <c>Nightly</c> settings.</summary>
internal sealed record NightlyOptions
{
    /// <summary>Five cron fields in the planning time zone, or "off".</summary>
    [Required]
    public string Schedule { get; init; } = "0 2 * * *";

    /// <summary>Results kept for each district.</summary>
    [Range(2, 1000)]
    public int KeepResults { get; init; } = 7;

    /// <summary>
    /// Whether people are shown the verdicts of Japan's standard. They are stored either way, so that turning this on
    /// needs no new run.
    /// </summary>
    public bool Article3 { get; init; } = true;

    public static NightlyOptions Read(IConfiguration settings) =>
        Settings.Bind<NightlyOptions>(settings.GetSection("Nightly"));
}

/// <summary>
/// Starts one run for each time on the schedule, however many workers there are, and one for any number that were
/// missed.
/// </summary>
internal sealed class NightlySchedule(NpgsqlDataSource database, NightlyOptions options, TimeZoneInfo zone)
{
    private const string SelectLastDue = "SELECT last_due FROM nightly_schedule";
    private const string ClaimDue = "UPDATE nightly_schedule SET last_due = @due WHERE last_due < @due";

    private const string DeleteOld = """
        WITH aged AS (
          SELECT id, row_number() OVER (PARTITION BY district ORDER BY id DESC) AS age
          FROM district_result WHERE finished_at IS NOT NULL
        ), of_present_districts AS (
          SELECT id FROM district_result WHERE district IN (SELECT district FROM latest_result)
        )
        DELETE FROM district_result WHERE id IN (
          SELECT id FROM aged
          WHERE age > @KeepResults
            OR (id < (SELECT min(id) FROM latest_result) AND id NOT IN (SELECT id FROM of_present_districts))
          UNION ALL
          SELECT result.id FROM district_result result JOIN nightly_run run ON run.id = run_id
          WHERE result.finished_at IS NULL AND run.finished_at < now() - interval '7 days'
          LIMIT 20);

        DELETE FROM nightly_run run
        WHERE finished_at < now() - interval '7 days' AND NOT EXISTS (SELECT FROM district_result WHERE run_id = run.id)
        """;

    private readonly CronExpression? _cron = Parse(options.Schedule);

    public async Task StartIfDueAsync(DateTimeOffset now, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        var last = await connection.FindAsync<DateTimeOffset>(SelectLastDue, null, cancellation);
        if (LatestDue(last, now) is not { } due)
        {
            return;
        }

        // Of several workers, only one changes the row.
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        var claimed = await connection.RunAsync(ClaimDue, new { due }, cancellation);
        if (claimed > 0)
        {
            await NightlyRun.StartAsync(connection, null, forced: false, cancellation);
            await transaction.CommitAsync(cancellation);
        }
    }

    /// <summary>
    /// Deletes all but each district's newest results, what finished runs left unfinished, and old runs with nothing
    /// left.
    /// </summary>
    public Task PruneAsync(CancellationToken cancellation) =>
        database.RunAsync(DeleteOld, new { options.KeepResults }, cancellation);

    private static CronExpression? Parse(string schedule)
    {
        if (schedule.Equals("off", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        if (!CronExpression.TryParse(schedule, out var cron))
        {
            throw new UserException(
                $"the setting Nightly:Schedule, '{schedule}', is neither 'off' nor five cron fields such as '0 2 * * *'"
            );
        }

        return cron;
    }

    private DateTimeOffset? LatestDue(DateTimeOffset last, DateTimeOffset now)
    {
        if (_cron is null || last >= now)
        {
            return null;
        }

        var times = _cron.GetOccurrences(last, now, zone, fromInclusive: false, toInclusive: true).ToList();
        return times.Count > 0 ? times[^1] : null;
    }
}
