using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>A table of readings, with what its first rows show of the way that it was written.</summary>
internal sealed class Sheet
{
    private const int RowsSampled = 200;

    private static readonly HashSet<string> Totals = new(StringComparer.OrdinalIgnoreCase)
    {
        "total",
        "sum",
        "average",
        "mean",
        "合計",
        "平均",
    };

    private readonly Table _start;

    /// <param name="rows">All of them, where the table holds only the first.</param>
    public Sheet(Table start, IEnumerable<Row>? rows = null)
    {
        _start = start;
        UnitRow = start.Rows.Take(1).FirstOrDefault(IsOfUnits);
        Rows = (rows ?? start.Rows).Skip(UnitRow is null ? 0 : 1).Where(IsData);
        var cells = start.Rows.Take(RowsSampled).SelectMany(row => row.Cells).Select(ReadingColumn.NumberIn);
        DecimalMark = Numbers.DecimalMark(cells.Where(cell => Numbers.Parse(cell) is not null)) ?? '.';
    }

    public string? Name => _start.Name;

    public string Format => _start.Format;

    public IReadOnlyList<string> Doubts => _start.Doubts;

    public Row Header => _start.Header;

    /// <summary>A second row of headings that holds the units.</summary>
    public Row? UnitRow { get; }

    /// <summary>May be gone through more than once.</summary>
    public IEnumerable<Row> Rows { get; }

    public char DecimalMark { get; }

    /// <summary>For an error.</summary>
    public string Headings => Words.Some(Header.Cells.Select(Words.Quote), most: 30);

    /// <summary>Not a comment or a total. A hydrant may be called #12, but a comment fills only one cell.</summary>
    private static bool IsData(Row row)
    {
        var isComment = row[0].StartsWith('#') && row.Cells.Skip(1).All(cell => cell.Length == 0);
        return !isComment && !Totals.Contains(row[0]);
    }

    private static bool IsOfUnits(Row row) =>
        row.Cells.Any(cell => Units.Pressure.Find(cell) is not null)
        && row.Cells.All(cell => ReadingColumn.NumberIn(cell).Length == 0);
}
