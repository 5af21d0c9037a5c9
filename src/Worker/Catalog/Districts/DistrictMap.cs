using System.Text.RegularExpressions;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace HydrantDispatch.Worker.Catalog.Districts;

internal enum DistrictField
{
    Name,
    Population,
}

/// <param name="Parts">In the file's coordinates. They may overlap, or cross themselves.</param>
internal sealed record ListedDistrict(int Line, string Name, int? Population, IReadOnlyList<Polygon> Parts);

/// <summary>The districts of one file. Features of the same name are parts of one district.</summary>
internal sealed partial record DistrictMap(
    IReadOnlyList<ListedDistrict> Districts,
    Crs? Crs,
    string Detected,
    IReadOnlyList<Problem> Problems
)
{
    private const int LongestName = 200;

    public MapPoint[] Corners { get; } =
    [
        .. Districts
            .SelectMany(district => district.Parts)
            .SelectMany(part => part.Coordinates)
            .Select(point => new MapPoint(point.X, point.Y))
            .Distinct(),
    ];

    /// <param name="named">The columns that the user has named.</param>
    public static DistrictMap Read(string path, string? encodingName, IReadOnlyDictionary<DistrictField, string> named)
    {
        var table = DataFile
            .Read(path, encodingName, _ => 0)
            .Where(table => table.Rows.Any(row => Polygons(row).Any()))
            .ToList() switch
        {
            [var only] => only,
            [] => throw new UserException($"{path}: there are no polygons; districts come as GeoJSON or a shapefile"),
            var several => throw new UserException(
                $"{path}: it holds several maps ({Words.Some(several.Select(table => Words.Quote(table.Name!)))}); unpack it and import one"
            ),
        };

        int? Named(DistrictField field) =>
            !named.TryGetValue(field, out var name) ? null
            : Array.FindIndex(table.Header.Cells, cell => Words.Key(cell) == Words.Key(name)) is >= 0 and var column
                ? column
            : throw new UserException(
                $"{path}: there is no column {Words.Quote(name)} among {Words.Some(table.Header.Cells.Select(Words.Quote), most: 30)}"
            );

        var name = Named(DistrictField.Name) ?? NameColumn(table);
        var population = Named(DistrictField.Population) ?? Matching(table, PopulationName()).FirstOrDefault();
        var problems = new List<Problem>();
        var features = new List<(string Name, Row Row)>();
        foreach (var (index, row) in table.Rows.Index())
        {
            if (!Polygons(row).Any() || row[name].Length > LongestName)
            {
                var cause =
                    row[name].Length > LongestName
                        ? $"its name is longer than {LongestName} characters"
                        : "it has no polygon that can be read";
                problems.Add(new Problem(row.Line, $"{Words.Quote(row[name])} is not loaded: {cause}"));
                continue;
            }

            features.Add((row[name].Length > 0 ? row[name] : $"district-{index + 1}", row));
            if (row[name].Length == 0)
            {
                problems.Add(new Problem(row.Line, $"a district has no name, so it is '{features[^1].Name}'"));
            }
        }

        int? People(Row row) =>
            Numbers.Parse(row[population], row[population].Contains(',', StringComparison.Ordinal) ? '.' : ',')
                is >= 0
                    and < 1e9
                    and var people
                ? (int)Math.Round(people)
                : null;

        problems.AddRange(
            features
                .Where(feature => feature.Row[population].Length > 0 && People(feature.Row) is null)
                .Select(feature => new Problem(
                    feature.Row.Line,
                    $"the population {Words.Quote(feature.Row[population])} is not a number of people, and was left out"
                ))
        );

        // Parts that each give the same number repeat the whole district's; different numbers are each part's own.
        ListedDistrict[] districts =
        [
            .. features
                .GroupBy(feature => feature.Name, feature => feature.Row)
                .Select(parts => new ListedDistrict(
                    parts.First().Line,
                    parts.Key,
                    parts.Select(People).OfType<int>().Distinct().ToList() is [_, ..] counts
                        ? (int)Math.Min(counts.Sum(count => (long)count), int.MaxValue)
                        : null,
                    [.. parts.SelectMany(Polygons)]
                )),
        ];
        var detected =
            table.Format
            + (name is { } from ? $"; name from {Words.Quote(table.Header[from])}" : "")
            + (population is { } counted ? $", population from {Words.Quote(table.Header[counted])}" : "")
            + (districts.Length < features.Count ? $"; {features.Count:N0} features joined by name" : "");
        return new DistrictMap(districts, table.Crs, detected, problems);
    }

    private static IEnumerable<Polygon> Polygons(Row row) =>
        row.Shape is null
            ? []
            : PolygonExtracter.GetPolygons(row.Shape).Cast<Polygon>().Where(polygon => !polygon.IsEmpty);

    /// <summary>Exports often have names such as FIELD001, so the column that best tells the features apart in words will do, and failing that any that tells them apart.</summary>
    private static int? NameColumn(Table table)
    {
        int Distinct(int? column) =>
            table.Rows.Select(row => row[column]).Where(cell => cell.Length > 0).Distinct().Count();
        bool IsWords(int? column) =>
            table.Rows.Count(row => row[column].Count(char.IsLetter) * 2 > row[column].Length) * 2 > table.Rows.Count;

        var all = Enumerable
            .Range(0, table.Header.Cells.Length)
            .Cast<int?>()
            .Where(column => Distinct(column) > 0)
            .Except(Matching(table, PopulationName()))
            .ToList();
        return Matching(table, PlainName()).FirstOrDefault(column => Distinct(column) > 0)
            ?? Matching(table, LikelyName())
                .Where(column => Distinct(column) * 2 >= table.Rows.Count)
                .OrderByDescending(IsWords)
                .ThenByDescending(Distinct)
                .FirstOrDefault()
            ?? all.OrderByDescending(column => IsWords(column) && Distinct(column) * 2 > table.Rows.Count)
                .ThenByDescending(Distinct)
                .FirstOrDefault();
    }

    private static IEnumerable<int?> Matching(Table table, Regex name) =>
        table
            .Header.Cells.Index()
            .Where(column => name.IsMatch(Words.Key(column.Item)))
            .Select(column => (int?)column.Index);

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
