using System.Text.RegularExpressions;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Buildings;

/// <summary>What a column of buildings can mean. In lower case, these are the names that --column takes.</summary>
internal enum BuildingField
{
    Id,
    Name,
    Kind,
    Head,

    /// <summary>The file of its service line, from which the head is worked out.</summary>
    Line,
    Lat,
    Lon,
    X,
    Y,
}

/// <summary>What the user says of a list of buildings, where the file does not.</summary>
internal sealed record BuildingOptions
{
    public string? Encoding { get; init; }

    public Crs? Crs { get; init; }

    public Unit? PressureUnit { get; init; }

    public IReadOnlyDictionary<BuildingField, string> Columns { get; init; } = new Dictionary<BuildingField, string>();

    /// <summary>As far as it concerns positions, which are read like those of water sources.</summary>
    public ListOptions ForPositions =>
        new()
        {
            Crs = Crs,
            Projected = Crs is { IsWgs84: false },
            Columns = Columns
                .Where(named => named.Key >= BuildingField.Lat)
                .ToDictionary(named => Enum.Parse<Field>($"{named.Key}"), named => named.Value),
        };
}

internal sealed record ListedBuilding(string Id, string? Name, string? Kind, double RequiredHeadM);

/// <summary>A list of protected buildings. None may be lost unnoticed, so any bad row stops it.</summary>
/// <param name="Places">Their positions as the file has them, in the form in which lists are put on the earth.</param>
internal sealed record BuildingFile(IReadOnlyList<ListedBuilding> Buildings, SourceList Places)
{
    public const int MostBuildings = 5_000;

    private const int LongestText = 100;

    /// <summary>Under a metre, the figure is more likely in MPa.</summary>
    private const double LeastHeadM = 1;

    private const double MostHeadM = 150;

    private static readonly (BuildingField, Regex)[] Known =
    [
        Named(BuildingField.Id, "(building|facility)?(id|no|number|ref|code)|(施設|建物|管理)?(番号|id|コード)"),
        Named(BuildingField.Name, "(building|facility)?name|building|(施設|建物)?(名称|名)"),
        Named(BuildingField.Kind, "kind|type|use|category|amenity|(施設|建物)?(種別|種類|用途|区分)"),
        Named(
            BuildingField.Head,
            "((required|needed|min|minimum)?(head|pressure)|required|(所要|必要)(水頭|水圧|圧力))"
                + $"((in)?({Units.Pressure.Spellings}))?"
        ),
        Named(BuildingField.Line, "(service)?line(file)?|sheet|(水理)?計算書"),
    ];

    /// <exception cref="UserException">The file or one of its rows cannot be read.</exception>
    public static BuildingFile Read(string path, BuildingOptions options)
    {
        var layer = LayerOf(path, options);
        var sheet = new Sheet(layer.Table);
        var columns = new FieldColumns<BuildingField>(sheet.Header.Cells, Known, options.Columns);
        var rows = sheet.Rows.ToList();
        if (WhyUnusable(sheet, columns, rows.Count) is { } cause)
        {
            throw new UserException($"{path}: {cause}");
        }

        var cells = new StrictCells(path, sheet);
        var reader = new RowReader(path, cells, columns, options);
        var buildings = rows.ConvertAll(reader.Read);
        ListedSource PlaceOf(Row row, ListedBuilding building)
        {
            var position = layer.Positions!.Read(row) ?? throw cells.Fault(row, "the building has no position");
            return new ListedSource(row.Line, building.Id, SourceKind.Hydrant, position);
        }

        var doubts = sheet.Doubts.Concat(layer.Positions!.Doubts).Select(doubt => new Problem(0, doubt));
        List<ListedSource> places = [.. rows.Zip(buildings, PlaceOf)];
        List<Problem> problems = [.. doubts, .. reader.Doubts];
        return new(buildings, new SourceList(path, places, problems, [], layer.Positions.Axes, layer.DeclaredCrs));
    }

    private static (BuildingField, Regex) Named(BuildingField field, string names) =>
        (field, new Regex($"^({names})$", RegexOptions.ExplicitCapture));

