using System.Text.RegularExpressions;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Streets.Reading;

/// <summary>What the columns of a department's own file say of each line.</summary>
internal sealed partial class RoadColumns
{
    private readonly Table _table;
    private readonly StreetFileOptions _options;
    private readonly Dictionary<StreetField, int?> _columns = [];
    private readonly int? _suffix;
    private readonly int? _status;
    private readonly int[] _structures;
    private readonly int[] _storeys;
    private readonly bool _onewayHasB;
    private readonly Dictionary<string, WayTraits?> _meanings = [];
    private readonly Dictionary<string, Level> _levels = [];
    private readonly Dictionary<string, bool> _absences = [];

    public RoadColumns(Table table, StreetFileOptions options)
    {
        _table = table;
        _options = options;
        var name = Choose(StreetField.Name, () => FirstInWords(FullName()) ?? FirstInWords(PartName()));
        var kind = Choose(StreetField.Kind, MostTellingKind);
        var oneway = Choose(StreetField.Oneway, () => First(OnewayName()));
        Choose(StreetField.Bridge, () => First(BridgeName()));
        Choose(StreetField.Tunnel, () => First(TunnelName()));

        var isNameWhole = name is null || FullName().IsMatch(Words.Key(table.Header[name]));
        _suffix = isNameWhole ? null : Matching(KindName()).Where(HoldsSuffixes).Cast<int?>().FirstOrDefault();
        _status = First(StatusName());
        _structures = [.. Matching(StructureName()).Concat(kind is { } column ? [column] : [])];
        _storeys = [.. Matching(StoreyName())];
        _onewayHasB = table.Rows.Any(row => row[oneway] is "B" or "b");
    }

    /// <summary>The values in the column of kinds that were not understood.</summary>
    public IEnumerable<string> UnknownKinds =>
        _meanings.Where(meaning => meaning is { Key: not "", Value: null }).Select(meaning => meaning.Key);

    public IEnumerable<string> Describe() =>
        from entry in _columns
        where entry.Value is not null
        select $"{entry.Key.ToString().ToLowerInvariant()} from {Words.Quote(_table.Header[entry.Value])}";

    /// <summary>Its kind or its status, if that says that it is not on the ground.</summary>
    public string? WhyAbsent(Row row)
    {
        var kind = Cell(row, StreetField.Kind);
        if (Remembered(_absences, kind, RoadWords.IsNotThere) && MappedKind(kind) is null)
        {
            return kind;
        }

        return Remembered(_absences, row[_status], RoadWords.IsNotThere) ? row[_status] : null;
    }

    /// <summary>Null where the row does not say.</summary>
    public WayTraits? KindOf(Row row) => Remembered(_meanings, Cell(row, StreetField.Kind), MeaningOf);

    public WayTraits Complete(WayTraits kind, Row row) =>
        kind with
        {
            Name = NameOf(row),
            Level = LevelOf(row),
            Traffic = RoadWords.TrafficOf(Cell(row, StreetField.Oneway), _onewayHasB),
        };

    private static T Remembered<T>(Dictionary<string, T> known, string value, Func<string, T> interpret)
    {
        if (!known.TryGetValue(value, out var meaning))
        {
            meaning = interpret(value);
            known[value] = meaning;
        }

        return meaning;
    }

    private string Cell(Row row, StreetField field) => row[_columns[field]];

    private string? NameOf(Row row)
    {
        var name = Cell(row, StreetField.Name);
        if (Words.Key(name) is "" or "null" or "none" or "nan" or "unnamed" or "unknown" or "noname")
        {
            return null;
        }

        var hasSuffix = row[_suffix] is "" || name.EndsWith($" {row[_suffix]}", StringComparison.OrdinalIgnoreCase);
        return hasSuffix ? name : $"{name} {row[_suffix]}";
    }

    private Level LevelOf(Row row)
    {
        bool Says(StreetField field, Level level) =>
            Cell(row, field) is not "" and var cell && (RoadWords.IsYes(cell) || RoadWords.LevelOf(cell) == level);

        var storeys = _storeys.Select(column => Numbers.Parse(row[column]) ?? 0).DefaultIfEmpty().ToList();
        if (Says(StreetField.Tunnel, Level.Tunnel) || storeys.Min() < 0)
        {
            return Level.Tunnel;
        }

        if (Says(StreetField.Bridge, Level.Bridge) || storeys.Max() > 0)
        {
            return Level.Bridge;
        }

        return _structures.Select(column => Remembered(_levels, row[column], RoadWords.LevelOf)).DefaultIfEmpty().Max();
    }

