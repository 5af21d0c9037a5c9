using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>A condition that a row must meet to be read.</summary>
internal sealed record RowFilter(string Column, string Value, bool Excludes)
{
    /// <summary>Stands for the name of the sheet or layer, where a table has no such column.</summary>
    private const string Layer = "layer";

    /// <summary>From COLUMN=VALUE or COLUMN!=VALUE.</summary>
    public static RowFilter? Parse(string text)
    {
        if (text.Split('=', 2) is not [var left, var value])
        {
            return null;
        }

        var excludes = left.EndsWith('!');
        var column = Row.Clean(excludes ? left[..^1] : left);
        return column.Length > 0 ? new RowFilter(column, Row.Clean(value), excludes) : null;
    }

    /// <summary>
    /// The tables that have rows left. A row needs one of the wanted values in each column, and no excluded one.
    /// </summary>
    /// <exception cref="UserException">A column is in no table, or no row is left.</exception>
    public static List<Table> Apply(IReadOnlyList<RowFilter> filters, IReadOnlyList<Table> tables, string path)
    {
        if (filters.FirstOrDefault(filter => tables.All(table => filter.CellIn(table) is null)) is { } stray)
        {
            var names = tables.SelectMany(table => table.Header.Cells).Distinct().Select(Words.Quote);
            throw new UserException(
                $"{path}: --where: there is no column {Words.Quote(stray.Column)} among {Words.Some(names, most: 30)}"
            );
        }

        var left = tables.Select(table => Narrowed(table, filters)).Where(table => table.Rows.Count > 0).ToList();
        if (left.Count == 0)
        {
            var held = filters.DistinctBy(filter => filter.Column).Select(filter => filter.DescribeColumn(tables));
            throw new UserException($"{path}: --where leaves no row: {string.Join("; ", held)}");
        }

        return left;
    }

    public bool IsMetIn(Table table) => table.Rows.Any(MatcherFor(table));

    private static Table Narrowed(Table table, IReadOnlyList<RowFilter> filters)
    {
        var excluded = filters.Where(filter => filter.Excludes).Select(filter => filter.MatcherFor(table)).ToList();
        var wanted = filters
            .Where(filter => !filter.Excludes)
            .GroupBy(filter => Words.Key(filter.Column), filter => filter.MatcherFor(table))
            .ToList();
        bool IsKept(Row row) =>
            wanted.TrueForAll(column => column.Any(matches => matches(row)))
            && !excluded.Exists(matches => matches(row));

        return table with
        {
            Rows = [.. table.Rows.Where(IsKept)],
        };
    }

    private Func<Row, bool> MatcherFor(Table table)
    {
        // A folder takes in the folders inside it.
        var isOfFolders = Words.Key(Column) == Table.FolderColumn;
        bool Matches(string cell) =>
            Words.AreAlike(cell, Value)
            || (isOfFolders && cell.Split(Table.FolderSeparator).Any(folder => Words.AreAlike(folder, Value)));

        return CellIn(table) is { } cellOf ? row => Matches(cellOf(row)) : _ => false;
    }

    private Func<Row, string>? CellIn(Table table)
    {
        if (Columns.Find(table.Header.Cells, Column) is { } column)
        {
            return row => row[column];
        }

        return Words.Key(Column) == Layer && table.Name is { } name ? _ => name : null;
    }

    private string DescribeColumn(IEnumerable<Table> tables)
    {
        var cells = tables.SelectMany(table => CellIn(table) is { } cellOf ? table.Rows.Select(cellOf) : []);
        return $"{Words.Quote(Column)} holds {CountedValue.Describe(CountedValue.Of(cells))}";
    }
}
