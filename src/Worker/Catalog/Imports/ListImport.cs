using Dapper;
using HydrantDispatch.Worker.Catalog.Networks.Import;
using HydrantDispatch.Worker.Catalog.Outages;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Imports;

/// <summary>
/// Locates a list, taps it and stores it, all or nothing. A dry run does the same and then undoes it.
/// </summary>
internal sealed record ListImport
{
    private const int RowsWorthProgress = 10_000;
    private const int MostDistances = 10_000;

    public string? Network { get; init; }

    /// <summary>The stored list to replace. By default the one with the same sources, else the file's name.</summary>
    public string? List { get; init; }

    public Crs? Crs { get; init; }

    /// <summary>What the list is to remember.</summary>
    public ListFlags Flags { get; init; } = ListFlags.None;

    /// <summary>Whether stored ids give way to those that the file now leads to.</summary>
    public bool NewIds { get; init; }

    public bool DryRun { get; init; }

    public bool Force { get; init; }

    /// <summary>Two towns' files may both be called hydrants.csv.</summary>
    public static string NameAfterFile(string path, string? network) =>
        (network is null ? "" : $"{network}/") + Path.GetFileNameWithoutExtension(path);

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
                    ? $"{list.Path}: no row is a source with a usable position ({example})"
                    : $"{list.Path}: there are no rows under the header. "
                        + "To empty a stored list, add --list NAME --force"
            );
        }

        var report = new ListReport(list, DryRun);
        return database is null ? report : await StoreAsync(database, report, fit, progress, cancellation);
    }

    private async Task<ListReport> StoreAsync(
        NpgsqlDataSource database,
        ListReport report,
        Fit? fit,
        Progress progress,
        CancellationToken cancellation
    )
    {
        var list = report.List;
        await CatalogUpgrade.RunAsync(database, cancellation);
        await using var catalog = await CatalogChange.BeginAsync(database, cancellation);
        var connection = catalog.Connection;
        var stored = await SourceStore.LoadAsync(connection, cancellation);
        var name = NameFor(list, stored);
        var remembered = await RememberedLists.LoadAsync(connection, cancellation);
        var kept = remembered.ContainsKey(name) ? KeptIds.Usual : KeptIds.OfEarlierRelease;
        var change = ListChange.Of(name, Network, list.Sources, stored, kept: NewIds ? KeptIds.None : kept);
        var succession = new SourceSuccession(stored, change);
        var objections = await ObjectionsAsync(connection, list, fit, change, succession, cancellation);
        if (objections.Count > 0 && !DryRun)
        {
            throw new UserException($"{list.Path}: nothing was stored: {objections[0]}");
        }

        progress.Step("tapping and storing");
        var map = LinkMap.InDegrees(await DrawnLink.LoadAsync(connection, Network, cancellation));
        var finder = await Taps.FinderAsync(connection, map, list.Sources, cancellation);
        var taps = list.Sources.Select(source => finder.Find(source, Network)).ToList();
        var networks = await SourceStore.ApplyAsync(connection, change, taps, cancellation);
        await RememberedLists.SaveAsync(connection, change, [.. Flags.Arguments], cancellation);

        progress.Step("checking the taps");
        var mostMeasured = fit is { IsFar: true } ? 0 : MostDistances;
        var doubtful = fit is null
            ? null
            : await TapDoubts.OfPlacesAsync(connection, change.List, mostMeasured, cancellation);
        var overlaps = await ListOverlaps.FindAsync(connection, change.List, stored, cancellation);

        var carryOver = DryRun
            ? await CarryOver.PlanAsync(connection, succession, null, cancellation)
            : await CarryOver.RunAsync(catalog, succession, null, list.Path, Force, cancellation);
        if (!DryRun)
        {
            await catalog.CommitAsync(networks, cancellation);
        }
        else if (carryOver.Objection is not null && !Force)
        {
            objections.Add(carryOver.Objection);
        }

        progress.Step("done");
        var dropped = new ListFlags(remembered.GetValueOrDefault(name) ?? []).Besides(Flags);
        string[] forgotten = dropped.Arguments.Count > 0 ? [$"list '{name}' no longer remembers {dropped}"] : [];
        return report with
        {
            Change = change,
            Objections = objections,
            Taps = doubtful,
            Carried = carryOver.Carried,
            Remarks = [.. forgotten, .. overlaps, .. TapDoubts.OfSizes(list.Sources.Zip(taps)), .. carryOver.Warnings],
        };
    }

    private string NameFor(SourceList list, IReadOnlyList<StoredSource> stored)
    {
        var fromFile = NameAfterFile(list.Path, Network);
        var name = List ?? stored.FirstOrDefault(source => source.List == fromFile)?.List;
        name ??= ListChange.EarlierEdition(list.Sources, stored) ?? fromFile;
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
        SourceSuccession succession,
        CancellationToken cancellation
    )
    {
        var objections = new List<string>();
        var positions = list.Sources.Select(source => source.Position).ToList();
        if (fit is { IsFar: true })
        {
            objections.Add(
                $"THE LIST AND THE NETWORK LIE FAR APART. The list is around {positions.Middle().Describe()}, "
                    + $"{fit.DistanceM / 1000:N0} km from network '{fit.Nearest}'. "
                    + "One of the two has the wrong coordinate system: check --crs. If the list belongs to a "
                    + "network still to come, name that with --network; if it has none, add --force"
            );
        }

        var isNetworkUnknown = fit is null && Network is not null;
        var other = isNetworkUnknown ? await Whereabouts.FitAsync(connection, positions, null, cancellation) : null;
        if (other is { OnPipes: > 0 })
        {
            var known = await connection.QueryAsync<string>("SELECT name FROM network ORDER BY name");
            objections.Add(
                $"there is no network '{Network}' among {Words.Some(known.Select(Words.Quote))}, and the list "
                    + $"lies on '{other.Nearest}'. Correct --network, or add --force if it is still to come"
            );
        }

        // A source that is only numbered anew is not lost.
        bool IsLost(string id) => succession.SuccessorsOf(id).Count == 0;
        var (removed, displaced) = (change.Removed.Count(IsLost), change.Displaced.Count(IsLost));
        if (ImportOptions.IsLargeLoss(removed + displaced, change.Held))
        {
            objections.Add(
                $"of the {Words.Count(change.Held, "source")} in list '{change.List}', this file would "
                    + $"remove {removed:N0} and move {displaced:N0} far away. "
                    + "If it is a list of its own, name it with --list NAME; "
                    + "if it does replace that one, add --force"
            );
        }

        return Force ? [] : objections;
    }
}
