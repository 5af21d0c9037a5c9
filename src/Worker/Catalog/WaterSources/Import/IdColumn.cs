using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>The column that identifies a table's sources.</summary>
/// <param name="IsGuess">Its heading is not one of the usual ones.</param>
internal sealed partial record IdColumn(int Column, bool IsGuess)
{
    private const int LongestLabel = 24;

    /// <summary>The likeliest column whose values mostly differ: one full of "0" identifies nothing.</summary>
    /// <remarks>
    /// With no such column, a short name that each row has to itself is more use to a crew than a made-up id.
    /// </remarks>
    public static IdColumn? Find(Columns columns, IEnumerable<int> spare)
    {
        var rows = columns.Table.Rows;
        bool MostlyRepeats(int column) => rows.DistinctBy(row => row[column]).Count() * 2 < rows.Count;
        bool IsOnlyZeros(int column) => rows.Count > 1 && columns.Cells(column).All(IsZero);
        IEnumerable<string> Labels(int column) => columns.Cells(column).Where(cell => cell.Length <= LongestLabel);
        bool IsNumbered(int column) => Labels(column).Count(cell => cell.Any(char.IsDigit)) * 10 >= rows.Count * 9;
        bool IsHeaded(int column, Regex heading) =>
            heading.IsMatch(
                ColumnNames.KeyOf(columns.Table.Header[column].Replace("#", "no", StringComparison.Ordinal))
            );

        var usual = columns.Filled(Field.Id).Where(column => !IsOnlyZeros(column)).OrderBy(MostlyRepeats).Select(Known);
        var best = usual.FirstOrDefault();
        if (
            columns.IsNamed(Field.Id)
            || (best is not null && !ColumnNames.IsRecordNumber(columns.Table.Header[best.Column]))
        )
        {
            return best;
        }

        var ofSources = spare.Where(column =>
            IsHeaded(column, NumberOfSource()) && IsNumbered(column) && !IsOnlyZeros(column)
        );
        var names = columns.Filled(Field.Name).ToList();
        var uniqueNames = names.Where(column => Labels(column).Distinct().Count() == rows.Count);
        var ofAnything = spare.Where(column =>
            IsHeaded(column, AnyNumber())
            && IsNumbered(column)
            && Labels(column).Distinct().Count() * 10 >= rows.Count * 9
        );
        return ofSources.Where(column => best is null || !MostlyRepeats(column)).Select(Guessed).FirstOrDefault()
            ?? best
            ?? uniqueNames
                .Select(Known)
                .Concat(ofAnything.Concat(names.Where(IsNumbered)).Select(Guessed))
                .FirstOrDefault();
    }

    /// <summary>Exports write 0 or 0-0 where nobody has given a number.</summary>
    public static bool IsZero(string id) => id.All(c => c is '0' or '-' or '.' or ',' or '_' or ' ');

    /// <summary>Reads a column of ids. Some tools write a whole column of whole numbers as 12.0.</summary>
    public static Func<Row, string> Reader(Table table, int? column)
    {
        var filled = table.Rows.Select(row => row[column]).Where(cell => cell.Length > 0);
        if (filled.All(IsWholeWithDecimal))
        {
            return row => row[column].Length == 0 ? "" : row[column][..^2];
        }

        return row => Identifier(row[column]);
    }

    private static IdColumn Known(int column) => new(column, IsGuess: false);

    private static IdColumn Guessed(int column) => new(column, IsGuess: true);

    private static bool IsWholeWithDecimal(string cell) =>
        cell is [_, .., '.' or ',', '0'] && cell[..^2].All(char.IsAsciiDigit);

    /// <summary>
    /// A dispatch system will send the id back in plain letters and digits, however the list was typed.
    /// </summary>
    private static string Identifier(string cell)
    {
        var meansNone = cell.ToUpperInvariant() is "NULL" or "<NULL>" or "N/A" or "#N/A" or "-";
        return meansNone ? "" : string.Concat(cell.Select(Plain));
    }

    private static char Plain(char c) =>
        c switch
        {
            >= '！' and <= '～' => (char)(c - '！' + '!'),
            _ when char.IsControl(c) => ' ',
            _ => c,
        };

    [GeneratedRegex(
        "^(fire)?(hydrant|hyd|fh|plug|asset|facility)(no|nbr|label)?$|^(消[火防]栓|水利|设施|設施)?(編號|编号)$"
            + "|^(시설|관리|소화전)번호$|^(id|n|no|num|numero|cod|codigo|codice)(de|do)?(h?idrante|pei|sdis|borne)$"
    )]
    private static partial Regex NumberOfSource();

    [GeneratedRegex(
        "^(?!.*(phone|tel|電話|郵便|post|zip|house|street|parcel))((id|num|cod).*|.*(id|no|nr|num|number|nummer|code|番号|コード|編號|编号|번호))$"
    )]
    private static partial Regex AnyNumber();
}
