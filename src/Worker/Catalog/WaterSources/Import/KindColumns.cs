using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog.WaterSources.Import.Vocabulary;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>Where several cells of a row speak of its kind, the later of these wins.</summary>
internal enum KindEvidence
{
    Build,
    HintInName,
    Folder,
    Name,
    Hint,
    Hydrant,

    /// <summary>
    /// OpenStreetMap tags a pipe into a pond as a hydrant, and says in another tag that it is for suction.
    /// </summary>
    OtherKind,
    NoSource,
    User,
}

/// <param name="Kind">Null for what is no water source.</param>
/// <param name="IsWhole">Every word of the value is understood.</param>
internal sealed record ToldKind(int Column, SourceKind? Kind, KindEvidence Evidence, bool IsWhole = true);

/// <summary>What each value of one column says of the kind.</summary>
/// <param name="HoldsKinds">A value that says nothing is worth a report.</param>
internal sealed record KindColumn(int Column, bool HoldsKinds, Dictionary<string, ToldKind> Meanings);

/// <summary>Finds the columns that give kinds, by their headings and by their values.</summary>
internal static class KindColumns
{
    public static List<KindColumn> Find(Columns columns, IEnumerable<int> spare)
    {
        int[] headed = [.. columns.Filled(Field.Kind)];
        var byHeading = headed.Select(column => Headed(columns, column));
        if (columns.IsNamed(Field.Kind) && headed.Length > 0)
        {
            return [.. byHeading];
        }

        int?[] labels = [columns.Folder, columns.First(Field.Name)];
        var others = columns.IsNamed(Field.Kind) ? [] : spare.Except(headed).Except(labels.OfType<int>());
        KindColumn?[] found =
        [
            .. byHeading,
            .. others.Select(column => ByValues(columns, column)),
            OfFolders(columns),
            OfNames(columns),
        ];
        return [.. found.OfType<KindColumn>()];
    }

    /// <summary>The columns that hold values which the user has mapped to kinds.</summary>
    public static IEnumerable<KindColumn> Mapped(Columns columns, IEnumerable<ValueMap> map)
    {
        var matches = ValueMap.Find(map.Where(entry => entry.Kind is not null), columns, Field.Kind);
        foreach (var column in matches.GroupBy(match => match.Column))
        {
            var meanings = column.ToDictionary(
                match => match.Value,
                match => new ToldKind(column.Key, match.Entry.Kind, KindEvidence.User)
            );
            yield return new KindColumn(column.Key, HoldsKinds: true, meanings);
        }
    }

    private static KindColumn Headed(Columns columns, int column)
    {
        var counts = columns.Counts(column);
        var things = Read(counts);
        var sources = things.Where(value => value.Value.Kind is not null).ToDictionary();
        var isOsmDetail = ColumnNames.KeyOf(columns.Table.Header[column]) is "firehydranttype" or "watersource";

        // A "type" may also be the type of the street.
        var holdsKinds =
            columns.IsNamed(Field.Kind)
            || isOsmDetail
            || sources.Values.Any(IsSureHydrant)
            || AreMost(sources.Keys, counts);
        bool Counts(Thing thing) =>
            thing.Sureness == Sureness.Sure || (holdsKinds && (thing.Kind is not null || thing.IsWhole));
        KindEvidence Evidence(Thing thing) =>
            isOsmDetail && thing is { IsWhole: true, Kind: not (null or SourceKind.Hydrant) }
                ? KindEvidence.OtherKind
                : EvidenceOf(thing);

        return Of(column, holdsKinds: true, things.Where(value => Counts(value.Value)), Evidence);
    }

    /// <summary>
    /// With no heading to go by, a column holds kinds if its values are kinds and nothing else, or if it names
    /// hydrants all along. A pressure zone called "North Water Tank" does neither.
    /// </summary>
    private static KindColumn? ByValues(Columns columns, int column)
    {
        if (columns.FewCounts(column) is not { } counts)
        {
            return null;
        }

        var things = Read(counts);
        var whole = things.Where(value => value.Value.IsWhole).ToDictionary();
        var sure = things.Where(value => value.Value.Sureness == Sureness.Sure).ToDictionary();
        var isWellFilled = counts.Values.Sum() * 2 >= columns.Table.Rows.Count;
        var areKinds = AreMost(whole.Keys, counts) && whole.Values.Any(IsSureSource);
        var namesHydrants =
            whole.Values.Any(IsSureHydrant) || (AreMost(sure.Keys, counts) && sure.Values.Any(IsSureHydrant));
        if (!areKinds && !(isWellFilled && namesHydrants))
        {
            return null;
        }

        // A few remarks are no ground to leave a row out.
        bool Counts(Thing thing) =>
            (thing.IsWhole || thing.Sureness == Sureness.Sure) && (thing.Kind is not null || isWellFilled);
        return Of(column, holdsKinds: true, things.Where(value => Counts(value.Value)), EvidenceOf);
    }

