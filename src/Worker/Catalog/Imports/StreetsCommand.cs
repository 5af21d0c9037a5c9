using System.CommandLine;
using HydrantDispatch.Worker.Catalog.Streets.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Imports;

internal static class StreetsCommand
{
    public static Command Create() => new("streets", "Lists or removes imported street maps.") { List(), Remove() };

    private static Command List()
    {
        var command = new Command("list", "Shows the stored maps.");
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var database = await Postgres.OpenAsync(Settings.Load(parsed), cancellation);
                await using var connection = await database.OpenConnectionAsync(cancellation);
                var maps = await StoredMap.ListAsync(connection, cancellation);
                Output.Table(["name", ">km", "imported (UTC)", "credit"], maps.Select(RowOf));
            }
        );
        return command;
    }

    private static string[] RowOf(StoredMap map) =>
        [map.Name, $"{map.LengthM / 1000:N1}", $"{map.ImportedAt:yyyy-MM-dd HH:mm}", map.Credit ?? ""];

    private static Command Remove()
    {
        var name = new Argument<string>("NAME") { Description = "As 'streets list' shows it." };
        var command = new Command("remove", "Removes a map. Fires there go by the straight line again.") { name };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var wanted = parsed.GetRequiredValue(name);
                await using var database = await Postgres.OpenAsync(Settings.Load(parsed), cancellation);
                await using var change = await CatalogChange.BeginAsync(database, cancellation);
                var maps = await StoredMap.ListAsync(change.Connection, cancellation);
                if (maps.Find(map => map.Name == wanted) is not { } found)
                {
                    var names = Words.Some(maps.Select(map => Words.Quote(map.Name)).DefaultIfEmpty("none"), most: 30);
                    throw new UserException($"there is no street map {Words.Quote(wanted)}; stored are {names}");
                }

                var tables = new StreetTables(change, cancellation);
                await tables.RemoveAsync([found.Id]);
                await tables.CommitAsync();
                Output.Line($"Removed {Words.Quote(found.Name)}: {found.LengthM / 1000:N1} km.");
            }
        );
        return command;
    }
}
