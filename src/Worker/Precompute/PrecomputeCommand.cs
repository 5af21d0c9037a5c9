using System.CommandLine;
using System.Diagnostics;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

internal static class PrecomputeCommand
{
    private const int MostProgressNotes = 20;

    private const string SelectProgress = """
        SELECT run.finished_at IS NOT NULL AS finished, replaced_by,
          count(*) AS pieces, count(sent_at) AS sent, count(*) FILTER (WHERE done) AS done,
          count(*) FILTER (WHERE kept) AS kept
        FROM nightly_run run
          JOIN district_result result ON run_id = run.id
          JOIN nightly_piece ON result_id = result.id
        WHERE run.id = @runId GROUP BY run.id
        """;

    private const string SelectOutcomes = """
        SELECT district, summary::text, (SELECT min(failure) FROM nightly_piece WHERE result_id = result.id) AS failure
        FROM district_result result WHERE run_id = @runId ORDER BY district
        """;

    private static readonly TimeSpan LongestUnclaimed = TimeSpan.FromSeconds(60);

    private static readonly Figure Article3Failures = new(">Article 3 fail", night => $"{night.Article3Fail}");

    private static readonly Figure[] Figures =
    [
        new(">hydrants", night => $"{night.Hydrants}"),
        Article3Failures,
        new(">failing pairs", night => $"{night.FailingPairs}"),
        new(">cells", night => $"{night.Cells}"),
        new(">nearest fail", night => $"{night.CellsNearestFail}"),
        new(">short", night => $"{night.CellsShort}"),
        new(">uncovered", night => $"{night.CellsUncovered}"),
        new(">mains out of range", night =>
            $"{night.MainsLowPressure + night.MainsHighPressure + night.MainsHighVelocity}"
        ),
        new(">fire flow met", night => $"{night.FireFlowShare:0%}"),
        new(">worse", night => $"{night.Worse.Count}"),
    ];

    public static Command Create()
    {
        var district = new Option<string>("--district") { Description = "Only this district.", HelpName = "NAME" };
        var wait = new Option<bool>("--wait")
        {
            Description = "Show progress until the run is finished, and then its results.",
        };
        var force = new Option<bool>("--force") { Description = "Also redo what cannot have changed." };
        var command = new Command("precompute", "Starts the nightly run now, on the running workers.")
        {
            district,
            wait,
            force,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var settings = Settings.Load(parsed);
                var options = NightlyOptions.Read(settings);
                await using var database = await Postgres.OpenAsync(settings, cancellation);
                var runId = await StartAsync(database, parsed.GetValue(district), parsed.GetValue(force), cancellation);
                Output.Line($"Started run {runId}.");
                if (parsed.GetValue(wait))
                {
                    var finishedId = await WaitAsync(database, runId, cancellation);
                    await ReportAsync(database, finishedId, options, cancellation);
                }
            }
        );
        return command;
    }

    private static async Task<long> StartAsync(
        NpgsqlDataSource database,
        string? district,
        bool forced,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        var runId = await NightlyRun.StartAsync(connection, district, forced, cancellation)
            ?? throw new UserException("there is nothing to rate: import a network first");
        await transaction.CommitAsync(cancellation);
        return runId;
    }

    /// <returns>The run that finished, which is another where an import made this one start again.</returns>
    private static async Task<long> WaitAsync(NpgsqlDataSource database, long runId, CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        var stageShown = -1L;
        while (true)
        {
            var run = (await database.FindAsync<RunProgress>(SelectProgress, new { runId }, cancellation))!;
            var stage = run.Done * MostProgressNotes / run.Pieces;
            if (stage != stageShown)
            {
                stageShown = stage;
                Output.Note($"{run.Done} of {run.Pieces} pieces done after {waited.Elapsed.TotalSeconds:0} s");
            }

            if (run.ReplacedBy is { } successor)
            {
                Output.Note($"An import came in between, so the run starts again as run {successor}.");
                return await WaitAsync(database, successor, cancellation);
            }

            if (run.Finished)
            {
                NoteKept(run);
                return runId;
            }

            if (run.Sent == 0 && waited.Elapsed > LongestUnclaimed)
            {
                throw new UserException(
                    $"no worker has taken up run {runId}; it will go on when 'hydrant-dispatch serve' is running"
                );
            }

            await Task.Delay(250, cancellation);
        }
    }

    private static void NoteKept(RunProgress run)
    {
        if (run.Kept > 0)
        {
            Output.Note($"{run.Kept} of {run.Pieces} pieces cannot have changed and were kept; --force redoes them.");
        }
    }

    private static async Task ReportAsync(
        NpgsqlDataSource database,
        long runId,
        NightlyOptions options,
        CancellationToken cancellation
    )
    {
        var outcomes = await database.ListAsync<Outcome>(SelectOutcomes, new { runId }, cancellation);
        var rated = outcomes.Where(outcome => outcome.Summary is not null);
        var figures = Array.FindAll(Figures, figure => options.Article3 || figure != Article3Failures);
        var rows = rated.Select(outcome => Cells(outcome, figures, options));
        Output.Table(["district", .. figures.Select(figure => figure.Heading)], rows);

        var districts = rated.Select(outcome => outcome.District).ToHashSet();
        var buildings = await BuildingRating.ListAsync(database, null, cancellation);
        ListAtRisk(
            buildings.FindAll(one => one.Risk is "in-fire" or "without-fire" && districts.Contains(one.District!))
        );

        var errors = outcomes.Where(outcome => outcome.Summary is null).Select(WhyNotRated).ToList();
        if (errors.Count > 0)
        {
            throw new UserException(string.Join("\nerror: ", errors));
        }
    }

    private static void ListAtRisk(List<BuildingRating> buildings)
    {
        static string[] Row(BuildingRating building) =>
            [
                building.Name ?? building.BuildingId,
                building.District!,
                $"{building.RequiredHeadM:0.0}",
                $"{building.StaticPressureM:0.0}",
                $"{building.FirePressureM:0.0}",
            ];

        if (buildings.Count > 0)
        {
            string[] headings = ["building at risk", "district", ">needs m", ">with no fire m", ">in a fire m"];
            Output.Table(headings, buildings.Select(Row));
        }
    }

    private static string[] Cells(Outcome outcome, Figure[] figures, NightlyOptions options)
    {
        var night = DistrictSummary.Parse(outcome.Summary!).ShownWith(options);
        return [outcome.District, .. figures.Select(figure => figure.Cell(night))];
    }

    private static string WhyNotRated(Outcome outcome) =>
        $"district '{outcome.District}' was not rated: {outcome.Failure ?? "it has been removed"}";

    private sealed record Figure(string Heading, Func<DistrictSummary, string> Cell);

    private sealed record RunProgress(bool Finished, long? ReplacedBy, long Pieces, long Sent, long Done, long Kept);

    private sealed record Outcome(string District, string? Summary, string? Failure);
}
