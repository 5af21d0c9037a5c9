using System.Text.RegularExpressions;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>Tells hydrants from the sources that are not on a main.</summary>
internal static partial class Kinds
{
    /// <summary>
    /// Patterns on <see cref="Words.Fold"/>ed text; the first that matches wins. A word that is not sure could also be
    /// a street's suffix, a make or a place, and counts only in a column that mostly holds kinds.
    /// </summary>
    private static readonly Term[] Vocabulary =
    [
        Surely(
            SourceKind.OpenWater,
            @"\b(dry ?hydrant|suction|drafting|open ?water|fire water pond|aspiration)",
            "saugstelle|loe?sch(wasser)?teich|offenes gewae?sser",
            "自然水利|s[hy]?izen ?suiri"
        ),
        Surely(
            SourceKind.Hydrant,
            @"hydrant|fire ?plug|\b(poteau|bouche)",
            "消[火化]栓|しょうかせん|ショウカセン|s[hy]o[uoh]? ?ka ?sen"
        ),
        Surely(
            SourceKind.Cistern,
            @"[cz]istern|\b(water|fire|storage) ?tank|behae?lter|wassertank|citerne|reserve incendie",
            @"水槽|水そう|水ソウ|すいそう|スイソウ|sui ?so[uoh]?\b|c[hy]osui"
        ),
        Surely(
            SourceKind.Well,
            @"\b(fire|water) ?well|groundwater|loe?sch(wasser)? ?brunnen",
            "(防火|消防|消火|打込|打ち込み)用?井|bo[uo]?ka ?ido"
        ),
        Perhaps(SourceKind.Cistern, @"\b(tanks?|reserve|bache|ci)\b", "タンク|^防水?$"),
        Perhaps(SourceKind.Well, @"\b(wells?|borehole|puits|forage)\b|brunnen", @"井戸|^いど$|\bido\b"),
        Perhaps(
            SourceKind.OpenWater,
            @"\b(pond|lake|river|stream|creek|canal|sea|reservoir|pool)\b",
            @"\b(see|fluss|bach)\b|teich|gewae?sser|schwimmbad",
            @"\b(etang|riviere|lac|mare|piscine|pena|pa)\b",
            @"プール|河川|水路|用水$|[川池沼湖海濠堀]水?$|\b(puu?ru|kasen|kawa|(tame)?ike|umi)\b"
        ),
        Perhaps(
            SourceKind.Hydrant,
            @"\b(underground|pillar|wall|pipe|main|barrel|standard|fh|h|pi|bi|uf|of|ufh|ofh)\b|(unter|ue?ber|ober)flur",
            "地[上下]|[単双]口|^消$"
        ),
    ];

    /// <summary>
    /// The kind that a source's, a sheet's or a file's name gives for certain, unless it names several.
    /// </summary>
    public static SourceKind? Named(string name)
    {
        var folded = Words.Fold(name);
        var terms = Vocabulary.Where(term => term.Sense.Sure && term.Words.IsMatch(folded));
        var kinds = terms.Select(term => term.Sense.Kind).ToList();
        return kinds switch
        {
            [SourceKind.OpenWater, SourceKind.Hydrant] when folded.Contains("dry", StringComparison.Ordinal) =>
                SourceKind.OpenWater,
            [var only] => only,
            _ => null,
        };
    }

    /// <summary>
    /// A sheet called "Wells" holds wells, although a source of that name may only stand in Wells Street.
    /// </summary>
    public static SourceKind? OfSheet(string? name)
    {
        if (name is null)
        {
            return null;
        }

        var loneWord = SheetOfOneKind().Match(Words.Fold(name)).Groups["kind"].Value;
        return Named(name) ?? Meaning(loneWord)?.Kind;
    }

    public static bool AreGiven(Columns columns) =>
        columns.Filled(Field.Kind).SelectMany(columns.Values).Any(value => Meaning(value.Key) is { Sure: true });

