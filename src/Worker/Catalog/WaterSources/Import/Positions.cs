using System.Text.RegularExpressions;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>How a list gives its positions.</summary>
internal enum Axes
{
    /// <summary>Columns that are called latitude and longitude, and hold degrees.</summary>
    LatLon,

    /// <summary>Columns called X and Y, of which either may be the northing.</summary>
    XY,

    /// <summary>Shapes, or columns whose names say which is the easting.</summary>
    EastNorth,
}

/// <summary>One way of reading a position from each row of a table.</summary>
/// <param name="Cells">The columns read; none for the rows' shapes.</param>
internal sealed partial record Positions(Axes Axes, int[] Cells, char DecimalMark, Func<Row, MapPoint?> Read)
{
    /// <summary>The system that the headings name.</summary>
    public Crs? Crs { get; init; }

    /// <summary>Why other columns were passed over.</summary>
    public string? Note { get; init; }

    /// <summary>Why these may not be the places that the file means.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>The way that serves the most rows; null where the table has no columns or shapes for it.</summary>
    public static Positions? Choose(Columns columns, ListOptions options)
    {
        var rows = columns.Table.Rows;
        var ways = WaysInColumns(columns);
        Field[] fields = [Field.Lat, Field.Lon, Field.X, Field.Y, Field.Position];
        int[] named = [.. fields.Where(columns.IsNamed).SelectMany(columns.Candidates)];
        if (named.Length > 0)
        {
            var asNamed = ways.MaxBy(way => way.Cells.Intersect(named).Count());
            return asNamed is null ? null : Datums.Settle(asNamed, [], columns, options.Crs);
        }

        // Among points, an outline is a pond or a tank. A file of outlines alone is a map of something else.
        if (rows.Any(row => row.Shape?.NumPoints == 1))
        {
            return new Positions(Axes.EastNorth, [], '.', OfShape);
        }

        ways.AddRange(DegreeColumns.ByValues(columns, [.. ways.SelectMany(way => way.Cells)]));
        if (ways.Count < 2)
        {
            return ways.Count == 0 ? null : Datums.Settle(ways[0], [], columns, options.Crs);
        }

        var merits = ways.ConvertAll(way => (Way: way, Merit: way.Merit(rows, options.Projected)));
        var (best, most) = merits.MaxBy(way => way.Merit);
        var rivals = merits
            .Where(way => way.Merit.ReadsAny && way.Merit.Served * 10 >= most.Served * 9)
            .Select(way => way.Way)
            .Where(way => !way.Cells.Intersect(best.Cells).Any());
        return Datums.Settle(best, [.. rivals], columns, options.Crs);
    }

    public Positions WithDoubt(string? doubt) => doubt is null ? this : this with { Doubts = [.. Doubts, doubt] };

    public string Describe(Columns columns) =>
        string.Join(" and ", Cells.Select(columns.NameOf).DefaultIfEmpty("the shapes"));

    private static List<Positions> WaysInColumns(Columns columns)
    {
        var inOneCell = columns.Filled(Field.Position).Select(column => InOneCell(columns, column));
        return
        [
            .. Pairs(columns, Field.Lon, Field.Lat),
            .. Pairs(columns, Field.X, Field.Y),
            .. Pairs(columns, Field.X, Field.Lat),
            .. Pairs(columns, Field.Lon, Field.Y),
            .. inOneCell.Where(way => columns.Table.Rows.Any(row => way.Read(row) is not null)),
        ];
    }

    private static MapPoint? OfShape(Row row)
    {
        if (row.Shape is not ({ NumPoints: 1 } or { Dimension: Dimension.Surface }))
        {
            return null;
        }

        var point = row.Shape.InteriorPoint;
        return point is { IsEmpty: false } ? Usable(point.X, point.Y) : null;
    }

    private static IEnumerable<Positions> Pairs(Columns columns, Field east, Field north) =>
        from x in columns.Candidates(east).Take(3)
        from y in columns.Candidates(north).Take(3)
        where x != y && Datums.Agree(columns, x, y)
        select DegreeColumns.InParts(columns, x, y) ?? Pair(columns, x, y, east);

