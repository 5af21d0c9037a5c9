using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>A source in the database.</summary>
/// <param name="Listed">As its list last gave it, in degrees, under the list's own id.</param>
internal sealed record StoredSource(string Id, string List, ListedSource Listed);

/// <summary>
/// How a file changes the stored sources. It replaces one list and never touches another, and a source
/// that it already held keeps its id, since statuses and open plans refer to that.
/// </summary>
/// <param name="Network">The only one that its hydrants may tap.</param>
/// <param name="Sources">Each row under the id that it is stored by, with what it replaces.</param>
internal sealed record ListChange(
    string List,
    string? Network,
    IReadOnlyList<(string Id, ListedSource Now, ListedSource? Before)> Sources,
    IReadOnlyList<string> Removed
)
{
    public const string PlacedPrefix = "placed:";

    /// <summary>A row within this distance of a source with the same id is that source, surveyed again.</summary>
    public const double SamePlaceM = 100;

    /// <summary>The same for a row whose id was made from its position, and so has changed with it.</summary>
    public const double NudgeM = 10;

    public IEnumerable<string> Added => Sources.Where(source => source.Before is null).Select(source => source.Id);

    public IEnumerable<string> Changed =>
        Sources
            .Where(source =>
                source.Before is { } before
                && before != source.Now with { Line = 0, Id = before.Id, IdIsMadeUp = false, IdIsGuessed = false }
            )
            .Select(source => source.Id);

    /// <summary>Those whose id now stands somewhere else, as when another town's file has the same name.</summary>
    public IEnumerable<string> Displaced =>
        Sources
            .Where(source => source.Before?.Position.MetresTo(source.Now.Position) > SamePlaceM)
            .Select(source => source.Id);

    public int Held => Removed.Count + Sources.Count(source => source.Before is not null);

    public static ListChange OfPlaced(
        string network,
        IReadOnlyList<ListedSource> hydrants,
        IReadOnlyList<StoredSource> stored
    ) => Of(PlacedPrefix + network, network, hydrants, stored, prefix: network);

    /// <summary>The stored list of which these rows are a new edition, whatever their file is called now.</summary>
    public static string? EarlierEdition(IReadOnlyList<ListedSource> rows, IReadOnlyList<StoredSource> stored)
    {
        var byId = rows.ToDictionary(row => row.Id);
        var byPosition = rows.ToLookup(row => row.Position);
        bool HasItsId(StoredSource source) =>
            byId.TryGetValue(source.Listed.Id, out var row)
            && row.Kind == source.Listed.Kind
            && row.Position.MetresTo(source.Listed.Position) < NudgeM;
        bool IsListedAgain(StoredSource source) =>
            HasItsId(source)
            || byPosition[source.Listed.Position]
                .Any(row => SourceMatcher.MayKeep(source, row, KeptIds.OfEarlierRelease));

        return stored
            .Where(source => !source.List.StartsWith(PlacedPrefix, StringComparison.Ordinal))
            .GroupBy(source => source.List)
            .Select(list => (Name: list.Key, Size: list.Count(), Shared: list.Count(IsListedAgain)))
            .Where(list => list.Shared * 2 > Math.Min(list.Size, rows.Count))
            .OrderByDescending(list => list.Shared)
            .Select(list => list.Name)
            .FirstOrDefault();
    }

    /// <param name="prefix">Goes before ids that another list has; the list's name by default.</param>
    public static ListChange Of(
        string list,
        string? network,
        IReadOnlyList<ListedSource> rows,
        IReadOnlyList<StoredSource> stored,
        string? prefix = null,
        KeptIds kept = KeptIds.Usual
    )
    {
        var left = stored.Where(source => source.List == list).ToDictionary(source => source.Listed.Id);
        var taken = stored.Select(source => source.Id).ToHashSet();
        prefix = $"{prefix ?? list}:";

        // Two towns that both number from 1 are told apart throughout, not only where their numbers overlap.
        var prefixAll =
            left.Count == 0
                ? rows.Any(row => taken.Contains(row.Id))
                : left.Values.All(source =>
                    source.Id.StartsWith(prefix, StringComparison.Ordinal) && source.Id != source.Listed.Id
                );
        var matches = new SourceMatcher(rows, left).Match(kept, prefixAll ? prefix : "");

        string NewId(ListedSource row)
        {
            var id = prefixAll ? prefix + row.Id : row.Id;
            while (!taken.Add(id))
            {
                id = prefix + id;
            }

            return id;
        }

        var sources = rows.Zip(matches, (row, match) => (match?.Id ?? NewId(row), row, match?.Listed));
        return new ListChange(
            list,
            network,
            [.. sources],
            [.. left.Values.Select(source => source.Id).Order(StringComparer.Ordinal)]
        );
    }
}
