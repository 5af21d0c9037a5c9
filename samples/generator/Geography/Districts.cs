using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Triangulate;

namespace HydrantDispatch.Samples.Geography;

internal sealed record District(string Name, Spot Middle, Geometry Shape);

/// <summary>Tiles the town with small plots, and gathers the plots into districts of like size.</summary>
internal sealed class Districts
{
    private const double PlotM = 280;

    private static readonly string[] Names =
    [
        "本町",
        "柳原",
        "桜木",
        "若宮",
        "稲穂",
        "青葉",
        "朝日",
        "松風",
        "泉野",
        "千鳥",
    ];

    private readonly SpotIndex<District> plots = new(PlotM);

    public Districts(Land land, IEnumerable<Spot> homes, Random random)
    {
        var inside = SettledPlots(land, homes, random);
        var count = (int)(Names.Length * Math.Sqrt(land.Centres.Count));
        var middles = Cluster([.. inside.Select(plot => plot.At)], count);
        var list = new List<District>();
        foreach (var group in inside.GroupBy(plot => middles.MinBy(plot.At.DistanceTo)))
        {
            var district = new District(NameOf(list.Count), group.Key, Outline(group));
            list.Add(district);
            foreach (var plot in group)
            {
                plots.Add(plot.At, district);
            }
        }

        All = list;
    }

    public IReadOnlyList<District> All { get; }

    public District Of(Spot at) =>
        plots.Nearest(at, 1.5 * PlotM) ?? All.MinBy(district => district.Middle.DistanceTo(at))!;

    /// <summary>From the middle outwards. A ring of empty plots is drawn too, to close the outermost.</summary>
    private static Plot[] SettledPlots(Land land, IEnumerable<Spot> homes, Random random)
    {
        var settled = new SpotIndex<object>(PlotM);
        foreach (var home in homes)
        {
            settled.Add(home, home);
        }

        bool IsNearHome(Spot at, double withinM) => settled.Nearest(at, withinM) is not null;

        var sites = random.Scatter(land.ReachM + (4 * PlotM), PlotM).Where(at => IsNearHome(at, 3 * PlotM));
        var voronoi = new VoronoiDiagramBuilder();
        voronoi.SetSites([.. sites.Select(at => new Coordinate(at.X, at.Y))]);
        var drawn = voronoi.GetDiagram(GeometryFactory.Default).Geometries.Select(PlotOf);
        return [.. drawn.Where(plot => IsNearHome(plot.At, 1.2 * PlotM)).OrderBy(plot => plot.At.Length)];
    }

    private static Plot PlotOf(Geometry cell)
    {
        var site = (Coordinate)cell.UserData;
        return new Plot(cell, new Spot(site.X, site.Y));
    }

    /// <summary>When the names run out they are used again, with a number.</summary>
    private static string NameOf(int index)
    {
        var (round, name) = Math.DivRem(index, Names.Length);
        return round == 0 ? Names[name] : $"{Names[name]}第{round + 1}";
    }

    /// <summary>Anticlockwise, as GeoJSON has it.</summary>
    private static Geometry Outline(IEnumerable<Plot> plots)
    {
        var shapes = new GeometryCollection([.. plots.Select(plot => plot.Shape)]);
        return CoverageUnion.Union(shapes).Normalized().Reverse();
    }

    /// <summary>Lloyd's k-means.</summary>
    private static Spot[] Cluster(Spot[] spots, int count)
    {
        Spot[] middles = [.. Enumerable.Range(0, count).Select(index => spots[index * spots.Length / count])];
        for (var round = 0; round < 12; round++)
        {
            middles =
            [
                .. spots
                    .GroupBy(spot => middles.MinBy(spot.DistanceTo))
                    .Select(group => new Spot(group.Average(spot => spot.X), group.Average(spot => spot.Y))),
            ];
        }

        return middles;
    }

    private sealed record Plot(Geometry Shape, Spot At);
}