    public static Positions Pair(Columns columns, int x, int y, Field east)
    {
        var cells = columns.Table.Rows.SelectMany(row => new[] { row[x], row[y] });
        string[] sample = [.. cells.Where(cell => cell.Length > 0).Take(2000)];

        // Degrees have no thousands, so a comma in them is a decimal mark.
        var namedAsDegrees = east == Field.Lon;
        var hasCommas = sample.Any(cell => cell.Contains(',', StringComparison.Ordinal));
        var mark = Numbers.DecimalMark(sample) ?? (namedAsDegrees && hasCommas ? ',' : '.');
        if (namedAsDegrees && sample.Count(cell => FitsDegrees(cell, mark)) * 2 >= sample.Length)
        {
            return new Positions(Axes.LatLon, [x, y], mark, row =>
                Usable(Numbers.ParseDegrees(row[x]), Numbers.ParseDegrees(row[y]))
            );
        }

        double? Coordinate(string cell) => Numbers.Parse(cell, mark) ?? Numbers.ParseDegrees(cell);

        var namedByUser = columns.IsNamed(Field.X) || columns.IsNamed(Field.Y);
        var isCalledX = ColumnNames.KeyOf(columns.Table.Header[x]).Contains('x', StringComparison.Ordinal);
        var axes = isCalledX && !namedByUser ? Axes.XY : Axes.EastNorth;
        return new Positions(axes, [x, y], mark, row => Usable(Coordinate(row[x]), Coordinate(row[y])));
    }

    private static bool FitsDegrees(string cell, char mark) =>
        Math.Abs(Numbers.ParseDegrees(cell) ?? 0) <= 180 && Math.Abs(Numbers.Parse(cell, mark) ?? 0) <= 180;

    public static Positions InOneCell(Columns columns, int column)
    {
        var key = ColumnNames.KeyOf(columns.Table.Header[column]);
        string[] longitudes = ["lon", "lng", "経度"];
        var namedLonFirst = longitudes.Any(name => key.StartsWith(name, StringComparison.Ordinal));
        return new Positions(Axes.EastNorth, [column], '.', row => OfCell(row[column], namedLonFirst));
    }

    /// <summary>
    /// "POINT (x y)" and "[x, y]" have the longitude first. "(35.1, 136.9)", as web maps write it, has the latitude
    /// first.
    /// </summary>
    private static MapPoint? OfCell(string cell, bool namedLonFirst)
    {
        var pair = TwoNumbers().Match(Words.Narrow(cell));
        if (!pair.Success)
        {
            return null;
        }

        var written = Usable(Numbers.Parse(pair.Groups["a"].Value), Numbers.Parse(pair.Groups["b"].Value));
        if (written is not { } point)
        {
            return null;
        }

        var eastFirst = namedLonFirst || pair.Groups["xy"].Success || !point.AreDegreesEitherWay();
        return eastFirst ? point : point.Swapped();
    }

    /// <summary>Exports write 0, 0 for a position that nobody has surveyed.</summary>
    public static MapPoint? Usable(double? x, double? y)
    {
        if (x is not { } east || y is not { } north)
        {
            return null;
        }

        var isSurveyed = east != 0 || north != 0;
        return isSurveyed && double.IsFinite(east + north) ? new MapPoint(east, north) : null;
    }

    /// <summary>
    /// Rows that this way serves. Where a grid is wanted, its positions count twice as much as degrees.
    /// </summary>
    private (int Served, bool ReadsAny) Merit(IReadOnlyList<Row> rows, bool projected)
    {
        var points = rows.Select(Read).OfType<MapPoint>().ToList();
        var weight = Axes == Axes.LatLon ? 1 : 2;
        var served = projected ? points.Count * weight : points.Count(point => point.AreDegreesEitherWay());
        return (served, points.Count > 0);
    }

    [GeneratedRegex(
        @"(?<xy>POINT ?Z?M? ?\(\(?|\[) ?(?<a>-?[0-9.]{1,30})[, ]+(?<b>-?[0-9.]{1,30})"
            + @"|(^|\() ?(?<a>-?[0-9]+\.[0-9]+)°?[,; ]+(?<b>-?[0-9]+\.[0-9]+)°? ?\)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TwoNumbers();
}
