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

/// <summary>A list of water sources with unique ids. As read, its positions are exactly the file's. Needs no database.</summary>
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
        var tables = DataFile
            .Read(path, options.Encoding, cells => Columns.Score(cells, options.Columns))
            .Select(table => new Columns(table, options.Columns))
            .Select(columns =>
                (
                    Columns: columns,
                    Positions: columns.Missing.Any() ? null : Positions.Choose(columns, options.Projected)
                )
            )
            .ToList();

        // Where layers are named after kinds of source, one that is not may be valves or stations.
        var named = tables.Any(table =>
            Kinds.OfSheet(table.Columns.Table.Name) is not null && table.Positions is not null
        );
        tables =
        [
            .. tables.Select(table =>
                named && Kinds.OfSheet(table.Columns.Table.Name) is null && !Kinds.AreGiven(table.Columns)
                    ? table with
                    {
                        Positions = null,
                    }
                    : table
            ),
        ];
        var usable = tables.Where(table => table.Positions is not null).ToList();
        if (usable.Count == 0)
        {
            throw new UserException(
                $"{path}: {WhyUnusable(tables.MaxBy(table => table.Columns.Table.Rows.Count).Columns)}"
            );
        }

        var systems = usable
            .Select(table =>
                (table.Positions!.Axes, Crs: table.Positions.Cells.Length == 0 ? table.Columns.Table.Crs : null)
            )
            .Distinct()
            .ToList();
        if (systems is not [var (axes, crs)])
        {
            throw new UserException(
                $"{path}: {Words.Some(usable.Select(table => Words.Quote(table.Columns.Table.Name!)))} give their positions in different ways; import each from a file of its own"
            );
        }

        var (rows, problems, notes) = (new List<ListedSource>(), new List<Problem>(), new List<string>());
        foreach (
            var (columns, positions) in tables.Where(table =>
                table.Positions is not null || table.Columns.Table.Rows.Count > 0
            )
        )
        {
            var findings = new Findings(columns);
            if (positions is null)
            {
                findings.Problem(
                    0,
                    named
                        ? "passed over: it does not give both positions and a kind of source"
                        : "passed over: it gives no positions"
                );
            }
            else
            {
                rows.AddRange(
                    SourceRows.Read(
                        columns,
                        positions,
                        findings,
                        options.Kind,
                        System.IO.Path.GetFileNameWithoutExtension(path)
                    )
                );
                notes.Add(findings.Summary);
            }

            problems.AddRange(findings.Problems);
        }

        if (rows.Count(row => row.Id.Length == 0) is > 0 and var blank)
        {
            notes.Add($"ids made from the position for {Words.Count(blank, "row")} with none");
        }

        return new SourceList(path, StableIds.Assign(rows, problems), problems, notes, axes, crs);
    }

    private static string WhyUnusable(Columns? columns) =>
        columns?.Table.Rows.Any(row => row.Shape is not null) == true && !columns.Missing.Any()
            ? "its shapes are lines or areas, not points"
        : columns is null || columns.Table.Header.Cells.Length == 0 ? "the file holds no rows"
        : $"{(columns.Missing.FirstOrDefault() is { } name ? $"there is no column {Words.Quote(name)}" : "no columns of latitude and longitude, or of X and Y, were recognised")} "
            + $"among {Words.Some(columns.Table.Header.Cells.Select(Words.Quote), most: 30)}. "
            + "The file needs a header row; name its columns with --column lat=NAME --column lon=NAME, or x= and y=";
}
