using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Networks;

/// <summary>
/// A model's own map, for commands that are told no coordinate system. Its scale is found from the pipes' stated
/// lengths.
/// </summary>
internal sealed class ModelPlane
{
    private static readonly double[] UsualUnitsM = [1, 0.3048, 0.001];

    private readonly (double EastM, double NorthM) _unit;

    public ModelPlane(Network network)
    {
        double[] ratios =
        [
            .. from pipe in network.Links.OfType<Pipe>()
            let path = network.PathOf(pipe)
            where path is not null
            let drawn = path.Zip(path.Skip(1), (start, end) => start.DistanceTo(end)).Sum()
            where drawn > 0
            orderby pipe.LengthM / drawn
            select pipe.LengthM / drawn,
        ];
        if (ratios.Length == 0)
        {
            throw new UserException("the model has no [COORDINATES] for its pipes, so nothing can be placed on it");
        }

        var median = ratios[ratios.Length / 2];
        var metres = UsualUnitsM.FirstOrDefault(usual => Math.Abs((median / usual) - 1) < 0.15, median);
        MapPoint[] points = [.. network.Nodes.Select(node => node.Position).OfType<MapPoint>()];
        IsInDegrees = metres > 20_000 && points.All(point => point.AreDegrees());
        _unit = IsInDegrees ? Geodesy.DegreeAt(points.Middle().Y) : (metres, metres);
    }

    public bool IsInDegrees { get; }

    public MapPoint InMetres(MapPoint point) => new(point.X * _unit.EastM, point.Y * _unit.NorthM);

    public double MetresBetween(MapPoint one, MapPoint other) => InMetres(one).DistanceTo(InMetres(other));
}
