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
    private readonly RoadNames _names;
    private readonly int? _status;
    private readonly int?[] _structures;
    private readonly int?[] _storeys;
    private readonly bool _onewayHasB;
    private readonly Dictionary<string, WayTraits?> _meanings = [];
    private readonly Dictionary<string, Level> _levels = [];
    private readonly Dictionary<string, bool> _absences = [];

    public RoadColumns(Table table, StreetFileOptions options)
    {
        _table = table;
        _options = options;
        _names = new RoadNames(table, Choose(StreetField.Name, () => RoadNames.Recognise(table)));
        var kind = Choose(StreetField.Kind, MostTellingKind);
        var oneway = Choose(StreetField.Oneway, () => First(OnewayName()) ?? DirectionOfTraffic());
        Choose(StreetField.Bridge, () => First(BridgeName()));
        Choose(StreetField.Tunnel, () => First(TunnelName()));

        _status = First(StatusName());
        _structures = [.. table.ColumnsNamed(StructureName()), kind];
        _storeys = [.. table.ColumnsNamed(StoreyName())];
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
    public WayTraits? KindOf(Row row, bool isArea)
    {
        // Among buildings and grounds, a water tower or a water park is no lake.
        var value = Cell(row, StreetField.Kind);
        var isCompound =
            isArea && MappedKind(value) is null && Words.Fold(value).Contains(' ', StringComparison.Ordinal);
        return isCompound ? null : Remembered(_meanings, value, MeaningOf);
    }

    public WayTraits Complete(WayTraits kind, Row row) =>
        kind with
        {
            Name = _names.Of(row),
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

    private Level LevelOf(Row row)
    {
        bool Says(StreetField field, Level level) =>
            RoadWords.IsYes(Cell(row, field)) || Remembered(_levels, Cell(row, field), RoadWords.LevelOf) == level;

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
        (int Kinds, int Rows) Understood(int? column)
        {
            var values = _table.Rows.CountBy(row => row[column]);
            var known = values
                .Where(value => MeaningOf(value.Key) is not null || RoadWords.IsNotThere(value.Key))
                .ToList();
            return (known.DistinctBy(value => MeaningOf(value.Key)).Count(), known.Sum(value => value.Value));
        }

        var ranked =
            from column in _table.ColumnsNamed(KindName())
            where !RoadNames.HoldsEndings(_table, column)
            let merit = Understood(column)
            where merit.Rows > 0
            orderby merit descending
            select column;
        return ranked.FirstOrDefault();
    }

    /// <summary>A column called DIRECTION is as often the N of a name, but that never runs against the line.</summary>
    private int? DirectionOfTraffic() =>
        _table
            .ColumnsNamed(DirectionName())
            .FirstOrDefault(column => _table.Rows.Any(row => row[column] is "-1" or "TF" or "tf"));

    private int? First(Regex name) => _table.ColumnsNamed(name).FirstOrDefault();

    [GeneratedRegex("^(traffic|travel|flow)?dir(ection|travel)?$")]
    private static partial Regex DirectionName();

    [GeneratedRegex(
        "class|type?$|kind|categor|ctg$|func|hierarch|mtfcc|^(highway|layer|folder|nature|art)$|klass|kategorie"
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

    [GeneratedRegex("^(struct(ure)?(type)?|roadstructure|grade|bauwerk|構造|道路状態)$")]
    private static partial Regex StructureName();

    [GeneratedRegex("^((f|t|from|to)?zlev(el)?|lvorder|possol|階層順)$")]
    private static partial Regex StoreyName();
}