    /// <summary>
    /// Null where a row does not say. Of several columns a sure word wins, and "not a hydrant" before "hydrant":
    /// OpenStreetMap tags a pipe into a pond as a hydrant, and says in another tag that it is for suction.
    /// </summary>
    public static Func<Row, SourceKind?> Reader(Columns columns, Findings findings, SourceKind otherwise)
    {
        int[] candidates = [.. columns.Filled(Field.Kind)];
        var readings = TellingColumns(columns, candidates);

        SourceKind? KindOf(Row row)
        {
            var senses = readings.Select(reading => reading.Meanings.GetValueOrDefault(row[reading.Column]));
            return senses.OfType<Sense>().MaxBy(sense => sense.Weight)?.Kind;
        }

        readings.ForEach(reading => findings.Used(Field.Kind, reading.Column));
        foreach (var column in candidates)
        {
            var unexplained = columns.Table.Rows.Where(row =>
                row[column].Length > 0 && KindOf(row) is null && !row[0].StartsWith('#')
            );
            findings.Unknown(column, unexplained.GroupBy(row => row[column]), $"taken as {otherwise.Name()}");
        }

        return KindOf;
    }

    public static string Name(this SourceKind kind) =>
        kind == SourceKind.OpenWater ? "open-water" : kind.ToString().ToLowerInvariant();

    public static SourceKind? Parse(string name) =>
        Enum.GetValues<SourceKind>().Where(kind => kind.Name() == name).Cast<SourceKind?>().FirstOrDefault();

    private static List<ColumnReading> TellingColumns(Columns columns, int[] candidates)
    {
        var readings = candidates.Select(column => new ColumnReading(column, Meanings(columns, column)));
        var telling = readings.Where(reading => reading.Meanings.Count > 0).ToList();
        if (telling.Count > 0 || columns.First(Field.Name) is not { } names)
        {
            return telling;
        }

        // With no column of kinds, a name such as "Cistern 3" still tells.
        var told = MeaningsOfNames(columns.Values(names));
        return told.Count > 0 ? [new ColumnReading(names, told)] : [];
    }

    private static Dictionary<string, Sense> Meanings(Columns columns, int column)
    {
        var values = columns.Values(column);
        var known = Senses(values, Meaning);
        if (ColumnNames.KeyOf(columns.Table.Header[column]) is "firehydranttype" or "watersource")
        {
            return known.ToDictionary(value => value.Key, value => value.Value with { Sure = true });
        }

        var saysHydrant = known.ContainsValue(new Sense(SourceKind.Hydrant, Sure: true));
        var rowsKnown = known.Keys.Sum(value => values[value].Count());
        var rowsFilled = values.Sum(value => value.Count());
        var holdsKinds = columns.IsNamed(Field.Kind) || saysHydrant || rowsKnown * 2 >= rowsFilled;
        return holdsKinds ? known : known.Where(value => value.Value.Sure).ToDictionary();
    }

    private static Dictionary<string, Sense> MeaningsOfNames(ILookup<string, Row> names) =>
        Senses(names, name => Named(name) is { } kind ? new Sense(kind, Sure: true) : null);

    private static Dictionary<string, Sense> Senses(ILookup<string, Row> values, Func<string, Sense?> read) =>
        values
            .Select(value => (value.Key, Sense: read(value.Key)))
            .Where(value => value.Sense is not null)
            .ToDictionary(value => value.Key, value => value.Sense!);

    private static Sense? Meaning(string value)
    {
        var folded = Words.Fold(value);
        return Array.Find(Vocabulary, term => term.Words.IsMatch(folded))?.Sense;
    }

    private static Term Surely(SourceKind kind, params string[] patterns) =>
        new(new Sense(kind, Sure: true), new Regex(string.Join('|', patterns)));

    private static Term Perhaps(SourceKind kind, params string[] patterns) =>
        new(new Sense(kind, Sure: false), new Regex(string.Join('|', patterns)));

    [GeneratedRegex(@"^(?<kind>well|tank|pond|pool|river|brunnen|井戸|プール|河川|池)(s|一覧)?( (shp|csv|geojson))?$")]
    private static partial Regex SheetOfOneKind();

    private sealed record Sense(SourceKind Kind, bool Sure)
    {
        public int Weight =>
            this switch
            {
                { Sure: false } => 0,
                { Kind: SourceKind.Hydrant } => 1,
                _ => 2,
            };
    }

    private sealed record Term(Sense Sense, Regex Words);

    /// <summary>What each of a column's values says of the kind.</summary>
    private sealed record ColumnReading(int Column, Dictionary<string, Sense> Meanings);
}
