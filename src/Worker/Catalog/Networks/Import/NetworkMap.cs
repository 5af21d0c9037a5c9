using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Networks.Import;

/// <summary>A model on the earth: its nodes by index and its pipes, in WGS 84 degrees. Null stands for no coordinates.</summary>
internal sealed record NetworkMap(MapPoint?[] Nodes, IReadOnlyList<(Pipe Pipe, MapPoint[]? Path)> Pipes)
{
    /// <summary>Fewer pipes than this say too little about the map's scale.</summary>
    private const int FewestPipesToRefuse = 20;

    public MapPoint[] Located => [.. Nodes.OfType<MapPoint>()];

    public static async Task<NetworkMap> CreateAsync(
        Network network,
        Projection projection,
        string path,
        CancellationToken cancellation
    )
    {
        MapPoint[] points =
        [
            .. network
                .Nodes.Select(node => node.Position)
                .OfType<MapPoint>()
                .Concat(network.Links.SelectMany(link => link.Vertices))
                .Distinct(),
        ];
        if (network.Nodes.All(node => node.Position is null))
        {
            throw new UserException(
                $"{path}: the model has no [COORDINATES], so no fire or hydrant can be placed on it"
            );
        }

        var degrees = points.Zip(await projection.ToDegreesAsync(points, cancellation)).ToDictionary();
        var map = new NetworkMap(
            [.. network.Nodes.Select(node => node.Position is { } position ? degrees[position] : null)],
            [
                .. network
                    .Links.OfType<Pipe>()
                    .Select(pipe =>
                        (
                            pipe,
                            network.PathOf(pipe) is { } drawn
                            && degrees[drawn[0]] is not null
                            && degrees[drawn[^1]] is not null
                                ? drawn.Select(point => degrees[point]).OfType<MapPoint>().ToArray()
                                : null
                        )
                    ),
            ]
        );

        var middle = points.Middle();
        return map.Located.Length * 2 > network.Nodes.Count(node => node.Position is not null)
            ? map
            : throw new UserException(
                $"{path}: coordinates such as {middle.X:0.###}, {middle.Y:0.###} lie outside the area of {projection.Crs}. Check --crs, its unit, and that X is the easting or longitude"
            );
    }

    /// <summary>
    /// The model states each pipe's length, so its map can be checked against it. A schematic map is only doubtful. One that is
    /// drawn to scale, with pipes far shorter than the gaps that they span or with the whole town in a few metres, cannot be right.
    /// </summary>
    public (string Cause, bool Impossible)? CheckScale()
    {
        double[] ratios =
        [
            .. Pipes
                .Where(pipe => pipe.Path is not null)
                .Select(pipe => pipe.Path!.Zip(pipe.Path!.Skip(1), Degrees.MetresTo).Sum() / pipe.Pipe.LengthM)
                .Order(),
        ];
        if (ratios.Length == 0 || ratios[ratios.Length / 2] is var ratio && ratio is > 0.67 and < 1.5)
        {
            return null;
        }

        var toScale =
            ratios.Length >= FewestPipesToRefuse && ratios[ratios.Length * 3 / 4] < 1.5 * ratios[ratios.Length / 4];
        var likely = ratio switch
        {
            > 2.5 and < 4 => "its coordinates may be feet, read as metres",
            > 0.25 and < 0.4 => "its coordinates may be metres, read as feet",
            < 1e-4 => "its coordinates may be degrees",
            _ => "the map is schematic, or --crs is wrong",
        };
        return (
            $"the pipes are {ratio:G3} times as long on the map as the model says: {likely}",
            ratio < 1e-4 || (toScale && ratio > 2)
        );
    }
}
