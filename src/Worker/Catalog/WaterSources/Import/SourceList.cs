using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

internal sealed record ListOptions
{
    public string? Encoding { get; init; }

    /// <summary>Whether grid coordinates are wanted where a list has degrees too.</summary>
    public bool Projected { get; init; }

    /// <summary>The kind of a row that gives none.</summary>
    public SourceKind? Kind { get; init; }

    /// <summary>Columns that the user has named.</summary>
    public IReadOnlyDictionary<Field, string> Columns { get; init; } = new Dictionary<Field, string>();
}

/// <summary>
/// A list of water sources with unique ids. As read, its positions are exactly the file's. Needs no database.
/// </summary>
/// <param name="Notes">What was detected and decided.</param>
/// <param name="Crs">The system that the file declares.</param>
internal sealed record SourceList(
    string Path,
    IReadOnlyList<ListedSource> Sources,
    IReadOnlyList<Problem> Problems,
    IReadOnlyList<string> Notes,
    Axes Axes,
    Crs? Crs
)
{
    /// <exception cref="UserException">The file cannot be read, or gives no positions.</exception>
    public static SourceList Read(string path, ListOptions options)
    {
        var tables = DataFile.Read(path, options.Encoding, cells => Columns.Score(cells, options.Columns));
        var layers = tables.Select(table => Layer.Of(table, options)).ToList();

        // Where layers are named after kinds of source, one that is not may be valves or stations.
        var namedByKind = layers.Any(layer => layer.IsNamedAfterKind && layer.Positions is not null);
        if (namedByKind)
        {
            layers = layers.ConvertAll(layer => layer.GivesKind ? layer : layer with { Positions = null });
        }

        var (axes, crs) = SharedSystem(path, layers);
        var fileName = System.IO.Path.GetFileNameWithoutExtension(path);
        var lack = namedByKind ? "it does not give both positions and a kind of source" : "it gives no positions";
        List<ListedSource> rows = [];
        List<Problem> problems = [];
        List<string> notes = [];
        foreach (var (columns, positions) in layers)
        {
            var findings = new Findings(columns);
            if (positions is not null)
            {
                rows.AddRange(SourceRows.Read(columns, positions, findings, options.Kind, fileName));
                notes.Add(findings.Summary);
            }
            else if (columns.Table.Rows.Count > 0)
            {
                findings.Problem(0, $"passed over: {lack}");
            }

            problems.AddRange(findings.Problems);
        }

        var withoutId = rows.Count(row => row.Id.Length == 0);
        if (withoutId > 0)
        {
            notes.Add($"ids made from the position for {Words.Count(withoutId, "row")} with none");
        }

        return new SourceList(path, StableIds.Assign(rows, problems), problems, notes, axes, crs);
    }

    /// <summary>The one way in which all usable layers give their positions.</summary>
    private static (Axes Axes, Crs? Crs) SharedSystem(string path, List<Layer> layers)
    {
        var usable = layers.FindAll(layer => layer.Positions is not null);
        if (usable.Count == 0)
        {
            var largest = layers.MaxBy(layer => layer.Columns.Table.Rows.Count);
            throw new UserException($"{path}: {WhyUnusable(largest?.Columns)}");
        }

        var systems = usable.Select(layer => (layer.Positions!.Axes, layer.DeclaredCrs)).Distinct().ToList();
        if (systems.Count > 1)
        {
            var names = Words.Some(usable.Select(layer => Words.Quote(layer.Columns.Table.Name!)));
            throw new UserException(
                $"{path}: {names} give their positions in different ways; import each from a file of its own"
            );
        }

        return systems[0];
    }

    private static string WhyUnusable(Columns? columns)
    {
        var missing = columns?.Missing.FirstOrDefault();
        if (columns is not null && missing is null && columns.Table.Rows.Any(row => row.Shape is not null))
        {
            return "its shapes are lines or areas, not points";
        }

        if (columns is null || columns.Table.Header.Cells.Length == 0)
        {
            return "the file holds no rows";
        }

        var lack = missing is null
            ? "no columns of latitude and longitude, or of X and Y, were recognised"
            : $"there is no column {Words.Quote(missing)}";
        var names = Words.Some(columns.Table.Header.Cells.Select(Words.Quote), most: 30);
        return $"{lack} among {names}. "
            + "The file needs a header row; name its columns with --column lat=NAME --column lon=NAME, or x= and y=";
    }

    /// <summary>One of a file's tables.</summary>
    /// <param name="Positions">Null where it is not to be loaded.</param>
    private sealed record Layer(Columns Columns, Positions? Positions)
    {
        public bool IsNamedAfterKind => Kinds.OfSheet(Columns.Table.Name) is not null;

        public bool GivesKind => IsNamedAfterKind || Kinds.AreGiven(Columns);

        /// <summary>A file declares the system of its shapes, not that of its columns.</summary>
        public Crs? DeclaredCrs => Positions?.Cells.Length == 0 ? Columns.Table.Crs : null;

        public static Layer Of(Table table, ListOptions options)
        {
            var columns = new Columns(table, options.Columns);
            var positions = columns.Missing.Any() ? null : Positions.Choose(columns, options.Projected);
            return new Layer(columns, positions);
        }
    }
}
