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
internal sealed record DistrictMap(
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
        var table = OnlyMapIn(path, encodingName);

        int? Named(DistrictField field) =>
            named.TryGetValue(field, out var name) ? DistrictColumns.Named(name, table, path) : null;

        var name = Named(DistrictField.Name) ?? DistrictColumns.OfName(table);
        var population = Named(DistrictField.Population) ?? DistrictColumns.OfPopulation(table);
        List<Problem> problems = [.. table.Doubts.Select(doubt => new Problem(0, doubt))];
        var features = NamedFeatures(table, name, problems);
        foreach (var (_, row) in features)
        {
            if (row[population].Length > 0 && People(row[population]) is null)
            {
                var message =
                    $"the population {Words.Quote(row[population])} is not a number of people, and was left out";
                problems.Add(new Problem(row.Line, message) { Cause = "population" });
            }
        }

        var byName = features.GroupBy(feature => feature.Name, feature => feature.Row);
        ListedDistrict[] districts = [.. byName.Select(parts => Join(parts, population))];

        var nameFrom = name is null ? "" : $"; name from {Words.Quote(table.Header[name])}";
        var populationFrom = population is null ? "" : $", population from {Words.Quote(table.Header[population])}";
        var joined = districts.Length < features.Count ? $"; {features.Count:N0} features joined by name" : "";
        return new DistrictMap(districts, table.Crs, table.Format + nameFrom + populationFrom + joined, problems);
    }

    private static Table OnlyMapIn(string path, string? encodingName)
    {
        var tables = DataFile.Read(path, encodingName, _ => 0);
        var maps = tables.Where(table => table.Rows.Any(row => Polygons(row).Any())).ToList();
        if (maps.Count == 0)
        {
            throw new UserException(
                $"{path}: there are no polygons; districts come as GeoJSON, KML, a GeoPackage or a shapefile"
            );
        }

        if (maps.Count > 1)
        {
            var names = Words.Some(maps.Select(table => Words.Quote(table.Name!)));
            throw new UserException($"{path}: it holds several maps ({names}); save one in a file of its own");
        }

        return maps[0];
    }

    private static List<(string Name, Row Row)> NamedFeatures(Table table, int? nameColumn, List<Problem> problems)
    {
        List<(string Name, Row Row)> features = [];
        foreach (var (index, row) in table.Rows.Index())
        {
            var name = row[nameColumn];
            if (Fault(name, row) is { } fault)
            {
                problems.Add(new Problem(row.Line, $"{Words.Quote(name)} is not loaded: {fault}") { Cause = fault });
                continue;
            }

            if (name.Length == 0)
            {
                name = $"district-{index + 1}";
                problems.Add(new Problem(row.Line, $"a district has no name, so it is '{name}'") { Cause = "no name" });
            }

            features.Add((name, row));
        }

        return features;
    }

    private static string? Fault(string name, Row row)
    {
        if (name.Length > LongestName)
        {
            return $"its name is longer than {LongestName} characters";
        }

        return Polygons(row).Any() ? null : "it has no polygon that can be read";
    }

    private static ListedDistrict Join(IGrouping<string, Row> parts, int? populationColumn)
    {
        // Parts that each give the same number repeat the whole district's; different numbers are each part's own.
        var counts = parts.Select(part => People(part[populationColumn])).OfType<int>().Distinct().ToList();
        var total = (int)Math.Min(counts.Sum(count => (long)count), int.MaxValue);
        int? population = counts.Count > 0 ? total : null;
        return new ListedDistrict(parts.First().Line, parts.Key, population, [.. parts.SelectMany(Polygons)]);
    }

    /// <summary>People come whole, so "1,234" and "1.234" are both over a thousand.</summary>
    private static int? People(string cell)
    {
        var decimalMark = cell.Contains(',', StringComparison.Ordinal) ? '.' : ',';
        var people = Numbers.Parse(cell, decimalMark);
        return people is >= 0 and < 1e9 ? (int)Math.Round(people.Value) : null;
    }

    private static IEnumerable<Polygon> Polygons(Row row) =>
        row.Shape is null
            ? []
            : PolygonExtracter.GetPolygons(row.Shape).Cast<Polygon>().Where(polygon => !polygon.IsEmpty);
}
