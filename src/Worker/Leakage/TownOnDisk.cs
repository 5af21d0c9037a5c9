using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Catalog.Calibrations;
using HydrantDispatch.Worker.Catalog.Districts;
using HydrantDispatch.Worker.Catalog.Measurements;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.WaterSources;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace HydrantDispatch.Worker.Leakage;

/// <summary>The files of a study that uses no servers, all in the model's own coordinates.</summary>
/// <param name="Hydrants">Without a list, hydrants are placed along the mains.</param>
internal sealed record TownOnDisk(string Model, string? Hydrants, string? Pressures, string? Districts)
{
    /// <summary>The loggers' names are junctions, whatever their heading.</summary>
    public bool Nodes { get; init; }

    public Town Read(ReadingOptions options, Policy policy, CancellationToken cancellation)
    {
        var network = ModelFile.Read(Model, options.Encoding).Model.Network;
        var plane = new ModelPlane(network);
        var listed = LocalSources.Read(Hydrants, network, plane).Where(one => one.Kind == SourceKind.Hydrant).ToList();
        var inService = listed.FindAll(hydrant => hydrant.InService);
        if (Hydrants is null)
        {
            Output.Note("Hydrants were placed along the mains. --hydrants FILE checks the real ones.");
        }

        var sites = network
            .Nodes.OfType<Junction>()
            .ToDictionary(junction => new Site(junction.Id, IsJunction: true), junction => junction.Position);
        foreach (var hydrant in Hydrants is null ? [] : listed)
        {
            sites[new Site(hydrant.Id, IsJunction: false)] = hydrant.Position;
        }

        var town = new Town
        {
            IsInDegrees = plane.IsInDegrees,
            UnitM = plane.InMetres(new MapPoint(1, 1)),
            Districts = Districts is null ? null : ReadDistricts(Districts, options.Encoding, network),
            Logged = Pressures is null ? [] : ReadLoggers(Pressures, options, sites, cancellation),
            Hydrants = inService.ConvertAll(hydrant => new TownHydrant(hydrant.Id, hydrant.Position, policy)),
        };
        var tapped = new TappedNetwork(network, LocalSources.Tap(inService, network, plane));
        return town.SolvedOn(Model, tapped, junction => junction.Position, cancellation);
    }

    private static DistrictAreas ReadDistricts(string path, string? encoding, Network network)
    {
        var map = DistrictMap.Read(path, encoding, new Dictionary<DistrictField, string>());
        Problem.Warn(path, map.Problems);
        var areas = new DistrictAreas(
            map.Districts.ToDictionary(one => one.Name, one => GeometryFixer.Fix(new MultiPolygon([.. one.Parts])))
        );
        var positions = network.Nodes.Select(node => node.Position).OfType<MapPoint>();
        return positions.Any(position => areas.NameAt(position) is not null)
            ? areas
            : throw new UserException(
                $"{path}: no district holds any of the model. Give them in the model's own coordinates, "
                    + "or import both and use --network"
            );
    }

    private List<MeanPressure> ReadLoggers(
        string path,
        ReadingOptions options,
        Dictionary<Site, MapPoint?> sites,
        CancellationToken cancellation
    )
    {
        var file = PressureFile.Read(path, options with { AllowsElapsed = true }, cancellation: cancellation);
        var loggers = FoundSites.Of(file with { NamesNodes = file.NamesNodes || Nodes }, [.. sites.Keys]);
        List<MeanPressure> means = [];
        foreach (var (site, quarters) in loggers)
        {
            var sinceS = quarters[^1].Start.Seconds - CalibrationInput.LatestLogged.TotalSeconds;
            var meanM = quarters.Where(quarter => quarter.Start.Seconds > sinceS).Average(quarter => quarter.MeanM);
            if (sites[site] is { } position)
            {
                means.Add(new MeanPressure(position, meanM));
            }
            else
            {
                file.Remarks.Problem(0, $"junction {Words.Quote(site.Id)} has no coordinates, so it is left out");
            }
        }

        file.Remarks.Tell();
        return means;
    }
}
