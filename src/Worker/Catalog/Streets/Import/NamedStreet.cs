using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Worker.Catalog.Streets.Import;

/// <summary>A street as a search finds it. The High Street of the next village is another.</summary>
/// <param name="Middle">The point of the street that is nearest to the middle of its box.</param>
internal sealed record NamedStreet(string Name, MapPoint Middle, Envelope Box)
{
    /// <summary>About 500 m. Lines of one name in the same or in neighbouring cells are one street.</summary>
    private const double CellDegrees = 0.005;

    public static IEnumerable<NamedStreet> AllOf(IEnumerable<StreetLine> lines) =>
        from line in lines
        where line.Traits is { IsTravelled: true, Name: not null }
        group line by line.Traits.Name! into namesakes
        from street in Apart([.. namesakes])
        select Of(namesakes.Key, [.. street.SelectMany(line => line.Points)]);

    private static IEnumerable<IEnumerable<StreetLine>> Apart(List<StreetLine> namesakes)
    {
        var streets = DisjointSets.Apart(namesakes.Count);
        var firstIn = new Dictionary<(int Column, int Row), int>();
        foreach (var (index, line) in namesakes.Index())
        {
            foreach (var cell in line.Points.Select(CellOf).Where(cell => !firstIn.TryAdd(cell, index)))
            {
                DisjointSets.Join(streets, index, firstIn[cell]);
            }
        }

        foreach (var ((column, row), index) in firstIn)
        {
            (int, int)[] neighbours =
            [
                (column + 1, row - 1),
                (column + 1, row),
                (column + 1, row + 1),
                (column, row + 1),
            ];
            foreach (var neighbour in neighbours.Where(firstIn.ContainsKey))
            {
                DisjointSets.Join(streets, index, firstIn[neighbour]);
            }
        }

        return namesakes.Index().GroupBy(line => DisjointSets.Root(streets, line.Index), line => line.Item);
    }

    private static (int Column, int Row) CellOf(MapPoint point) =>
        ((int)Math.Floor(point.X / CellDegrees), (int)Math.Floor(point.Y / CellDegrees));

    private static NamedStreet Of(string name, MapPoint[] points)
    {
        var box = Shapes.BoxOf(points);
        var centre = new MapPoint(box.Centre.X, box.Centre.Y);
        return new NamedStreet(name, points.MinBy(centre.DistanceTo), box);
    }
}
