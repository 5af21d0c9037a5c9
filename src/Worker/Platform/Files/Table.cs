using System.Text;
using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Rows under named columns, whatever the format that held them.</summary>
/// <param name="Format">What was detected, for the report.</param>
internal sealed record Table(string Format, Row Header, IReadOnlyList<Row> Rows)
{
    /// <summary>The column that names a row's folders, outermost first, in formats that have them.</summary>
    public const string FolderColumn = "folder";

    public const string FolderSeparator = " > ";

    /// <summary>The sheet, layer or packed file, where one file holds several tables.</summary>
    public string? Name { get; init; }

    /// <summary>The system that the file declares for its shapes.</summary>
    public Crs? Crs { get; init; }

    /// <summary>Whether it came in one of OpenStreetMap's own formats.</summary>
    public bool IsOpenStreetMap { get; init; }

    /// <summary>What stands above the header.</summary>
    public IReadOnlyList<Row> Titles { get; init; } = [];

    /// <summary>Why the table may not be whole, or may not say what its author wrote.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>Those whose name matches as a <see cref="Words.Key"/>.</summary>
    public IEnumerable<int?> ColumnsNamed(Regex name) =>
        Enumerable.Range(0, Header.Cells.Length).Cast<int?>().Where(column => name.IsMatch(Words.Key(Header[column])));

    public Table WithDoubt(string? doubt) => doubt is null ? this : this with { Doubts = [.. Doubts, doubt] };
}

/// <param name="Line">The line of a text file, the row of a sheet or the record of a shapefile, from 1.</param>
internal sealed record Row(int Line, string[] Cells)
{
    public Geometry? Shape { get; init; }

    public bool IsEmpty => Shape is null && Cells.All(string.IsNullOrEmpty);

    /// <summary>Empty where the row is short or there is no such column.</summary>
    public string this[int? column] => column is { } index && index < Cells.Length ? Cells[index] : "";

    /// <summary>
    /// A cell as it is kept: trimmed, with accents composed as most keyboards type them, and without the NUL that
    /// PostgreSQL cannot store.
    /// </summary>
    public static string Clean(string? cell)
    {
        var spaced = (cell ?? "").Replace('\0', ' ').Replace('\u00A0', ' ');
        var trimmed = spaced.Trim('\uFEFF', '\u200B').Trim();
        return Words.Normalized(trimmed, NormalizationForm.FormC);
    }
}
