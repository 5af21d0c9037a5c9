using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>Knows degrees by their values.</summary>
internal static class DegreeColumns
{
    private const int Sample = 200;

    /// <summary>The middle half of a list spans less than this.</summary>
    private const double WidestSpread = 5;

    /// <summary>The positions in columns whose headings do not say so.</summary>
    /// <param name="taken">The columns that give positions by their headings.</param>
    public static IEnumerable<Positions> ByValues(Columns columns, int[] taken)
    {
        Field[] measures = [Field.Diameter, Field.Volume, Field.Elevation, Field.Flow, Field.Id, Field.Node];
        var spare = columns.All.Except(taken).Except(measures.SelectMany(columns.Candidates)).ToList();
        var degrees = spare.FindAll(column => MiddleDegrees(columns, column) is not null);
        var neighbours = degrees.Zip(degrees.Skip(1), (left, right) => (Left: left, Right: right));
        var together = neighbours.Where(pair => degrees.Count == 2 || pair.Right == pair.Left + 1);
        var pairs = together.Select(pair => PairOf(columns, pair.Left, pair.Right));
        var inOneCell = spare
            .Select(column => Positions.InOneCell(columns, column))
            .Where(way => HoldsDegrees(way, columns));
        return pairs.OfType<Positions>().Concat(inOneCell);
    }

    /// <summary>
    /// Where two columns hold whole degrees, each with its minutes and perhaps its seconds beside it. Otherwise null.
    /// </summary>
    public static Positions? InParts(Columns columns, int x, int y)
    {
        static bool IsWhole(string cell) =>
            Numbers.Parse(cell) is { } number && double.IsInteger(number) && Math.Abs(number) <= 180;
        bool AreWhole(int column) => Mostly(columns, column, IsWhole);
        bool AreSixtieths(int column) =>
            column != x && column != y && Mostly(columns, column, cell => Numbers.ParseDegrees(cell) is >= 0 and <= 60);

        var parts = Enumerable.Range(1, 2).TakeWhile(next => AreSixtieths(x + next) && AreSixtieths(y + next)).Count();
        if (parts == 0 || !AreWhole(x) || !AreWhole(y))
        {
            return null;
        }

        int[] east = [.. Enumerable.Range(x, parts + 1)];
        int[] north = [.. Enumerable.Range(y, parts + 1)];
        var eastOrWest = Hemisphere(columns, east, "E", "W");
        var northOrSouth = Hemisphere(columns, north, "N", "S");
        static double? Read(Row row, int[] cells, int? side)
        {
            var written = string.Join(' ', cells.Select(cell => row[cell])).TrimEnd() + row[side];
            var hasMinutes = row[cells[1]].Length > 0;
            return hasMinutes ? Numbers.ParseDegrees(written) : null;
        }

        int[] used = [.. east, .. north, .. new[] { eastOrWest, northOrSouth }.OfType<int>()];
        return new Positions(Axes.LatLon, used, '.', row =>
            Positions.Usable(Read(row, east, eastOrWest), Read(row, north, northOrSouth))
        );
    }

    /// <summary>
    /// Surveyors write 35°09′07.3″ as 35.09073, which passes for decimal degrees, except that the minutes and the
    /// seconds never reach 60. Over this many different minutes and places, that is no chance.
    /// </summary>
    public static bool SeemSexagesimal(IEnumerable<ListedSource> sources)
    {
        var angles = sources.Take(10 * Sample).SelectMany(source => new[] { source.Position.X, source.Position.Y });
        var inSeconds = angles.Select(angle => (long)((Math.Abs(angle) * 10_000) + 1e-6)).Distinct().ToList();
        var minutes = inSeconds.DistinctBy(digits => digits / 100).Count();
        var hasSeconds = inSeconds.DistinctBy(digits => digits % 100).Count() > 20;
        return minutes >= 6
            && hasSeconds
            && inSeconds.TrueForAll(digits => digits % 100 < 60 && digits / 100 % 100 < 60);
    }

    private static int? Hemisphere(Columns columns, int[] cells, params string[] letters)
    {
        int[] beside = [cells[^1] + 1, cells[0] - 1];
        var found = beside.Where(column =>
            column >= 0 && Mostly(columns, column, cell => letters.Contains(cell, StringComparer.OrdinalIgnoreCase))
        );
        return found.Cast<int?>().FirstOrDefault();
    }

    private static Positions? PairOf(Columns columns, int first, int second)
    {
        bool IsLongitude(int column) =>
            Math.Abs(MiddleDegrees(columns, column)!.Value) > 90
            || columns.Candidates(Field.Lon).Concat(columns.Candidates(Field.X)).Contains(column);
        bool IsLatitude(int column) =>
            columns.Candidates(Field.Lat).Concat(columns.Candidates(Field.Y)).Contains(column);

        // Two pressures in MPa would lie in the Gulf of Guinea.
        if (Math.Abs(MiddleDegrees(columns, first)!.Value) < 2 && Math.Abs(MiddleDegrees(columns, second)!.Value) < 2)
        {
            return null;
        }

        if (IsLongitude(first) || IsLatitude(second))
        {
            return Positions.Pair(columns, first, second, Field.Lon);
        }

        var (latitude, longitude) = (columns.NameOf(first), columns.NameOf(second));
        var doubt =
            $"no heading says which is the latitude, so it was taken to be {latitude}. Unless a network settles it, "
            + $"check the place, and if it is wrong add --column lat={longitude} --column lon={latitude}";
        return Positions
            .Pair(columns, second, first, Field.Lon)
            .WithDoubt(IsLongitude(second) || IsLatitude(first) ? null : doubt);
    }

    /// <summary>
    /// Null unless the column holds numbers that are as fine, and as close together, as a town's degrees.
    /// </summary>
    private static double? MiddleDegrees(Columns columns, int column)
    {
        var cells = columns.Cells(column).Take(Sample).ToList();
        var angles = cells.Where(IsWrittenAsAngle).Select(Numbers.ParseDegrees).OfType<double>().Order().ToList();
        if (angles.Count * 2 <= cells.Count)
        {
            return null;
        }

        var spread = angles[angles.Count * 3 / 4] - angles[angles.Count / 4];
        return spread < WidestSpread ? angles[angles.Count / 2] : null;
    }

    /// <summary>With a sign of degrees, or three decimals. A time of day has neither.</summary>
    public static bool IsWrittenAsAngle(string cell)
    {
        var mark = cell.AsSpan().LastIndexOfAny('.', ',');
        var isFine = cell.AsSpan().ContainsAny('°', 'º', '度') || (mark > 0 && cell.Length - mark > 3);
        return isFine && Numbers.ParseDegrees(cell) is >= -180 and <= 180;
    }

    private static bool HoldsDegrees(Positions way, Columns columns)
    {
        var rows = columns.Table.Rows.Take(Sample).ToList();
        return rows.Count(row => way.Read(row)?.AreDegreesEitherWay() == true) * 2 > rows.Count;
    }

    private static bool Mostly(Columns columns, int column, Func<string, bool> condition)
    {
        var cells = columns.Cells(column).Take(Sample).ToList();
        return cells.Count(condition) * 2 > cells.Count;
    }
}
