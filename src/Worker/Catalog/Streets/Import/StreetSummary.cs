using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Streets;

namespace HydrantDispatch.Worker.Catalog.Streets.Import;

/// <summary>What a map holds.</summary>
/// <param name="LengthsM">By kind, without what is only drawn.</param>
/// <param name="Pieces">How many separate networks its roads, paths and motorways make.</param>
/// <param name="LargestShare">How much of their length is in the largest.</param>
internal sealed record StreetSummary(
    SortedDictionary<WayKind, double> LengthsM,
    int NamedStreets,
    int Pieces,
    double LargestShare
)
{
    public static StreetSummary Of(DrawnMap map)
    {
        var lengthsM = new SortedDictionary<WayKind, double>();
        foreach (var line in map.Lines)
        {
            if (line.Traits.Kind is { } kind)
            {
                lengthsM[kind] = lengthsM.GetValueOrDefault(kind) + line.LengthM;
            }
        }

        var travelled = map.Lines.Where(line => line.Traits.IsTravelled).ToList();
        var names = travelled.Select(line => line.Traits.Name).OfType<string>().Distinct().Count();
        var pieces = PieceLengthsM(travelled);
        return new StreetSummary(lengthsM, names, pieces.Count, pieces.Count > 0 ? pieces.Max() / pieces.Sum() : 0);
    }

    private static List<double> PieceLengthsM(List<StreetLine> lines)
    {
        var pieces = DisjointSets.Apart(lines.Count);
        var firstAt = new Dictionary<MapPoint, int>();
        foreach (var (index, line) in lines.Index())
        {
            foreach (var point in line.Points.Where(point => !firstAt.TryAdd(point, index)))
            {
                DisjointSets.Join(pieces, index, firstAt[point]);
            }
        }

        var lengths = lines
            .Index()
            .AggregateBy(line => DisjointSets.Root(pieces, line.Index), 0.0, (sumM, line) => sumM + line.Item.LengthM);
        return [.. lengths.Select(piece => piece.Value)];
    }
}
