using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Networks.Import;

/// <summary>
/// A model on the earth: its nodes and links by index, in WGS 84 degrees. Null is for no coordinates.
/// </summary>
internal sealed record NetworkMap(MapPoint?[] Nodes, IReadOnlyList<DrawnLink> Links)
{
    /// <summary>Fewer pipes than this say too little about the map's scale.</summary>
    private const int FewestPipesToRefuse = 20;

    public MapPoint[] Located => [.. Nodes.OfType<MapPoint>()];

    public IEnumerable<DrawnLink> Pipes => Links.Where(link => link.Kind == LinkKind.Pipe);

    /// <param name="path">Of the model's file, for messages.</param>
    public static async Task<NetworkMap> CreateAsync(
        string name,
        Network network,
        Projection projection,
        string path,
        CancellationToken cancellation
    )
    {
        var positions = network.Nodes.Select(node => node.Position).OfType<MapPoint>().ToList();
        if (positions.Count == 0)
        {
            throw new UserException(
                $"{path}: the model has no [COORDINATES], so no fire or hydrant can be placed on it"
            );
        }

        var points = positions.Concat(network.Links.SelectMany(link => link.Vertices)).Distinct().ToList();
        var degrees = points.Zip(await projection.ToDegreesAsync(points, cancellation)).ToDictionary();

        MapPoint[]? PathInDegrees(Link link)
        {
            var drawn = network.PathOf(link);
            var hasBothEnds = drawn is not null && degrees[drawn[0]] is not null && degrees[drawn[^1]] is not null;
            return hasBothEnds ? [.. drawn!.Select(point => degrees[point]).OfType<MapPoint>()] : null;
        }

        var nodes = network.Nodes.Select(node => node.Position is { } position ? degrees[position] : null);
        var map = new NetworkMap([.. nodes], DrawnLink.AllOf(name, network, PathInDegrees));
        if (map.Located.Length * 2 <= positions.Count)
        {
            var middle = points.Middle();
            throw new UserException(
                $"{path}: coordinates such as {middle.X:0.###}, {middle.Y:0.###} lie outside the area of "
                    + $"{projection.Crs}. Check --crs, its unit, and that X is the easting or longitude"
            );
        }

        return map;
    }

    /// <summary>
    /// The model states each pipe's length, so its map can be checked against it. A schematic map is only doubtful.
    /// One that is drawn to scale, with pipes far shorter than the gaps that they span or with the whole town in a few
    /// metres, cannot be right.
    /// </summary>
    public (string Cause, bool Impossible)? CheckScale(Network network)
    {
        List<double> ratios = [];
        foreach (var (link, drawn) in network.Links.Zip(Links))
        {
            if (link is Pipe pipe && drawn.Path is { } path)
            {
                ratios.Add(path.Zip(path.Skip(1), Degrees.MetresTo).Sum() / pipe.LengthM);
            }
        }

        ratios.Sort();
        var ratio = ratios.Count == 0 ? 1 : ratios[ratios.Count / 2];
        if (ratio is > 0.67 and < 1.5)
        {
            return null;
        }

        var isToScale =
            ratios.Count >= FewestPipesToRefuse && ratios[ratios.Count * 3 / 4] < 1.5 * ratios[ratios.Count / 4];
        var likely = ratio switch
        {
            > 2.5 and < 4 => "its coordinates may be feet, read as metres",
            > 0.25 and < 0.4 => "its coordinates may be metres, read as feet",
            < 1e-4 => "its coordinates may be degrees",
            _ => "the map is schematic, or --crs is wrong",
        };
        return (
            $"the pipes are {ratio:G3} times as long on the map as the model says: {likely}",
            ratio < 1e-4 || (isToScale && ratio > 2)
        );
    }
}
