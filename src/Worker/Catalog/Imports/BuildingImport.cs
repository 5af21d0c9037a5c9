using HydrantDispatch.Worker.Catalog.Buildings;
using HydrantDispatch.Worker.Catalog.Networks.Import;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Imports;

/// <summary>What an import of buildings stored, and what it has to say.</summary>
internal sealed record StoredBuildings(IReadOnlyList<Building> Buildings, int Removed, IReadOnlyList<Problem> Problems);

/// <summary>Locates a list of protected buildings, taps it and stores it, all or nothing.</summary>
/// <param name="List">The stored list that it replaces.</param>
internal sealed record BuildingImport(string List, Crs? Crs, bool Force)
{
    public async Task<StoredBuildings> RunAsync(
        NpgsqlDataSource database,
        BuildingFile file,
        CancellationToken cancellation
    )
    {
        var path = file.Places.Path;
        var (places, fit) = await new ListLocator(database, null).LocateAsync(file.Places, Crs, cancellation);
        var located = Locate(file, places);

        await CatalogUpgrade.RunAsync(database, cancellation);
        await using var change = await CatalogChange.BeginAsync(database, cancellation);
        var stored = await Building.LoadAllAsync(change.Connection, cancellation);
        var ids = located.Select(building => building.Id).ToHashSet();
        if (stored.Find(building => building.List != List && ids.Contains(building.Id)) is { } other)
        {
            throw new UserException($"{path}: {Words.Quote(other.Id)} is the id of a building in list '{other.List}'");
        }

        var before = stored.FindAll(building => building.List == List);
        var removed = before.Count(building => !ids.Contains(building.Id));
        if (!Force && Objection(located.Count, removed, before.Count, fit) is { } objection)
        {
            throw new UserException($"{path}: nothing was stored: {objection}, or add --force");
        }

        var map = LinkMap.InDegrees(await DrawnLink.LoadAsync(change.Connection, null, cancellation));
        var after = located.ConvertAll(building => BuildingTaps.Tapped(building, map));
        var networks = await Building.ReplaceAsync(change.Connection, before, after, cancellation);
        await change.CommitAsync(networks, cancellation);

        var untapped = BuildingTaps.WarnOfUntapped(after).Select(warning => new Problem(0, warning));
        return new StoredBuildings(after, removed, [.. places.Problems, .. untapped]);
    }

    private List<Building> Locate(BuildingFile file, SourceList places)
    {
        if (
            file.Places.Sources.ExceptBy(places.Sources.Select(one => one.Id), one => one.Id).FirstOrDefault() is
            { } lost
        )
        {
            throw new UserException($"{places.Path}: line {lost.Line}: the position is out of range");
        }

        Building At(ListedBuilding listed, ListedSource place) =>
            new(listed.Id, List, listed.Name, listed.Kind, place.Position.Y, place.Position.X, listed.RequiredHeadM);

        return [.. file.Buildings.Zip(places.Sources, At)];
    }

    private string? Objection(int listed, int removed, int held, Fit? fit)
    {
        if (fit is { IsFar: true })
        {
            return $"the buildings lie {fit.DistanceM / 1000:N0} km from network '{fit.Nearest}'. Check --crs";
        }

        return listed == 0 || ImportOptions.IsLargeLoss(removed, held)
            ? $"this file has {Words.Count(listed, "building")}, and would remove {removed:N0} of the {held:N0} in "
                + $"list '{List}'. If it is a list of its own, name it with --list NAME"
            : null;
    }
}
