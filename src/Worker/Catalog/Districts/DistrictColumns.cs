using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Districts;

/// <summary>Finds the columns that hold a district's name and its population.</summary>
internal static partial class DistrictColumns
{
    /// <summary>The column that the user has named.</summary>
    public static int Named(string name, Table table, string path)
    {
        var column = Array.FindIndex(table.Header.Cells, cell => Words.Key(cell) == Words.Key(name));
        if (column < 0)
        {
            var names = Words.Some(table.Header.Cells.Select(Words.Quote), most: 30);
            throw new UserException($"{path}: there is no column {Words.Quote(name)} among {names}");
        }

        return column;
    }

    public static int? OfPopulation(Table table) => Matching(table, PopulationName()).FirstOrDefault();

    /// <summary>
    /// Exports often have names such as FIELD001, so the column that best tells the features apart in words will do,
    /// and failing that any that tells them apart.
    /// </summary>
    public static int? OfName(Table table)
    {
        var rows = table.Rows;

        int Variety(int? column) => rows.Select(row => row[column]).Where(cell => cell.Length > 0).Distinct().Count();
        bool HoldsWords(int? column) => rows.Count(row => IsMostlyLetters(row[column])) * 2 > rows.Count;

        var plainlyNamed = Matching(table, PlainName()).Where(column => Variety(column) > 0);
        var likelyNamed = Matching(table, LikelyName())
            .Where(column => Variety(column) * 2 >= rows.Count)
            .OrderByDescending(HoldsWords)
            .ThenByDescending(Variety);
        var anyOther = All(table)
            .Except(Matching(table, PopulationName()))
            .Where(column => Variety(column) > 0)
            .OrderByDescending(column => HoldsWords(column) && Variety(column) * 2 > rows.Count)
            .ThenByDescending(Variety);
        return plainlyNamed.FirstOrDefault() ?? likelyNamed.FirstOrDefault() ?? anyOther.FirstOrDefault();
    }

    private static bool IsMostlyLetters(string cell) => cell.Count(char.IsLetter) * 2 > cell.Length;

    private static IEnumerable<int?> All(Table table) => Enumerable.Range(0, table.Header.Cells.Length).Cast<int?>();

    private static IEnumerable<int?> Matching(Table table, Regex name) =>
        All(table).Where(column => name.IsMatch(Words.Key(table.Header[column])));

    [GeneratedRegex("^(name|districtname|districtna|名称|名前|地区名|区域名|nom|meis[hy]ou?)$")]
    private static partial Regex PlainName();

    [GeneratedRegex(
        "name|^nom|nm$|名$|名称|district|地区|区域|bezirk|bezeichnung|ortsteil|libelle|label|title|^ward$|^zone$"
    )]
    private static partial Regex LikelyName();

    [GeneratedRegex(
        "^((total|tot)?pop(ulation|ulatio)?[0-9]*|総?人口(総数)?人?|jinkou?|einwohner(zahl)?|ewz|habitants)$"
    )]
    private static partial Regex PopulationName();
}
