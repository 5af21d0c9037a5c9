using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Leakage;

internal static class FieldSheet
{
    /// <summary>The one table of a file that has the columns needed, each beyond doubt.</summary>
    /// <param name="named">With --column.</param>
    /// <exception cref="UserException">There is none, or there are several.</exception>
    public static (Sheet Sheet, FieldColumns<TField> Columns) Read<TField>(
        Remarks remarks,
        string? encoding,
        IReadOnlyList<(TField Field, Regex Key)> known,
        IReadOnlyDictionary<TField, string>? named,
        params TField[] needed
    )
        where TField : struct, Enum
    {
        FieldColumns<TField> ColumnsOf(string[] header) =>
            new(header, known, named ?? new Dictionary<TField, string>());

        var tables = LongFile.Read(remarks.Path, encoding, header => ColumnsOf(header).Count);
        Sheet[] sheets = [.. tables.Select(table => new Sheet(table.Start, table.Rows))];
        string? FaultOf(Sheet sheet) => WhyUnusable(sheet, ColumnsOf(sheet.Header.Cells), needed);

        var usable = Array.FindAll(sheets, sheet => FaultOf(sheet) is null);
        if (usable is not [var only])
        {
            var names = Words.Some(usable.Select(sheet => Words.Quote(sheet.Name ?? "")));
            var cause =
                usable.Length > 1
                    ? $"it holds several such tables ({names}); save one in a file of its own"
                    : sheets.Select(FaultOf).FirstOrDefault() ?? "the file holds no rows";
            throw new UserException($"{remarks.Path}: {cause}");
        }

        foreach (var doubt in only.Doubts)
        {
            remarks.Problem(0, doubt);
        }

        return (only, ColumnsOf(only.Header.Cells));
    }

    private static string? WhyUnusable<TField>(Sheet sheet, FieldColumns<TField> columns, TField[] needed)
        where TField : struct, Enum
    {
        static string NameOf(TField field) => field.ToString().ToLowerInvariant();

        if (sheet.Header.Cells.Length == 0)
        {
            return "the file holds no rows";
        }

        if (columns.Missing is [var name, ..])
        {
            return $"there is no column {Words.Quote(name)} among {sheet.Headings}";
        }

        if (Array.FindAll(needed, field => !columns.Has(field)) is [var lacking, ..])
        {
            return $"no column was recognised for {NameOf(lacking)} among {sheet.Headings}. "
                + $"The file needs a header row; name a column with --column {NameOf(lacking)}=NAME";
        }

        if (columns.Rivals is [var (doubtful, rival), ..])
        {
            return $"{Words.Quote(sheet.Header[columns[doubtful]])} and {Words.Quote(sheet.Header[rival])} could each "
                + $"be the {NameOf(doubtful)}; name one with --column {NameOf(doubtful)}=NAME";
        }

        return null;
    }
}
