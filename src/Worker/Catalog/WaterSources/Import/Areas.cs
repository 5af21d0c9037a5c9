using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>A way to divide a list, such as by brigade.</summary>
/// <param name="IsLikely">Its name says that it divides the ground.</param>
/// <param name="Values">One for each source.</param>
internal sealed record Area(string Name, int[] Cells, bool IsLikely, IReadOnlyList<string> Values);

/// <summary>
/// Where each brigade or district counts from 1, puts its name before the number, so that it can be said.
/// </summary>
internal static class Areas
{
    private const int LongestName = 24;

    /// <summary>The columns that are named like areas, then pairs of them, then any other spare one.</summary>
    public static IEnumerable<Area> Of(Columns columns, IEnumerable<int> spare)
    {
        bool CanBeSaid(string value) => value.Length <= LongestName && !value.AsSpan().ContainsAny(":/.,");
        Area AreaOf(int column, bool isLikely)
        {
            var values = columns.Table.Rows.Select(IdColumn.Reader(columns.Table, column));
            var innermost = values.Select(value => value.Split(Table.FolderSeparator)[^1]);
            return new Area(columns.NameOf(column), [column], isLikely, [.. innermost]);
        }

        var likely = columns.Filled(Field.Area).Select(column => AreaOf(column, isLikely: true)).ToList();
        if (columns.IsNamed(Field.Area))
        {
            return likely;
        }

        likely.RemoveAll(area => area.Values.Any(value => value.Length > LongestName));
        var others = spare
            .Except(columns.Filled(Field.Area))
            .Where(column => columns.FewCounts(column)?.Keys.All(CanBeSaid) == true)
            .OrderBy(column => columns.FewCounts(column)!.Count)
            .Select(column => AreaOf(column, isLikely: false));
        var pairs = likely
            .Take(4)
            .SelectMany((outer, at) => likely.Take(4).Skip(at + 1).Select(inner => Both(outer, inner)));
        return [.. likely, .. pairs, .. others];
    }

    /// <summary>
    /// The first that tells nearly all repeated ids apart; null where none does, or none is repeated.
    /// </summary>
    public static Area? Choose(IReadOnlyList<ListedSource> sources, Func<IEnumerable<Area>> areas)
    {
        var repeats = Repeats(sources);
        if (repeats == 0)
        {
            return null;
        }

        // Any column tells a few slips apart by chance.
        var candidates = IsHabit(sources) ? areas() : areas().Where(area => area.IsLikely);
        return candidates.FirstOrDefault(area => Repeats(Join(sources, area, all: true)) * 5 <= repeats);
    }

    /// <summary>Where most ids repeat, all get the area's name, so that the list has one form.</summary>
    public static List<ListedSource> Join(IReadOnlyList<ListedSource> sources, Area area, bool all = false)
    {
        var repeated = all || IsHabit(sources) ? null : RepeatedIds(sources);
        ListedSource Joined(ListedSource source, string name)
        {
            var isJoined = HasId(source) && name.Length > 0 && repeated?.Contains(source.Id) != false;
            return isJoined ? source with { Id = $"{name}-{source.Id}", IdIsMadeUp = true } : source;
        }

        return [.. sources.Zip(area.Values, Joined)];
    }

    public static string Describe(Area area, IEnumerable<ListedSource> joined)
    {
        var example = joined.FirstOrDefault(source => source.IdIsMadeUp)?.Id ?? "";
        return $"{area.Name} goes before the ids to tell them apart, as in {Words.Quote(example)}";
    }

    private static Area Both(Area outer, Area inner) =>
        new(
            $"{outer.Name} with {inner.Name}",
            [.. outer.Cells, .. inner.Cells],
            IsLikely: true,
            [.. outer.Values.Zip(inner.Values, (first, second) => $"{first}-{second}".Trim('-'))]
        );

    private static bool HasId(ListedSource source) => !IdColumn.IsZero(source.Id);

    private static bool IsHabit(IReadOnlyList<ListedSource> sources)
    {
        var repeated = RepeatedIds(sources);
        return sources.Count(source => repeated.Contains(source.Id)) * 2 >= sources.Count(HasId);
    }

    private static HashSet<string> RepeatedIds(IEnumerable<ListedSource> sources) =>
        [.. Places(sources).Where(id => id.Count > 1).Select(id => id.Id)];

    private static int Repeats(IEnumerable<ListedSource> sources) => Places(sources).Sum(id => id.Count - 1);

    /// <summary>At how many places each id stands, among the sources of one kind.</summary>
    private static IEnumerable<(string Id, int Count)> Places(IEnumerable<ListedSource> sources) =>
        sources
            .Where(HasId)
            .DistinctBy(source => (source.Id, source.Kind, source.Position))
            .CountBy(source => (source.Id, source.Kind))
            .Select(id => (id.Key.Id, id.Value));
}
