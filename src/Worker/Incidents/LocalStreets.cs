using System.CommandLine;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.Streets;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>A file's streets for one plan, and how the model's map lies among them.</summary>
/// <param name="Network">Null where no file is given.</param>
internal sealed record LocalStreets(StreetNetwork? Network, ModelGlobe Globe)
{
    public static Option<string> FileOption { get; } =
        new("--streets")
        {
            Description = "Streets to lay hose along, in any format that import streets reads.",
            HelpName = "FILE",
        };

    public static Option<Crs> CrsOption { get; } =
        Crs.Option("The model's coordinate system, where --streets is in another. PostGIS must be there to transform.");

    public static async Task<LocalStreets> ReadAsync(
        ParseResult parsed,
        MapPoint fire,
        ModelPlane plane,
        CancellationToken cancellation
    )
    {
        if (parsed.GetValue(FileOption) is not { } path)
        {
            return new LocalStreets(null, ModelGlobe.AsDrawn);
        }

        var file = StreetFile.Read(path);
        var (map, globe) =
            parsed.GetValue(CrsOption) is { } crs && !plane.IsInDegrees
                ? await ProjectAsync(file, crs, fire, Settings.Load(parsed), cancellation)
                : WithoutDatabase(file, path, fire, plane);
        Problem.Warn(path, map.Problems);

        var network = new StreetNetwork(map.ToWays());
        return network.Covers(globe.ToEarth(fire))
            ? new LocalStreets(network, globe)
            : throw new UserException($"{path}: none of its streets is within kilometres of the fire");
    }

    private static (DrawnMap, ModelGlobe) WithoutDatabase(StreetFile file, string path, MapPoint fire, ModelPlane plane)
    {
        if (plane.IsInDegrees)
        {
            return (file.ToMap(), ModelGlobe.AsDrawn);
        }

        if (file.IsInDegrees)
        {
            throw new UserException(
                $"{path}: the streets are in latitude and longitude, and the model is not. Name the model's system "
                    + "with --crs EPSG:CODE, or give the streets in the model's coordinates"
            );
        }

        var globe = ModelGlobe.Anywhere(fire, plane);
        return (file.ToMap(globe.ToEarth), globe);
    }

    private static async Task<(DrawnMap, ModelGlobe)> ProjectAsync(
        StreetFile file,
        Crs crs,
        MapPoint fire,
        IConfiguration settings,
        CancellationToken cancellation
    )
    {
        await using var database = await Postgres.OpenAsync(settings, cancellation);
        var projection = await Projection.OpenAsync(database, crs, cancellation);
        var globe = await ModelGlobe.ProjectAsync(fire, projection, cancellation);
        return (await file.ToMapAsync(database, cancellation), globe);
    }
}
