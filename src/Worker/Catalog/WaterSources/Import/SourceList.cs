using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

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
    public IReadOnlyList<UnusedColumn> Unused { get; init; } = [];

    /// <summary>What the user should settle about the file as a whole.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <exception cref="UserException">The file cannot be read, or gives no positions.</exception>
    public static SourceList Read(string path, ListOptions options)
    {
        List<Problem> problems = [];
        List<string> notes = [];
        var layers = LayersOf(path, options, problems, notes);
        var (axes, crs) = SharedSystem(path, layers);
        var fileName = System.IO.Path.GetFileNameWithoutExtension(path);
        var found = new List<Findings>();
        var sheets = new List<string>();
        var rows = new List<ListedSource>();
        foreach (var layer in layers)
        {
            var findings = new Findings(layer.Columns);
            foreach (var doubt in layer.Table.Doubts.Concat(layer.Positions!.Doubts))
            {
                findings.Problem(0, doubt);
            }

            var sources = SourceRows.Read(layer.Columns, layer.Positions, findings, options, fileName);
            rows.AddRange(sources);
            sheets.AddRange(Enumerable.Repeat(layer.Table.Name ?? "", sources.Count));
            found.Add(findings);
        }

        problems.AddRange(found.SelectMany(findings => findings.Problems));
        notes.InsertRange(0, found.SelectMany(findings => findings.Notes));
        if (axes == Axes.LatLon)
        {
            CheckDegrees(path, rows, problems);
        }

        var named = layers.Count > 1 ? WithSheetNames(rows, sheets, notes) : rows;
        return new SourceList(path, StableIds.Assign(named, problems, notes), problems, notes, axes, crs)
        {
            Unused = [.. found.SelectMany(findings => findings.Unused)],
            Warnings = [.. found.SelectMany(findings => findings.Warnings)],
        };
    }

    /// <summary>The tables to load, of which there is at least one.</summary>
    private static List<Layer> LayersOf(string path, ListOptions options, List<Problem> problems, List<string> notes)
    {
        var read = DataFile.Read(
            path,
            options.Encoding,
            cells => Columns.Score(cells, options.Columns),
            new OsmInterest(OsmTags.MaybeSource)
        );
        var all = read.Select(Layer.WithHeader).ToList();
        var isFiltered = options.Where.Count > 0 && all.Exists(table => table.Rows.Count > 0);
        var tables = isFiltered ? Filtered(all, path, options.Where, problems, notes) : all;
        var layers = tables.ConvertAll(table => Layer.Of(table, options));
        foreach (var entry in options.Map.Where(entry => !layers.Exists(layer => entry.IsIn(layer.Columns))))
        {
            problems.Add(new Problem(0, $"--map: no row has {Words.Quote(entry.Subject)}"));
        }

        // Where layers are named after kinds of source, one that is not may be valves or stations.
        var namedByKind = layers.Exists(layer => layer.IsNamedAfterKind && layer.Positions is not null);
        bool IsMapped(Layer layer) => options.Map.Any(entry => entry.Kind is not null && entry.IsIn(layer.Columns));
        var usable = layers.FindAll(layer =>
            layer.Positions is not null && (!namedByKind || layer.GivesKind || IsMapped(layer))
        );
        if (usable.Count == 0)
        {
            var largest = layers.MaxBy(layer => layer.Table.Rows.Count);
            throw new UserException($"{path}: {largest?.WhyUnusable() ?? "the file holds no rows"}");
        }

        var lack = namedByKind ? "it does not give both positions and a kind of source" : "it gives no positions";
        foreach (var table in layers.Except(usable).Select(layer => layer.Table).Where(table => table.Rows.Count > 0))
        {
            problems.Add(new Problem(0, $"{Words.Quote(table.Name ?? "")}: passed over: {lack}"));
        }

        return usable;
    }

    private static List<Table> Filtered(
        List<Table> tables,
        string path,
        IReadOnlyList<RowFilter> filters,
        List<Problem> problems,
        List<string> notes
    )
    {
        var left = RowFilter.Apply(filters, tables, path);
        notes.Add(
            $"--where keeps {left.Sum(table => table.Rows.Count):N0} of {Words.Count(tables.Sum(table => table.Rows.Count), "row")}"
        );
        foreach (var filter in filters.Where(filter => !tables.Exists(filter.IsMetIn)))
        {
            problems.Add(
                new Problem(0, $"--where: no row has {Words.Quote(filter.Value)} in {Words.Quote(filter.Column)}")
            );
        }

        return left;
    }

    /// <summary>The one way in which all layers give their positions.</summary>
    private static (Axes Axes, Crs? Crs) SharedSystem(string path, List<Layer> layers)
    {
        var systems = layers.Select(layer => (layer.Positions!.Axes, layer.DeclaredCrs)).Distinct().ToList();
        if (systems.Count > 1)
        {
            var names = Words.Some(layers.Select(layer => Words.Quote(layer.Table.Name ?? "")));
            throw new UserException(
                $"{path}: {names} give their positions in different ways; "
                    + "import each as a list of its own, with --where layer=NAME --list NAME"
            );
        }

        return systems[0];
    }

    private static void CheckDegrees(string path, List<ListedSource> rows, List<Problem> problems)
    {
        var areWhole = rows.TrueForAll(row => double.IsInteger(row.Position.X) && double.IsInteger(row.Position.Y));
        if (areWhole && rows.Count > 1)
        {
            throw new UserException(
                $"{path}: every position is in whole degrees, which are about 100 km apart. "
                    + "Minutes and seconds are read where they stand in the two columns after their degrees"
            );
        }

        if (DegreeColumns.SeemSexagesimal(rows))
        {
            var message =
                "the positions were read as decimal degrees, but their digits look like minutes and seconds, as if "
                + "35.0907 meant 35°09′07″. If so they are kilometres off: write them as 35 09 07";
            problems.Add(new Problem(0, message));
        }
    }

    private static List<ListedSource> WithSheetNames(List<ListedSource> rows, List<string> sheets, List<string> notes)
    {
        var bySheet = new Area("the name of the sheet or layer", [], IsLikely: true, sheets);
        if (Areas.Choose(rows, () => [bySheet]) is null)
        {
            return rows;
        }

        var joined = Areas.Join(rows, bySheet);
        notes.Add(Areas.Describe(bySheet, joined));
        return joined;
    }
}
