using System.Text.Unicode;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Imports;

/// <summary>Imports a file with the flags that the user gives, and those that its list remembers.</summary>
/// <param name="Import">All that is not among the flags.</param>
internal sealed record ListRequest(string Path, ListFlags Given, ListImport Import)
{
    /// <summary>Whether the given flags are all that the list is to have.</summary>
    public bool Forget { get; init; }

    /// <summary>A pipe can be read only once.</summary>
    private bool CanBeReread
    {
        get
        {
            var target = File.Exists(Path) ? File.ResolveLinkTarget(Path, returnFinalTarget: true) : null;
            return new FileInfo(target?.FullName ?? Path) is { Exists: true, Length: > 0 };
        }
    }

    public async Task<ListReport> RunAsync(NpgsqlDataSource? database, CancellationToken cancellation)
    {
        var (list, remembered) = database is null ? (null, ListFlags.None) : await RecallAsync(database, cancellation);
        var recalled = Forget ? ListFlags.None : Applicable(remembered);
        var (import, options) = With(recalled);
        var source = $"list '{list}' remembers {recalled}; --forget drops that";
        try
        {
            var read = SourceList.Read(Path, options);
            var noted = read with { Notes = recalled.Arguments.Count > 0 ? [source, .. read.Notes] : read.Notes };
            var ofList = import with { List = list ?? import.List };
            return await ofList.RunAsync(database, noted, cancellation);
        }
        catch (UserException error) when (recalled.Arguments.Count > 0)
        {
            throw new UserException($"{error.Message} ({source})", error);
        }
    }

    private (ListImport Import, ListOptions Options) With(ListFlags recalled)
    {
        var flags = new ListFlags([.. recalled.Arguments, .. Given.Arguments]);
        var options = flags.ToOptions() with { RememberedColumns = [.. recalled.ToOptions().Columns.Keys] };
        return (Import with { Network = flags.Network, Crs = options.Crs, Flags = flags }, options);
    }

    /// <summary>Last year's code page would garble a file that has come as UTF-8, and without an error.</summary>
    private ListFlags Applicable(ListFlags remembered)
    {
        var recalled = remembered.Besides(Given);
        var isUtf8 =
            recalled.ToOptions().Encoding is not null
            && CanBeReread
            && Utf8.IsValid(TextFile.ReadBytes(Path, Limits.MostBytes));
        return isUtf8 ? recalled.WithoutEncoding() : recalled;
    }

    /// <summary>
    /// The list that the file replaces, as far as its flags go. A file under a new name may be unreadable without them,
    /// so it is tried with each list's.
    /// </summary>
    private async Task<(string? List, ListFlags Flags)> RecallAsync(
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        var remembered = await RememberedLists.LoadAsync(connection, cancellation);
        var name = Import.List ?? ListImport.NameAfterFile(Path, Given.Network);
        if (remembered.TryGetValue(name, out var flags))
        {
            return (name, new ListFlags(flags));
        }

        var lists = remembered.ToDictionary(list => list.Key, list => new ListFlags(list.Value));
        var untried = lists.Where(list => list.Value.Besides(Given).Arguments.Count > 0).ToList();
        if (Import.List is not null || Forget || untried.Count == 0 || !CanBeReread)
        {
            return (null, ListFlags.None);
        }

        var stored = await SourceStore.LoadAsync(connection, cancellation);
        var isNameTaken = stored.Any(source => source.List == name);
        if (isNameTaken)
        {
            return (name, ListFlags.None);
        }

        var fitting = new List<string>();
        foreach (var (list, itsFlags) in untried)
        {
            var rows = await TryReadAsync(database, Applicable(itsFlags), cancellation);
            if (ListChange.EarlierEdition(rows, stored) == list)
            {
                fitting.Add(list);
            }
        }

        return fitting switch
        {
            [] => (null, ListFlags.None),
            [var only] => (only, lists[only]),
            _ => throw new UserException(
                $"{Path}: this file could replace any of the lists {Words.Some(fitting.Select(Words.Quote))}, "
                    + "each with the flags that it remembers. Name one with --list"
            ),
        };
    }

    /// <summary>Empty where the flags are plainly for another file.</summary>
    private async Task<IReadOnlyList<ListedSource>> TryReadAsync(
        NpgsqlDataSource database,
        ListFlags recalled,
        CancellationToken cancellation
    )
    {
        var (import, options) = With(recalled);
        try
        {
            var locator = new ListLocator(database, import.Network);
            var (list, _) = await locator.LocateAsync(SourceList.Read(Path, options), import.Crs, cancellation);
            return list.Sources;
        }
        catch (UserException)
        {
            return [];
        }
    }
}
