using Dapper;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Imports;

/// <summary>Locates a list, taps it and stores it, all or nothing. A dry run does the same and then undoes it.</summary>
internal sealed record ListImport
{
    private const int RowsWorthProgress = 10_000;
    private const int MostDistances = 10_000;

    public string? Network { get; init; }

    /// <summary>The stored list to replace. By default the one that holds the same sources, else one named after the file.</summary>
    public string? List { get; init; }

    public Crs? Crs { get; init; }

    public bool DryRun { get; init; }

    public bool Force { get; init; }

    /// <param name="database">Null only in a dry run, which then compares with nothing.</param>
    public async Task<ListReport> RunAsync(NpgsqlDataSource? database, SourceList read, CancellationToken cancellation)
    {
        var progress = new Progress(read.Sources.Count >= RowsWorthProgress);
        progress.Step($"locating {read.Sources.Count:N0} sources");
        var (list, fit) = await new ListLocator(database, Network).LocateAsync(read, Crs, cancellation);
        if (list.Sources.Count == 0 && !(Force && list.Problems.Count == 0))
        {
            throw new UserException(
                list.Problems.MaxBy(problem => problem.Line) is { } example
                    ? $"{list.Path}: no row has a usable position ({example})"
                    : $"{list.Path}: there are no rows under the header. To empty a stored list, add --list NAME --force"
            );
        }

        var report = new ListReport(list, DryRun);
        if (database is null)
        {
            return report;
        }

        await using var catalog = await CatalogChange.BeginAsync(database, cancellation);
        var stored = await SourceStore.LoadAsync(catalog.Connection, cancellation);
        var change = ListChange.Of(NameFor(list, stored), Network, list.Sources, stored);
        var objections = await ObjectionsAsync(catalog.Connection, list, fit, change, cancellation);
        if (objections is [var objection, ..] && !DryRun)
        {
            throw new UserException($"{list.Path}: nothing was stored: {objection}");
        }

        progress.Step("tapping and storing");
        var networks = await SourceStore.ApplyAsync(catalog.Connection, change, cancellation);
        progress.Step("checking the taps");
        report = report with
        {
            Change = change,
            Objections = objections,
            Taps = fit is null
                ? null
                : await Taps.DoubtfulAsync(
                    catalog.Connection,
                    change.List,
                    fit.IsFar ? 0 : MostDistances,
                    cancellation
                ),
            Remarks = await ListOverlaps.FindAsync(catalog.Connection, change.List, stored, cancellation),
        };
        if (!DryRun)
        {
            await catalog.CommitAsync(networks, cancellation);
        }

        progress.Step("done");
        return report;
    }

    private string NameFor(SourceList list, IReadOnlyList<StoredSource> stored)
    {
        // Two towns' files may both be called hydrants.csv.
        var fromFile = (Network is null ? "" : $"{Network}/") + Path.GetFileNameWithoutExtension(list.Path);
        var name = List
            ?? (
                stored.Any(source => source.List == fromFile)
                    ? fromFile
                    : ListChange.EarlierEdition(list.Sources, stored) ?? fromFile
            );
        return name.StartsWith(ListChange.PlacedPrefix, StringComparison.Ordinal)
            ? throw new UserException(
                $"a list's name cannot start with '{ListChange.PlacedPrefix}'; give another with --list"
            )
            : name;
    }

    /// <summary>The reasons to refuse, which --force overrules.</summary>
    private async Task<List<string>> ObjectionsAsync(
        NpgsqlConnection connection,
        SourceList list,
        Fit? fit,
        ListChange change,
        CancellationToken cancellation
    )
    {
        var objections = new List<string>();
        var positions = list.Sources.Select(source => source.Position).ToList();
        if (fit is { IsFar: true })
        {
            objections.Add(
                $"THE LIST AND THE NETWORK LIE FAR APART. The list is around {positions.Middle().Describe()}, {fit.DistanceM / 1000:N0} km from network '{fit.Nearest}'. "
                    + "One of the two has the wrong coordinate system: check --crs. If the list belongs to a network still to come, name that with --network; if it has none, add --force"
            );
        }

        if (
            fit is null
            && Network is not null
            && await Whereabouts.FitAsync(connection, positions, null, cancellation) is { OnPipes: > 0 } other
        )
        {
            var known = await connection.QueryAsync<string>("SELECT name FROM network ORDER BY name");
            objections.Add(
                $"there is no network '{Network}' among {Words.Some(known.Select(Words.Quote))}, and the list lies on '{other.Nearest}'. Correct --network, or add --force if it is still to come"
            );
        }

        if (change.IsLargeLoss)
        {
            objections.Add(
                $"of the {Words.Count(change.Held, "source")} in list '{change.List}', this file would remove {change.Removed.Count:N0} and move {change.Displaced:N0} far away. "
                    + "If it is a list of its own, name it with --list NAME; if it does replace that one, add --force"
            );
        }

        return Force ? [] : objections;
    }
}
