using System.CommandLine;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.Networks.Import;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources;

/// <summary>Water sources in a model's own coordinates, for the commands that use no database.</summary>
internal static class LocalSources
{
    private const double SpacingM = 150;

    public static Option<string> ListOption { get; } =
        new("--hydrants")
        {
            Description =
                "A list of sources with X and Y in the model's own coordinates. "
                + $"Without one, a hydrant is placed every {SpacingM} m along the mains.",
            HelpName = "FILE",
        };

    public static IReadOnlyList<ListedSource> Read(string? path, Network network, ModelPlane plane)
    {
        if (path is null)
        {
            return Place(network);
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
        if (!list.Sources.All(source => positions.ContainsKey(source.Junction ?? "")))
        {
            throw new UserException(
                $"{path}: the list is in latitude and longitude, and the model is not. Give x and y columns in the "
                    + "model's coordinates, name each hydrant's junction, or import both with --crs"
            );
        }

        return [.. list.Sources.Select(source => source with { Position = positions[source.Junction!] })];
    }

    /// <summary>As an import finds them: for each hydrant its tap or its assumed main, if it has either.</summary>
    public static List<FoundTap> FindTaps(IEnumerable<ListedSource> sources, Network network, ModelPlane plane)
    {
        const string OnlyNetwork = "model";
        var links = DrawnLink.AllOf(OnlyNetwork, network, network.PathOf);
        var junctions = network
            .Nodes.OfType<Junction>()
            .Select(junction => new ModelJunction(OnlyNetwork, junction.Id, junction.Position));
        var finder = new TapFinder(LinkMap.OnPlane(links, plane), junctions);

        // A hydrant that was placed on another version of the model may have lost its pipe.
        var pipeIds = network.Links.OfType<Pipe>().Select(pipe => pipe.Id).ToHashSet();
        ListedSource OnThisModel(ListedSource source) =>
            pipeIds.Contains(source.PlacedAt?.Pipe ?? "") ? source : source with { PlacedAt = null };

        return [.. sources.Select(source => finder.Find(OnThisModel(source), OnlyNetwork)).OfType<FoundTap>()];
    }

    /// <summary>The taps of the hydrants that can be checked, without the assumed ones.</summary>
    public static List<HydrantTap> Tap(IEnumerable<ListedSource> sources, Network network, ModelPlane plane) =>
        [.. FindTaps(sources, network, plane).Where(found => !found.IsAssumed).Select(found => found.Tap)];

    private static List<ListedSource> Place(Network network) =>
        HydrantPlacement
            .Place(network, SpacingM)
            .Where(hydrant => hydrant.Position is not null)
            .Select(hydrant => new ListedSource(0, hydrant.Id, SourceKind.Hydrant, hydrant.Position!.Value)
            {
                PlacedAt = (network.Links[hydrant.Point.Pipe].Id, hydrant.Point.Fraction),
            })
            .ToList();
}
