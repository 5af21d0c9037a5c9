using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Buildings;

/// <summary>A protected building as it is stored.</summary>
/// <param name="Kind">In its list's own words.</param>
/// <param name="Network">Null, like its tap, where no main is near.</param>
internal sealed record Building(
    string Id,
    string List,
    string? Name,
    string? Kind,
    double Lat,
    double Lon,
    double RequiredHeadM,
    string? Network = null,
    string? TapPipe = null,
    double? TapFraction = null
)
{
    private const string Columns = "id, list, name, kind, lat, lon, required_head_m, network, tap_pipe, tap_fraction";

    public MapPoint Position => new(Lon, Lat);

    public static Task<List<Building>> LoadAllAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        connection.ListAsync<Building>(
            $"""SELECT {Columns} FROM building ORDER BY id COLLATE "C" """,
            null,
            cancellation
        );

    /// <summary>Stores some buildings in the place of others.</summary>
    /// <returns>The networks whose buildings have changed.</returns>
    public static async Task<string[]> ReplaceAsync(
        NpgsqlConnection connection,
        IReadOnlyList<Building> before,
        IReadOnlyList<Building> after,
        CancellationToken cancellation
    )
    {
        Building[] gone = [.. before.Except(after)];
        Building[] come = [.. after.Except(before)];
        var ids = Array.ConvertAll(gone, building => building.Id);
        await connection.RunAsync("DELETE FROM building WHERE id = ANY(@ids)", new { ids }, cancellation);
        await connection.CopyAsync($"building ({Columns})", come.Select(building => building.Cells()), cancellation);
        return [.. gone.Concat(come).Select(building => building.Network).OfType<string>().Distinct()];
    }

    private object?[] Cells() => [Id, List, Name, Kind, Lat, Lon, RequiredHeadM, Network, TapPipe, TapFraction];
}
