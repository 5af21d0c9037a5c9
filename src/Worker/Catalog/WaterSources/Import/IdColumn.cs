using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>The column that identifies a table's sources.</summary>
/// <param name="IsGuess">Its heading is not one of the usual ones.</param>
internal sealed partial record IdColumn(int Column, bool IsGuess)
{
    private const int LongestLabel = 24;
    private const double NearlyAll = 0.9;

    /// <summary>
    /// The likeliest column whose values mostly differ. With none, a short name that each row has to itself, or any
    /// number that does, is more use to a crew than a made-up id.
    /// </summary>
    public static IdColumn? Find(Columns columns, IReadOnlyList<int> spare)
    {
        var rows = columns.Table.Rows;
        bool MostlyRepeats(int column) => rows.DistinctBy(row => row[column]).Count() * 2 < rows.Count;
        bool HasIds(int column) => rows.Count == 1 || !columns.Cells(column).All(IsZero);

        var usual = columns.Filled(Field.Id).Where(HasIds).OrderBy(MostlyRepeats).Select(Known).FirstOrDefault();
        var isKnownToCrews = usual is not null && !ColumnNames.IsRecordNumber(columns.Table.Header[usual.Column]);
        if (isKnownToCrews || columns.IsNamed(Field.Id))
        {
            return usual;
        }

        var ofSources = NumberedUnder(NumberOfSource(), columns, spare).Where(HasIds);
        var better = ofSources.Where(column => usual is null || !MostlyRepeats(column));
        return better.Select(Guessed).FirstOrDefault() ?? usual ?? StandIn(columns, spare);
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

    private static IdColumn? StandIn(Columns columns, IReadOnlyList<int> spare)
    {
        var rows = columns.Table.Rows.Count;
        int Variety(int column) => Labels(columns, column).Distinct().Count();

        var names = columns.Filled(Field.Name).ToList();
        var uniqueNames = names.Where(column => Variety(column) == rows).Select(Known);
        var numbers = NumberedUnder(AnyNumber(), columns, spare).Where(column => Variety(column) >= rows * NearlyAll);
        var numberedNames = names.Where(column => IsNumbered(columns, column));
        var guesses = numbers.Concat(numberedNames).Select(Guessed);
        return uniqueNames.Concat(guesses).FirstOrDefault();
    }

    private static IEnumerable<int> NumberedUnder(Regex heading, Columns columns, IReadOnlyList<int> spare)
    {
        string KeyOf(int column) =>
            ColumnNames.KeyOf(columns.Table.Header[column].Replace("#", "no", StringComparison.Ordinal));

        return spare.Where(column => heading.IsMatch(KeyOf(column)) && IsNumbered(columns, column));
    }

    private static bool IsNumbered(Columns columns, int column) =>
        Labels(columns, column).Count(cell => cell.Any(char.IsDigit)) >= columns.Table.Rows.Count * NearlyAll;

    private static IEnumerable<string> Labels(Columns columns, int column) =>
        columns.Cells(column).Where(cell => cell.Length <= LongestLabel);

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
