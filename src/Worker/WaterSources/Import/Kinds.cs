using System.Text.RegularExpressions;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Files;

namespace HydrantDispatch.Worker.WaterSources.Import;

/// <summary>Tells hydrants from the sources that are not on a main.</summary>
internal static partial class Kinds
{
    /// <summary>
    /// Patterns on <see cref="Words.Fold"/>ed text; the first that matches wins. A word that is not sure could also be a street's
    /// suffix, a make or a place, and counts only in a column that mostly holds kinds.
    /// </summary>
    private static readonly (SourceKind Kind, bool Sure, Regex Words)[] Vocabulary =
    [
        (SourceKind.OpenWater, true, new(@"\b(dry ?hydrant|suction|drafting|open ?water|fire water pond|aspiration)|saugstelle|loe?sch(wasser)?teich|offenes gewae?sser|自然水利|s[hy]?izen ?suiri")),
        (SourceKind.Hydrant, true, new(@"hydrant|消[火化]栓|しょうかせん|ショウカセン|s[hy]o[uoh]? ?ka ?sen|\b(poteau|bouche)|fire ?plug")),
        (SourceKind.Cistern, true, new(@"[cz]istern|citerne|\b(water|fire|storage) ?tank|水槽|水そう|水ソウ|貯水そう|すいそう|スイソウ|sui ?so[uoh]?\b|c[hy]osui|behae?lter|wassertank|reserve incendie")),
        (SourceKind.Well, true, new(@"(防火|消防|消火|打込|打ち込み)用?井|\b(fire|water) ?well|loe?sch(wasser)?ss?brunnen|loe?sch(wasser)? ?brunnen|groundwater|bo[uo]?ka ?ido")),
        (SourceKind.Cistern, false, new(@"\b(tanks?|reserve|bache|ci)\b|タンク|^防水$|^防$")),
        (SourceKind.Well, false, new(@"\b(wells?|ido|borehole|puits|forage)\b|井戸|^いど$|brunnen")),
        (SourceKind.OpenWater, false, new(@"\b(pond|lake|river|stream|creek|canal|sea|reservoir|pool|puu?ru|kasen|kawa|(tame)?ike|umi|see|fluss|bach|etang|riviere|lac|mare|piscine|pena|pa)\b|teich|gewae?sser|schwimmbad|プール|河川|水路|用水$|[川池沼湖海濠堀]水?$")),
        (SourceKind.Hydrant, false, new(@"\b(underground|pillar|wall|pipe|main|barrel|standard|fh|h|pi|bi|uf|of|ufh|ofh)\b|(unter|ue?ber|ober)flur|地[上下]式?|[単双]口|^消$")),
    ];

    /// <summary>The kind that a source's, a sheet's or a file's name gives for certain, unless it names several.</summary>
    public static SourceKind? Named(string name)
    {
        var folded = Words.Fold(name);
        return Vocabulary.Where(entry => entry.Sure && entry.Words.IsMatch(folded)).Select(entry => entry.Kind).ToList() switch
        {
            [SourceKind.OpenWater, SourceKind.Hydrant] when folded.Contains("dry", StringComparison.Ordinal) => SourceKind.OpenWater,
            [var only] => only,
            _ => null,
        };
    }

    /// <summary>A sheet called "Wells" holds wells, although a source of that name may only stand in Wells Street.</summary>
    public static SourceKind? OfSheet(string? name) => name is null ? null : Named(name) ?? Meaning(SheetOfOneKind().Match(Words.Fold(name)).Groups["kind"].Value)?.Kind;

    public static bool AreGiven(Columns columns) => columns.Filled(Field.Kind).SelectMany(columns.Values).Any(value => Meaning(value.Key) is { Sure: true });

    /// <summary>
    /// Null where a row does not say. Of several columns, one that says "not a hydrant" wins: OpenStreetMap tags a pipe into a
    /// pond as a hydrant, and says in another tag that it is for suction.
    /// </summary>
    public static Func<Row, SourceKind?> Reader(Columns columns, Findings findings, SourceKind otherwise)
    {
        var readings = new List<(int Column, Dictionary<string, SourceKind> Kinds)>();
        SourceKind? KindOf(Row row) => readings.Select(reading => reading.Kinds.TryGetValue(row[reading.Column], out var kind) ? kind : default(SourceKind?))
            .Aggregate(default(SourceKind?), (found, next) => found is null or SourceKind.Hydrant ? next ?? found : found);

        int[] candidates = [.. columns.Filled(Field.Kind)];
        foreach (var column in candidates)
        {
            var values = columns.Values(column);
            var known = values.Select(value => (Value: value, Meaning: Meaning(value.Key))).Where(value => value.Meaning is not null).ToList();
            var holdsKinds = columns.IsNamed(Field.Kind) || known.Sum(value => value.Value.Count()) * 2 >= values.Sum(value => value.Count()) || known.Any(value => value.Meaning is (SourceKind.Hydrant, true));
            if (known.Where(value => holdsKinds || value.Meaning!.Value.Sure).ToDictionary(value => value.Value.Key, value => value.Meaning!.Value.Kind) is { Count: > 0 } kinds)
            {
                readings.Add((column, kinds));
                findings.Used(Field.Kind, column);
            }
        }

        // With no column of kinds, a name such as "Cistern 3" still tells.
        if (readings.Count == 0 && columns.First(Field.Name) is { } name
            && columns.Values(name).Select(value => (value.Key, Kind: Named(value.Key))).Where(value => value.Kind is not null).ToDictionary(value => value.Key, value => value.Kind!.Value) is { Count: > 0 } told)
        {
            readings.Add((name, told));
            findings.Used(Field.Kind, name);
        }

        foreach (var column in candidates)
        {
            var unexplained = columns.Table.Rows.Where(row => row[column].Length > 0 && KindOf(row) is null && !row[0].StartsWith('#'));
            findings.Unknown(column, unexplained.GroupBy(row => row[column]), $"taken as {otherwise.Name()}");
        }

        return KindOf;
    }

    public static string Name(this SourceKind kind) => kind == SourceKind.OpenWater ? "open-water" : kind.ToString().ToLowerInvariant();

    public static SourceKind? Parse(string name) => Enum.GetValues<SourceKind>().Where(kind => kind.Name().Equals(name, StringComparison.OrdinalIgnoreCase)).Cast<SourceKind?>().FirstOrDefault();

    private static (SourceKind Kind, bool Sure)? Meaning(string value)
    {
        var folded = Words.Fold(value);
        return Array.Find(Vocabulary, entry => entry.Words.IsMatch(folded)) is { Words: not null } found ? (found.Kind, found.Sure) : null;
    }

    [GeneratedRegex(@"^(?<kind>well|tank|pond|pool|river|brunnen|井戸|プール|河川|池)(s|一覧)?( (shp|csv|geojson))?$")]
    private static partial Regex SheetOfOneKind();
}
