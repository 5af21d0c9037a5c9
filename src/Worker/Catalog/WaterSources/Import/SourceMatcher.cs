using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Index.Strtree;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>Which stored ids stay with their sources where the file now leads to others.</summary>
internal enum KeptIds
{
    None,

    /// <summary>All but those that the list itself has changed.</summary>
    Usual,

    /// <summary>Also those that differ because the release that stored them did not find the column of ids.</summary>
    OfEarlierRelease,
}

/// <summary>Finds the stored source that each row of a list is.</summary>
/// <param name="left">The list's stored sources by their listed ids. Each that is matched is taken out.</param>
internal sealed class SourceMatcher(IReadOnlyList<ListedSource> rows, Dictionary<string, StoredSource> left)
{
    /// <summary>Within this, a source of another kind is the same one, read differently.</summary>
    private const double SameSpotM = 0.5;

    private readonly StoredSource?[] _matches = new StoredSource?[rows.Count];

    /// <summary>Whether a row at a source's place is that source, although their listed ids differ.</summary>
    public static bool MayKeep(StoredSource source, ListedSource row, KeptIds kept) =>
        row.IdIsMadeUp
        || source.Id == row.Id
        || StableIds.IsMadeFrom(source.Listed.Id, row.Id)
        || (kept == KeptIds.OfEarlierRelease && (row.IdIsGuessed || StableIds.HasDigest(source.Listed.Id)));

    /// <param name="prefix">What stands before the ids of the whole list.</param>
    public StoredSource?[] Match(KeptIds kept, string prefix)
    {
        if (kept == KeptIds.None)
        {
            var byStoredId = left.Values.ToDictionary(source => source.Id);
            Take(row => byStoredId.GetValueOrDefault(prefix + row.Id));
            return _matches;
        }

        // Numbers from a column that was not read before may be the stored numbers of other sources.
        bool IsOfOtherColumn(ListedSource row) => kept == KeptIds.OfEarlierRelease && row.IdIsGuessed;
        Take(row => IsOfOtherColumn(row) ? null : left.GetValueOrDefault(row.Id));

        var map = new STRtree<StoredSource>();
        foreach (var source in left.Values)
        {
            map.Insert(source.Listed.Position.ToPoint().EnvelopeInternal, source);
        }

        IEnumerable<StoredSource> Near(ListedSource row, double metres) =>
            Around(map, row, metres).Where(source => left.ContainsKey(source.Listed.Id) && MayKeep(source, row, kept));

        Take(row => Near(row, SameSpotM).FirstOrDefault(source => source.Listed.Kind == row.Kind));
        Take(row => Near(row, ListChange.NudgeM).FirstOrDefault(source => source.Listed.Kind == row.Kind));
        Take(row => Near(row, SameSpotM).FirstOrDefault());
        Take(row => left.GetValueOrDefault(row.Id));
        return _matches;
    }

    /// <summary>The nearest first, and at one place the one with the row's own id.</summary>
    private static IEnumerable<StoredSource> Around(STRtree<StoredSource> map, ListedSource row, double metres)
    {
        var box = row.Position.ToPoint().EnvelopeInternal;
        box.ExpandBy(metres / 110_000 / double.CosPi(row.Position.Y / 180), metres / 110_000);
        return map.Query(box)
            .OrderBy(source => (source.Listed.Position.MetresTo(row.Position), source.Listed.Id != row.Id));
    }

    private void Take(Func<ListedSource, StoredSource?> find)
    {
        for (var index = 0; index < rows.Count && left.Count > 0; index++)
        {
            if (_matches[index] is null && find(rows[index]) is { } match)
            {
                _matches[index] = match;
                left.Remove(match.Listed.Id);
            }
        }
    }
}
