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
        var sites = random.Scatter(land.ReachM + (4 * PlotM), PlotM);
        var settled = new SpotIndex<object>(PlotM);
        foreach (var home in homes)
        {
            settled.Add(home, home);
        }

        var voronoi = new VoronoiDiagramBuilder();
        voronoi.SetSites([
            .. sites.Where(at => settled.Nearest(at, 3 * PlotM) is not null).Select(at => new Coordinate(at.X, at.Y)),
        ]);
        var inside = voronoi
            .GetDiagram(GeometryFactory.Default)
            .Geometries.Select(shape =>
                (Shape: shape, At: new Spot(((Coordinate)shape.UserData).X, ((Coordinate)shape.UserData).Y))
            )
            .Where(plot => settled.Nearest(plot.At, 1.2 * PlotM) is not null)
            .OrderBy(plot => plot.At.Length)
            .ToArray();

        var middles = Cluster([.. inside.Select(plot => plot.At)], (int)(Names.Length * Math.Sqrt(land.Centres.Count)));
        var list = new List<District>();
        foreach (var group in inside.GroupBy(plot => middles.MinBy(plot.At.DistanceTo)))
        {
            var name =
                Names[list.Count % Names.Length]
                + (list.Count < Names.Length ? "" : $"第{(list.Count / Names.Length) + 1}");
            list.Add(
                new District(
                    name,
                    group.Key,
                    CoverageUnion
                        .Union(new GeometryCollection([.. group.Select(plot => plot.Shape)]))
                        .Normalized()
                        .Reverse()
                )
            );
            foreach (var plot in group)
            {
                plots.Add(plot.At, list[^1]);
            }
        }

        All = list;
    }

    public IReadOnlyList<District> All { get; }

    public District Of(Spot at) =>
        plots.Nearest(at, 1.5 * PlotM) ?? All.MinBy(district => district.Middle.DistanceTo(at))!;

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
}
