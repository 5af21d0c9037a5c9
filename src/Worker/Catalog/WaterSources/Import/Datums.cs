using System.Text.RegularExpressions;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>
/// Degrees on an old datum look like any others and lie hundreds of metres off, where a hydrant still finds a pipe to
/// tap. So whatever a list says of its datum, in words or by giving two positions, is heeded.
/// </summary>
internal static partial class Datums
{
    private const int Sample = 200;

    /// <summary>Two surveys of one hydrant, or the two ways to reckon one shift, agree within this.</summary>
    private const double SamePlaceM = 50;

    private static readonly Crs TokyoByHeading = Crs.Tokyo with
    {
        Name = $"{Crs.Tokyo} (the Tokyo datum of its headings)",
    };

    /// <summary>False where one of two columns is on the Tokyo datum and the other is not.</summary>
    public static bool Agree(Columns columns, int x, int y) => IsTokyo(columns, x) == IsTokyo(columns, y);

    /// <summary>The way to use, with the system that its headings name and any doubt of it.</summary>
    /// <param name="rivals">Other columns that give positions for about as many rows.</param>
    public static Positions Settle(Positions best, List<Positions> rivals, Columns columns, Crs? given)
    {
        var wantsTokyo = given is { IsTokyo: true };
        var rows = columns.Table.Rows.Take(Sample).ToList();
        bool IsTokyoTwin(Positions old, Positions other) =>
            (
                IsTokyo(columns, old.Cells[0])
                && !IsTokyo(columns, other.Cells[0])
                && InDegrees(old, rows) == InDegrees(other, rows)
            )
            || Gap(rows, row => FromTokyo(old.Read(row)), other.Read) < SamePlaceM;

        var chosen = rivals.Find(rival => wantsTokyo ? IsTokyoTwin(rival, best) : IsTokyoTwin(best, rival)) ?? best;
        var others = rivals.Append(best).Where(way => !way.Cells.Intersect(chosen.Cells).Any()).ToList();
        if (others.Find(other => IsTokyoTwin(other, chosen)) is { } passedOver)
        {
            return chosen with { Note = $"{passedOver.Describe(columns)} give the same places on the Tokyo datum" };
        }

        if (IsTokyo(columns, chosen.Cells[0]))
        {
            return OnTokyo(chosen, rows, given);
        }

        var unexplained = others.Where(other => !IsTokyoTwin(chosen, other));
        var isWorld = World().IsMatch(Words.Fold(columns.Table.Header[chosen.Cells[0]]));
        return chosen
            .WithDoubt(Disagreement(chosen, unexplained, columns, rows))
            .WithDoubt(given is null && !isWorld ? OtherDatum(chosen, columns) : null)
            .WithDoubt(
                wantsTokyo && isWorld ? $"the headings name the world datum, but {given} is on the Tokyo datum" : null
            );
    }

    /// <summary>Degrees need no more to be located. A grid still needs its zone.</summary>
    private static Positions OnTokyo(Positions way, List<Row> rows, Crs? given)
    {
        if (InDegrees(way, rows))
        {
            return way with { Crs = TokyoByHeading };
        }

        var doubt = $"the headings name the Tokyo datum, which {given} is not on; they differ by about 450 m";
        return way.WithDoubt(given is { IsTokyo: false } ? doubt : null);
    }

    private static bool IsTokyo(Columns columns, int column) =>
        Tokyo().IsMatch(Words.Fold(columns.Table.Header[column]));

    private static bool InDegrees(Positions way, List<Row> rows) =>
        rows.Select(way.Read).OfType<MapPoint>().ToList() is [_, ..] points && points.Middle().AreDegreesEitherWay();

    private static string? Disagreement(
        Positions chosen,
        IEnumerable<Positions> others,
        Columns columns,
        List<Row> rows
    )
    {
        var gaps = others.Select(other => (Way: other, GapM: Gap(rows, chosen.Read, other.Read)));
        var (far, gapM) = gaps.FirstOrDefault(other => other.GapM > SamePlaceM);
        return far is null
            ? null
            : $"{far.Describe(columns)} give other positions, about {gapM:N0} m from those in {chosen.Describe(columns)}, "
                + "which were used. If those are the right ones, name them with --column lat=NAME --column lon=NAME";
    }

    /// <summary>An old datum that the headings, a title or a column of notes mentions.</summary>
    private static string? OtherDatum(Positions chosen, Columns columns)
    {
        var headings = chosen.Cells.Select(column => columns.Table.Header[column]);
        var titles = columns.Table.Titles.SelectMany(title => title.Cells);
        var notes = columns
            .All.Select(columns.FewCounts)
            .Where(counts => counts?.Count <= 5)
            .SelectMany(counts => counts!.Keys);
        var mention = headings
            .Concat(titles)
            .Concat(notes)
            .FirstOrDefault(text => OldDatum().IsMatch(Words.Fold(text)));
        return mention is null
            ? null
            : $"the file says {Words.Quote(mention)}, but its positions were read as WGS 84, which may put them hundreds "
                + $"of metres off. Name their system with --crs: the Tokyo datum is {Crs.Tokyo}, and WGS 84 is {Crs.Wgs84}";
    }

    /// <summary>
    /// The median distance between two ways' positions, either way round. Null unless both are degrees.
    /// </summary>
    private static double? Gap(List<Row> rows, Func<Row, MapPoint?> one, Func<Row, MapPoint?> other)
    {
        static double? Between(MapPoint? from, MapPoint? to) =>
            from is { } here && to is { } there && here.AreDegreesEitherWay() && there.AreDegreesEitherWay()
                ? Math.Min(Upright(here).MetresTo(Upright(there)), here.MetresTo(there.Swapped()))
                : null;

        var gaps = rows.Select(row => Between(one(row), other(row))).OfType<double>().Order().ToList();
        return gaps.Count > 0 ? gaps[gaps.Count / 2] : null;
    }

    private static MapPoint Upright(MapPoint point) => point.AreDegrees() ? point : point.Swapped();

    /// <summary>
    /// The usual linear fit over Japan's main islands, good to some metres. It only recognises the shift; PostGIS makes
    /// it.
    /// </summary>
    private static MapPoint? FromTokyo(MapPoint? written)
    {
        if (written is not { } point || Upright(point) is not { X: > 122 and < 154, Y: > 20 and < 46 } old)
        {
            return null;
        }

        var east = 0.010040 - (0.000046038 * old.Y) - (0.000083043 * old.X);
        var north = 0.0046017 - (0.00010695 * old.Y) + (0.000017464 * old.X);
        return new MapPoint(old.X + east, old.Y + north);
    }

    [GeneratedRegex("(日本|旧)測地系?(?!系? ?20)|tokyo")]
    private static partial Regex Tokyo();

    [GeneratedRegex("(世界|新)測地|wgs|jgd")]
    private static partial Regex World();

    [GeneratedRegex(
        @"(日本|旧)測地系(?! ?20)|tokyo datum|\b(epsg ?4301|bessel|nad ?27|ed ?50|osgb ?36|dhdn|agd ?(66|84)|twd ?67|sad ?69|gcj ?02|bd ?09)\b"
    )]
    private static partial Regex OldDatum();
}