    private static Layer LayerOf(string path, BuildingOptions options)
    {
        // An outline stands for a point inside it.
        static Row AsPoint(Row row) => row with { Shape = row.Shape?.InteriorPoint };

        var forPositions = options.ForPositions;
        var tables = DataFile.Read(path, options.Encoding, header => Columns.Score(header, forPositions.Columns));
        var ofPoints = tables.Select(table => table with { Rows = [.. table.Rows.Select(AsPoint)] });
        var layers = ofPoints.Select(table => Layer.Of(table, forPositions)).ToList();
        return layers.FindAll(layer => layer.Positions is not null) switch
        {
            [var only] => only,
            [] => throw new UserException($"{path}: {layers.FirstOrDefault()?.WhyUnusable() ?? "it holds no rows"}"),
            _ => throw new UserException($"{path}: several sheets or layers give positions; save each by itself"),
        };
    }

    private static string? WhyUnusable(Sheet sheet, FieldColumns<BuildingField> columns, int rows)
    {
        string Lacking(string field) =>
            $"no column was recognised for {field} among {sheet.Headings}; name one with --column {field}=NAME";

        var otherHeads = columns.Rivals.FindAll(rival => rival.Field == BuildingField.Head);
        string InDoubt(int other) =>
            $"{Words.Quote(sheet.Header[columns[BuildingField.Head]])} and {Words.Quote(sheet.Header[other])} could "
            + "each be the head; name one with --column head=NAME";

        return columns switch
        {
            _ when rows > MostBuildings => $"the file has more than the limit of {MostBuildings:N0} buildings",
            { Missing: [var named, ..] } => $"there is no column {Words.Quote(named)} among {sheet.Headings}",
            _ when !columns.Has(BuildingField.Id) && !columns.Has(BuildingField.Name) => Lacking("name"),
            _ when !columns.Has(BuildingField.Head) && !columns.Has(BuildingField.Line) => Lacking("head"),
            _ when otherHeads.Count > 0 => InDoubt(otherHeads[0].Column),
            _ => null,
        };
    }

    private sealed class RowReader(
        string path,
        StrictCells cells,
        FieldColumns<BuildingField> columns,
        BuildingOptions options
    )
    {
        private readonly Dictionary<string, int> _lineOfId = [];

        public List<Problem> Doubts { get; } = [];

        public ListedBuilding Read(Row row)
        {
            var name = Text(row, BuildingField.Name);
            var id = Text(row, BuildingField.Id) ?? name ?? throw cells.Fault(row, "the building has no id or name");
            if (!_lineOfId.TryAdd(id, row.Line))
            {
                throw cells.Fault(row, $"{Words.Quote(id)} is also on line {_lineOfId[id]}; give each its own id");
            }

            var headM = cells.Measure(row, columns[BuildingField.Head], Units.Pressure, options.PressureUnit)
                ?? HeadOfLine(row);
            return headM is >= LeastHeadM and <= MostHeadM
                ? new ListedBuilding(id, name, Text(row, BuildingField.Kind), Math.Round(headM, 2))
                : throw cells.Fault(row, $"a head of {headM:0.###} m is outside {LeastHeadM} to {MostHeadM} m");
        }

        private string? Text(Row row, BuildingField field) =>
            row[columns[field]].ReplaceLineEndings(" ") switch
            {
                "" => null,
                { Length: > LongestText } => throw cells.Fault(
                    row,
                    $"{cells.Quote(row, columns[field])} is longer than {LongestText} characters"
                ),
                var text => text,
            };

        private double HeadOfLine(Row row)
        {
            var name = row[columns[BuildingField.Line]].Replace('\\', '/');
            if (name.Length == 0)
            {
                throw cells.Fault(row, "the building has neither a head nor a service line");
            }

            try
            {
                var sheet = LineFile.Calculate(Path.Combine(Path.GetDirectoryName(path)!, name), new LineOptions());
                Doubts.AddRange(sheet.Doubts.Select(doubt => new Problem(row.Line, $"{name}: {doubt}")));
                return sheet.RequiredHeadM;
            }
            catch (Exception error) when (error is UserException or IOException or UnauthorizedAccessException)
            {
                throw cells.Fault(row, error.Message);
            }
        }
    }
}
