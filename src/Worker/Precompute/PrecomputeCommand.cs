using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

internal static class PrecomputeCommand
{
    private static readonly TimeSpan LongestUnclaimed = TimeSpan.FromSeconds(60);

    public static Command Create()
    {
        var district = new Option<string>("--district") { Description = "Only this district.", HelpName = "NAME" };
        var wait = new Option<bool>("--wait")
        {
            Description = "Show progress until the run is finished, and then its results.",
        };
        var command = new Command("precompute", "Starts the nightly run now, on the running workers.")
        {
            district,
            wait,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var database = await Postgres.OpenAsync(Settings.Load(parsed), cancellation);
                await using var connection = await database.OpenConnectionAsync(cancellation);
                await using var transaction = await connection.BeginTransactionAsync(cancellation);
                var runId = await NightlyRun.StartAsync(connection, parsed.GetValue(district), cancellation)
                    ?? throw new UserException("there is nothing to rate: import a network first");
                await transaction.CommitAsync(cancellation);

                Output.Line($"Started run {runId}.");
                if (parsed.GetValue(wait))
                {
                    await ReportAsync(database, await WaitAsync(database, runId, cancellation), cancellation);
                }
            }
        );
        return command;
    }

    /// <returns>The run that finished, which is another where an import made this one start again.</returns>
    private static async Task<long> WaitAsync(NpgsqlDataSource database, long runId, CancellationToken cancellation)
    {
        var (waited, shown) = (Stopwatch.StartNew(), -1L);
        while (true)
        {
            var run = (
                await database.FindAsync<Standing>(
                    """
                    SELECT run.finished_at IS NOT NULL AS finished, replaced_by, count(*) AS pieces, count(sent_at) AS sent, count(*) FILTER (WHERE done) AS done
                    FROM nightly_run run JOIN district_result result ON run_id = run.id JOIN nightly_piece ON result_id = result.id WHERE run.id = @runId GROUP BY run.id
                    """,
                    new { runId },
                    cancellation
                )
            )!;
            if (run.Done * 20 / run.Pieces != shown)
            {
                shown = run.Done * 20 / run.Pieces;
                Output.Note($"{run.Done} of {run.Pieces} pieces done after {waited.Elapsed.TotalSeconds:0} s");
            }

            switch (run)
            {
                case { ReplacedBy: { } successor }:
                    Output.Note($"An import came in between, so the run starts again as run {successor}.");
                    return await WaitAsync(database, successor, cancellation);
                case { Finished: true }:
                    return runId;
                case { Sent: 0 } when waited.Elapsed > LongestUnclaimed:
                    throw new UserException(
                        $"no worker has taken up run {runId}; it will go on when 'hydrant-dispatch serve' is running"
                    );
                default:
                    await Task.Delay(250, cancellation);
                    break;
            }
        }
    }

    private static async Task ReportAsync(NpgsqlDataSource database, long runId, CancellationToken cancellation)
    {
        var results = await database.ListAsync<Outcome>(
            """
            SELECT district, summary::text, (SELECT min(failure) FROM nightly_piece WHERE result_id = result.id) AS failure
            FROM district_result result WHERE run_id = @runId ORDER BY district
            """,
            new { runId },
            cancellation
        );
        Output.Table(
            [
                "district",
                ">hydrants",
                ">fail Art. 3",
                ">bad pairs",
                ">cells",
                ">nearest fail",
                ">short",
                ">no source",
                ">mains out of range",
                ">gets fire flow",
                ">worse",
            ],
            from result in results
            where result.Summary is not null
            let night = JsonSerializer.Deserialize<DistrictSummary>(result.Summary!, MessageJson.Options)!
            select new[]
            {
                result.District,
                $"{night.Hydrants}",
                $"{night.Article3Fail}",
                $"{night.FailingPairs}",
                $"{night.Cells}",
                $"{night.CellsNearestFail}",
                $"{night.CellsShort}",
                $"{night.CellsUncovered}",
                $"{night.MainsLowPressure + night.MainsHighPressure + night.MainsHighVelocity}",
                $"{night.FireFlowShare:0%}",
                $"{night.Worse.Count}",
            }
        );

        if (results.FindAll(result => result.Summary is null) is [_, ..] failed)
        {
            throw new UserException(
                string.Join(
                    "\nerror: ",
                    failed.Select(result =>
                        $"district '{result.District}' was not rated: {result.Failure ?? "it has been removed"}"
                    )
                )
            );
        }
    }

    private sealed record Standing(bool Finished, long? ReplacedBy, long Pieces, long Sent, long Done);

    private sealed record Outcome(string District, string? Summary, string? Failure);
}
