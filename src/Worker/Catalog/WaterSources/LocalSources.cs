using System.CommandLine;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.Networks.Import;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.LinearReferencing;

namespace HydrantDispatch.Worker.Catalog.WaterSources;

/// <summary>Water sources in a model's own coordinates, for the commands that use no database.</summary>
internal static class LocalSources
{
    private const double SpacingM = 150;
    private const double ReachM = 30;

    public static Option<string> ListOption { get; } =
        new("--hydrants")
        {
            Description =
                $"A list of sources with X and Y in the model's own coordinates. Without one, a hydrant is placed every {SpacingM} m along the mains.",
            HelpName = "FILE",
        };

    public static IReadOnlyList<ListedSource> Read(string? path, Network network, ModelPlane plane)
    {
        if (path is null)
        {
            return
            [
                .. from hydrant in HydrantPlacement.Place(network, SpacingM)
                where hydrant.Position is not null
                select new ListedSource(0, hydrant.Id, SourceKind.Hydrant, hydrant.Position!.Value)
                {
                    PlacedAt = (network.Links[hydrant.Point.Pipe].Id, hydrant.Point.Fraction),
                },
            ];
        }

        var list = SourceList.Read(path, new ListOptions { Projected = !plane.IsInDegrees });
        Problem.Warn(path, list.Problems);
        if (list.Axes != Axes.LatLon || plane.IsInDegrees)
        {
            return list.Sources;
        }

        // Latitudes say nothing about a map in another system, but the junctions that a list names do.
        var positions = network
            .Nodes.Where(node => node.Position is not null)
            .ToDictionary(node => node.Id, node => node.Position!.Value);
        return list.Sources.All(source => positions.ContainsKey(source.Junction ?? ""))
            ? [.. list.Sources.Select(source => source with { Position = positions[source.Junction!] })]
            : throw new UserException(
                $"{path}: the list is in latitude and longitude, and the model is not. Give x and y columns in the model's coordinates, name each hydrant's junction, or import both with --crs"
            );
    }

    /// <summary>As an import does: at the junction that the list names, else on the nearest pipe within reach.</summary>
    public static List<HydrantTap> Tap(IEnumerable<ListedSource> sources, Network network, ModelPlane plane)
    {
        Coordinate InMetres(MapPoint point) => new(plane.InMetres(point).X, plane.InMetres(point).Y);

        var junctions = network.Nodes.OfType<Junction>().Select(junction => junction.Id).ToHashSet();
        var pipeIds = network.Links.OfType<Pipe>().Select(pipe => pipe.Id).ToHashSet();
        var pipes = new STRtree<(string Id, LineString Path)>();
        foreach (
            var (pipe, path) in network
                .Links.OfType<Pipe>()
                .Select(pipe => (pipe, network.PathOf(pipe)))
                .Where(drawn => drawn.Item2 is not null)
        )
        {
            var line = new LineString([.. path!.Select(InMetres)]);
            pipes.Insert(line.EnvelopeInternal, (pipe.Id, line));
        }

        HydrantTap? OnNearestPipe(ListedSource source)
        {
            var point = new Point(InMetres(source.Position));
            var reach = point.EnvelopeInternal;
            reach.ExpandBy(ReachM);
            var (id, path) = pipes
                .Query(reach)
                .Where(pipe => pipe.Path.Distance(point) <= ReachM)
                .OrderBy(pipe => pipe.Path.Distance(point))
                .ThenBy(pipe => pipe.Id, StringComparer.Ordinal)
                .FirstOrDefault();
            return path is null
                ? null
                : new HydrantTap(
                    source.Id,
                    null,
                    id,
                    path.Length > 0 ? new LengthIndexedLine(path).Project(point.Coordinate) / path.Length : 0.5
                );
        }

        return
        [
            .. sources
                .Where(source => source.Kind == SourceKind.Hydrant)
                .Select(source =>
                    source switch
                    {
                        { PlacedAt: var (pipe, fraction) } when pipeIds.Contains(pipe) => new HydrantTap(
                            source.Id,
                            null,
                            pipe,
                            fraction
                        ),
                        { Junction: { } junction } when junctions.Contains(junction) => new HydrantTap(
                            source.Id,
                            junction,
                            null,
                            null
                        ),
                        _ => OnNearestPipe(source),
                    }
                )
                .OfType<HydrantTap>(),
        ];
    }
}