    private WayTraits? MeaningOf(string value) =>
        MappedKind(value) is { } kind ? WayTraits.Of(kind) : RoadWords.KindOf(value);

    private WayKind? MappedKind(string value) =>
        _options.Meanings.FirstOrDefault(entry => Words.AreAlike(entry.Value, value))?.Kind;

    private int? Choose(StreetField field, Func<int?> recognise)
    {
        var isNamed = _options.Columns.TryGetValue(field, out var name);
        _columns[field] = isNamed ? Columns.Find(_table.Header.Cells, name!) : recognise();
        return _columns[field];
    }

    /// <summary>Road files have several columns of types and classes. The one that is best understood counts.</summary>
    private int? MostTellingKind()
    {
        (int Kinds, int Rows) Understood(int column)
        {
            var values = _table.Rows.CountBy(row => row[column]);
            var known = values
                .Where(value => MeaningOf(value.Key) is not null || RoadWords.IsNotThere(value.Key))
                .ToList();
            return (known.DistinctBy(value => MeaningOf(value.Key)).Count(), known.Sum(value => value.Value));
        }

        var ranked =
            from column in Matching(KindName())
            where !HoldsSuffixes(column)
            let merit = Understood(column)
            where merit.Rows > 0
            orderby merit descending
            select (int?)column;
        return ranked.FirstOrDefault();
    }

    /// <summary>Such a column is often called TYPE, and its Trail and Canal are streets like any other.</summary>
    private bool HoldsSuffixes(int column)
    {
        var values = _table.Rows.Select(row => row[column]).Distinct().ToList();
        return values.Exists(RoadWords.IsSuffix) || values.Exists(value => Words.Key(value) is "avenue" or "court");
    }

    private int? FirstInWords(Regex name) =>
        Matching(name).Cast<int?>().FirstOrDefault(column => _table.Rows.Any(row => row[column].Any(char.IsLetter)));

    private int? First(Regex name) => Matching(name).Cast<int?>().FirstOrDefault();

    private IEnumerable<int> Matching(Regex name) =>
        Enumerable.Range(0, _table.Header.Cells.Length).Where(column => name.IsMatch(Words.Key(_table.Header[column])));

    [GeneratedRegex(
        "^((st|str|street|rd|road|linear)?(full|complete|whole)(st|str|street|rd|road)?(name?|nm)?|st(reet)?label"
            + "|(st|street|rd|road)?namefull|ordstname|stnamord)$"
    )]
    private static partial Regex FullName();

    [GeneratedRegex(
        "^((st|str|street|rd|road|feature|strassen)?(name?|nm|nom)1?|street|road|label|strasse|bezeichnung"
            + "|nom(voie|rue)[a-z]*|libelle|odonyme|(道路|路線|通り|河川)?名称?|愛称|通称|名前)$"
    )]
    private static partial Regex PartName();

    [GeneratedRegex(
        "class|type?$|kind|categor|ctg$|func|hierarch|mtfcc|suffix|^(highway|layer|folder|nature|art)$|klass|kategorie"
            + "|種別|種類|区分|分類"
    )]
    private static partial Regex KindName();

    [GeneratedRegex("^(is)?oneway|^(einbahn|sensdecirculation|sens$|一方通行|trafdir)")]
    private static partial Regex OnewayName();

    [GeneratedRegex("^((is)?bridge|overpass|brucke|pont|橋|橋梁|高架)$")]
    private static partial Regex BridgeName();

    [GeneratedRegex("^((is)?tunnel|underpass|トンネル)$")]
    private static partial Regex TunnelName();

    [GeneratedRegex("^((road|rd|street|st|lifecycle|built?)?status|lifecycle|etat|供用(状況|区分)?|状態)$")]
    private static partial Regex StatusName();

    [GeneratedRegex("^(struct(ure)?(type)?|roadstructure|bauwerk|state|構造|道路状態)$")]
    private static partial Regex StructureName();

    [GeneratedRegex("^((f|t|from|to)?zlev(el)?|lvorder|possol|階層順)$")]
    private static partial Regex StoreyName();
}
