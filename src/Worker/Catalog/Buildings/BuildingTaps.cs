using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Networks.Import;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Buildings;

/// <summary>The rule by which a building meets the models: it taps the nearest main of any.</summary>
internal static class BuildingTaps
{
    /// <summary>The middle of a hospital's grounds can be far from the street.</summary>
    public const double ReachM = 200;

    /// <summary>A hydrant's branch is no main, and nor is a pipe that is kept shut.</summary>
    public static NearLink? NearestMain(LinkMap map, MapPoint place) =>
        map.Around(place, ReachM)
            .Where(near => near.Link is { Kind: LinkKind.Pipe, MainMm: null, StartsShut: false })
            .OrderBy(near => Math.Round(near.DistanceM * 1000))
            .ThenBy(near => near.Link.Network, StringComparer.Ordinal)
            .ThenBy(near => near.Link.Id, StringComparer.Ordinal)
            .FirstOrDefault();

    public static Building Tapped(Building building, LinkMap map)
    {
        var main = NearestMain(map, building.Position);
        return building with { Network = main?.Link.Network, TapPipe = main?.Link.Id, TapFraction = main?.Fraction };
    }

    /// <summary>Taps every stored building again, as a new version of a network calls for.</summary>
    /// <param name="map">Of all networks.</param>
    /// <returns>The networks whose buildings have changed, and what the user must know.</returns>
    public static async Task<(string[] Networks, string[] Warnings)> RetapAsync(
        NpgsqlConnection connection,
        LinkMap map,
        CancellationToken cancellation
    )
    {
        var before = await Building.LoadAllAsync(connection, cancellation);
        var after = before.ConvertAll(building => Tapped(building, map));
        var hadTap = after.Where((_, index) => before[index].Network is not null);
        return (await Building.ReplaceAsync(connection, before, after, cancellation), WarnOfUntapped(hadTap));
    }

    public static string[] WarnOfUntapped(IEnumerable<Building> buildings)
    {
        var ids = buildings.Where(building => building.Network is null).Select(building => building.Id).ToList();
        var count = Words.Count(ids.Count, "protected building");
        return ids.Count == 0
            ? []
            : [$"no main lies within {ReachM} m of {count}, which plans cannot allow for: {Words.Some(ids)}"];
    }
}