    /// <summary>The innermost folder that names a kind gives it.</summary>
    private static KindColumn? OfFolders(Columns columns)
    {
        static Thing? Innermost(string path) =>
            path.Split(Table.FolderSeparator).Select(KindWords.OfHeading).LastOrDefault(thing => thing is not null);

        if (columns.Folder is not { } column)
        {
            return null;
        }

        var things = Read(columns.Counts(column).Keys, Innermost);
        var namesSources = things.Values.Any(thing => thing.Kind is not null);
        return namesSources ? Of(column, holdsKinds: true, things, _ => KindEvidence.Folder) : null;
    }

    /// <summary>
    /// "Cistern 3" always tells. "School pool" may be where a hydrant stands, unless most names say what they are.
    /// </summary>
    private static KindColumn? OfNames(Columns columns)
    {
        if (columns.First(Field.Name) is not { } column)
        {
            return null;
        }

        var counts = columns.Counts(column);
        var things = Read(counts.Keys, KindWords.Read);
        var sure = things.Where(name => IsSureSource(name.Value)).ToDictionary();
        var holdsKinds = AreMost(sure.Keys, counts);
        KindEvidence Evidence(Thing thing) => IsSureSource(thing) ? KindEvidence.Name : KindEvidence.HintInName;

        return sure.Count > 0 ? Of(column, holdsKinds, holdsKinds ? things : sure, Evidence) : null;
    }

    /// <summary>A database gives all its layers one prefix, as in "water_hydrant" and "water_valve".</summary>
    private static Dictionary<string, Thing> Read(Dictionary<string, int> counts)
    {
        var values = counts.Keys;
        var first = values.FirstOrDefault() ?? "";
        var prefix = first[..(first.AsSpan().IndexOfAny('_', '.') + 1)];
        var isShared = values.Count > 1 && values.All(value => value.StartsWith(prefix, StringComparison.Ordinal));
        var saysNothing =
            isShared && KindWords.Read($"{prefix}hydrant") is { IsWhole: false, Kind: SourceKind.Hydrant };
        return Read(values, value => KindWords.Read(saysNothing ? value[prefix.Length..] : value));
    }

    private static Dictionary<string, Thing> Read(IEnumerable<string> values, Func<string, Thing?> read) =>
        values
            .Select(value => (Value: value, Thing: read(value)))
            .Where(value => value.Thing is not null)
            .ToDictionary(value => value.Value, value => value.Thing!);

    private static bool AreMost(IEnumerable<string> values, Dictionary<string, int> counts) =>
        values.Sum(value => counts[value]) * 2 >= counts.Values.Sum();

    private static bool IsSureSource(Thing thing) => thing is { Kind: not null, Sureness: Sureness.Sure };

    private static bool IsSureHydrant(Thing thing) => thing is { Kind: SourceKind.Hydrant, Sureness: Sureness.Sure };

    private static KindEvidence EvidenceOf(Thing thing) =>
        thing switch
        {
            { Sureness: Sureness.Build } => KindEvidence.Build,
            { Sureness: Sureness.Perhaps } => KindEvidence.Hint,
            { Kind: SourceKind.Hydrant } => KindEvidence.Hydrant,
            { Kind: null } => KindEvidence.NoSource,
            _ => KindEvidence.OtherKind,
        };

    private static KindColumn Of(
        int column,
        bool holdsKinds,
        IEnumerable<KeyValuePair<string, Thing>> things,
        Func<Thing, KindEvidence> evidence
    ) =>
        new(
            column,
            holdsKinds,
            things.ToDictionary(
                value => value.Key,
                value => new ToldKind(column, value.Value.Kind, evidence(value.Value), value.Value.IsWhole)
            )
        );
}
