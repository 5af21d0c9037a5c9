using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Streets.Reading;

/// <summary>
/// The names in a department's file. North American files keep "N Oak St" in parts, with or without the whole.
/// </summary>
internal sealed partial class RoadNames(Table table, int? column)
{
    private readonly int?[] _before = PartsAround(table, column, PreDirection(), PreType());
    private readonly int?[] _after = PartsAround(table, column, PostType(), PostDirection());

    public static int? Recognise(Table table)
    {
        bool HoldsWords(int? column) => table.Rows.Any(row => row[column].Any(char.IsLetter));

        return table.ColumnsNamed(WholeName()).Concat(table.ColumnsNamed(AnyName())).FirstOrDefault(HoldsWords);
    }

    /// <summary>Such a column is often called TYPE, and its Trail and Canal are streets like any other.</summary>
    public static bool HoldsEndings(Table table, int? column) =>
        table.Rows.Select(row => row[column]).Distinct().Any(value => Ending().IsMatch(Words.Key(value)));

    public string? Of(Row row)
    {
        var name = row[column];
        if (Words.Key(name) is "" or "null" or "none" or "nan" or "unnamed" or "unknown" or "noname")
        {
            return null;
        }

        // The name may have the parts already.
        var words = name.Split(' ');
        bool IsMissing(string part) => part is not "" && !words.Contains(part, StringComparer.OrdinalIgnoreCase);

        var before = _before.Select(part => row[part]).Where(IsMissing);
        var after = _after.Select(part => row[part]).Where(IsMissing);
        return string.Join(' ', [.. before, name, .. after]);
    }

    private static int?[] PartsAround(Table table, int? column, params Regex[] parts)
    {
        bool IsMeant(Regex part, int? candidate) => part != PostType() || HoldsEndings(table, candidate);
        int? Find(Regex part) => table.ColumnsNamed(part).FirstOrDefault(candidate => IsMeant(part, candidate));

        var isWhole = WholeName().IsMatch(Words.Key(table.Header[column]));
        return isWhole ? [] : [.. parts.Select(Find)];
    }

    [GeneratedRegex(
        "^((st|str|street|rd|road|linear)?(full|complete|whole)(st|str|street|rd|road)?(name?|nm)?|st(reet)?label"
            + "|(st|street|rd|road|linear)?name?full|lfname)$"
    )]
    private static partial Regex WholeName();

    [GeneratedRegex(
        "^((st|str|street|rd|road|feature|strassen)?(name?|nm|nom)1?|streets?|roads?|label|strasse|bezeichnung"
            + "|nom(voie|rue)[a-z]*|libelle|odonyme|(道路|路線|通り|河川)?名称?|愛称|通称|名前)$"
    )]
    private static partial Regex AnyName();

    [GeneratedRegex("^(st|street)?(predir(ection(al)?)?|prefix(dir)?)$")]
    private static partial Regex PreDirection();

    [GeneratedRegex("^(st|street)?pretype?$")]
    private static partial Regex PreType();

    [GeneratedRegex("^(st|str|street|rd|road)?((post?|suf(fix)?)?type?|postyp|suffix)$")]
    private static partial Regex PostType();

    [GeneratedRegex("^(st|street)?(post?|suf(fix)?)dir(ection(al)?)?$")]
    private static partial Regex PostDirection();

    [GeneratedRegex("^(st|ave?|rd|dr|ln|avenue|court|boulevard)$")]
    private static partial Regex Ending();
}
