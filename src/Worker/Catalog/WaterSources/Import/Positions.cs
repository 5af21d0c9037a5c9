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
    /// <summary>The way that serves the most rows; null where the table has no columns or shapes for it.</summary>
    /// <param name="projected">Whether grid coordinates can be used, and are wanted where a list has degrees too.</param>
    public static Positions? Choose(Columns columns, bool projected)
    {
        var rows = columns.Table.Rows;
        List<Positions> ways =
        [
            .. Pairs(columns, Field.Lon, Field.Lat),
            .. Pairs(columns, Field.X, Field.Y),
            .. Pairs(columns, Field.X, Field.Lat),
            .. Pairs(columns, Field.Lon, Field.Y),
        ];
        ways.AddRange(
            columns
                .Filled(Field.Position)
                .Select(column => InOneCell(columns, column))
                .Where(way => rows.Any(row => way.Read(row) is not null))
        );

        int[] named =
        [
            .. new[] { Field.Lat, Field.Lon, Field.X, Field.Y, Field.Position }
                .Where(columns.IsNamed)
                .SelectMany(columns.Candidates),
        ];
        if (named.Length > 0)
        {
            return ways.MaxBy(way => way.Cells.Intersect(named).Count());
        }

        // Among points, an outline is a pond or a tank. A file of outlines alone is a map of something else.
        if (rows.Any(row => row.Shape?.NumPoints == 1))
        {
            return new Positions(Axes.EastNorth, [], '.', row => row.Shape switch
                {
                    { NumPoints: 1 }
                    or { Dimension: Dimension.Surface } when row.Shape.InteriorPoint is { IsEmpty: false } point =>
                        Usable(point.X, point.Y),
                    _ => null,
                });
        }

        (int Usable, bool Readable) Merit(Positions way)
        {
            var points = rows.Select(way.Read).OfType<MapPoint>().ToList();
            return (
                projected
                    ? points.Count * (way.Axes == Axes.LatLon ? 1 : 2)
                    : points.Count(point => point.AreDegrees() || point.Swapped().AreDegrees()),
                points.Count > 0
            );
        }

        return ways.Count < 2 ? ways.FirstOrDefault() : ways.MaxBy(Merit);
    }

    private static IEnumerable<Positions> Pairs(Columns columns, Field east, Field north) =>
        from x in columns.Candidates(east).Take(3)
        from y in columns.Candidates(north).Take(3)
        where x != y
        select Pair(columns, x, y, east);

    private static Positions Pair(Columns columns, int x, int y, Field east)
    {
        string[] cells =
        [
            .. columns.Table.Rows.SelectMany(row => new[] { row[x], row[y] }).Where(cell => cell.Length > 0).Take(2000),
        ];
        var mark = Numbers.DecimalMark(cells)
            ?? (cells.Any(cell => cell.Contains(',', StringComparison.Ordinal)) && east == Field.Lon ? ',' : '.');
        if (
            east == Field.Lon
            && cells.Count(cell =>
                Math.Abs(Numbers.ParseDegrees(cell) ?? 0) <= 180 && Math.Abs(Numbers.Parse(cell, mark) ?? 0) <= 180
            ) * 2
                >= cells.Length
        )
        {
            return new Positions(Axes.LatLon, [x, y], mark, row =>
                Usable(Numbers.ParseDegrees(row[x]), Numbers.ParseDegrees(row[y]))
            );
        }

        var certain =
            columns.IsNamed(Field.X)
            || columns.IsNamed(Field.Y)
            || !ColumnNames.KeyOf(columns.Table.Header[x]).Contains('x', StringComparison.Ordinal);
        return new Positions(certain ? Axes.EastNorth : Axes.XY, [x, y], mark, row =>
            Usable(
                Numbers.Parse(row[x], mark) ?? Numbers.ParseDegrees(row[x]),
                Numbers.Parse(row[y], mark) ?? Numbers.ParseDegrees(row[y])
            )
        );
    }

    /// <summary>"POINT (x y)" and "[x, y]" have the longitude first. "(35.1, 136.9)", as web maps write it, has the latitude first.</summary>
    private static Positions InOneCell(Columns columns, int column)
    {
        var key = ColumnNames.KeyOf(columns.Table.Header[column]);
        var lonFirst =
            key.StartsWith("lon", StringComparison.Ordinal)
            || key.StartsWith("lng", StringComparison.Ordinal)
            || key.StartsWith("経度", StringComparison.Ordinal);
        return new Positions(Axes.EastNorth, [column], '.', row => TwoNumbers().Match(Words.Narrow(row[column]))
                is { Success: true } pair
            && Usable(Numbers.Parse(pair.Groups["a"].Value), Numbers.Parse(pair.Groups["b"].Value)) is { } point
                ? lonFirst || pair.Groups["xy"].Success || !(point.AreDegrees() || point.Swapped().AreDegrees())
                    ? point
                    : point.Swapped()
                : null);
    }

    /// <summary>Exports write 0, 0 for a position that nobody has surveyed.</summary>
    private static MapPoint? Usable(double? x, double? y) =>
        (x, y) is ({ } east, { } north) and not (0, 0) && double.IsFinite(east + north)
            ? new MapPoint(east, north)
            : null;

    [GeneratedRegex(
        @"(?<xy>POINT ?Z?M? ?\(\(?|\[) ?(?<a>-?[0-9.]{1,30})[, ]+(?<b>-?[0-9.]{1,30})|(^|\() ?(?<a>-?[0-9]+\.[0-9]+)°?[,; ]+(?<b>-?[0-9]+\.[0-9]+)°? ?\)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TwoNumbers();
}
