using System.Globalization;
using CsvHelper;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Writes CSV that a spreadsheet opens as it was meant.</summary>
internal static class CsvOutput
{
    /// <summary>The byte-order mark is what makes Japanese Excel read UTF-8.</summary>
    public static void Write(Stream stream, string[] header, IEnumerable<object?[]> rows)
    {
        using var csv = CsvWriter.Create(stream, new CsvWriterOptions { WriteByteOrderMark = true });
        csv.WriteRecord(header);
        foreach (var row in rows)
        {
            csv.WriteRecord(Array.ConvertAll(row, Cell));
        }
    }

    /// <summary>Whether a spreadsheet would take it for a formula, in half or full width.</summary>
    private static bool LooksLikeFormula(string text) =>
        text.TrimStart() is [var first, ..] && "=+-@＝＋－＠".Contains(first, StringComparison.Ordinal);

    /// <summary>An apostrophe keeps text as text. Numbers, negative ones too, stay numbers.</summary>
    private static string Cell(object? value) =>
        value switch
        {
            string[] list => Cell(string.Join(' ', list)),
            string text => LooksLikeFormula(text) ? $"'{text}" : text,
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
