using HydrantDispatch.Worker.Catalog.WaterSources.Import.Vocabulary;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>One of a file's tables.</summary>
/// <param name="Positions">Null where it is not to be loaded.</param>
internal sealed record Layer(Columns Columns, Positions? Positions)
{
    public Table Table => Columns.Table;

    public bool IsNamedAfterKind => KindWords.OfHeading(Table.Name)?.Kind is not null;

    public bool GivesKind => IsNamedAfterKind || RowKinds.AreGiven(Columns);

    /// <summary>A file declares the system of its shapes, not that of its columns.</summary>
    public Crs? DeclaredCrs => Positions?.Cells.Length == 0 ? Table.Crs : Positions?.Crs;

    public static Layer Of(Table table, ListOptions options)
    {
        var named = options.Columns.ToDictionary();
        foreach (var field in options.RememberedColumns)
        {
            if (named[field].Length > 0 && Columns.Find(table.Header.Cells, named[field]) is null)
            {
                named.Remove(field, out var gone);
                table = table.WithDoubt($"the column {Words.Quote(gone!)}, which the list remembers, is not there");
            }
        }

        var columns = new Columns(OsmTags.Resolve(table), named);
        var positions = columns.Missing.Any() ? null : Positions.Choose(columns, options);
        return new Layer(columns, positions);
    }

    /// <summary>Where the row that was taken for the header holds a position, the table has no header.</summary>
    public static Table WithHeader(Table table)
    {
        if (table.Header.Line == 0 || table.Header.Cells.Count(DegreeColumns.IsWrittenAsAngle) < 2)
        {
            return table;
        }

        List<Row> rows = [.. table.Titles, table.Header, .. table.Rows];
        var names = Enumerable.Range(1, rows.Max(row => row.Cells.Length)).Select(number => $"column {number}");
        return table with { Format = $"{table.Format}, with no header", Header = new Row(0, [.. names]), Rows = rows };
    }

    /// <summary>For an error, where it gives no positions.</summary>
    public string WhyUnusable()
    {
        var missing = Columns.Missing.FirstOrDefault();
        if (missing is null && Table.Rows.Any(row => row.Shape is not null))
        {
            return "its shapes are lines or areas, not points";
        }

        if (Table.Header.Cells.Length == 0)
        {
            return "the file holds no rows";
        }

        var lack = missing is null
            ? "no columns of latitude and longitude, or of X and Y, were recognised"
            : $"there is no column {Words.Quote(missing)}";
        var names = Words.Some(Table.Header.Cells.Select(Words.Quote), most: 30);
        var isPlain = names.All(char.IsAscii) || Table.Format.Contains("utf-", StringComparison.Ordinal);
        var encoding = isPlain ? "" : $". It was read as {Table.Format}; if those names are garbled, add --encoding";
        return $"{lack} among {names}. "
            + $"The file needs a header row; name its columns with --column lat=NAME --column lon=NAME, or x= and y={encoding}";
    }
}
