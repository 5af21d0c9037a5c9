using System.Text.Json;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.PrePlans;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>
/// Starts a run by storing its pieces: one for each district in each square kilometre that has mains. Workers do the
/// rest.
/// </summary>
internal static class NightlyRun
{
    /// <summary>A cell is pre-planned if a main passes within this distance of its centre.</summary>
    public const double NearMainsM = 100;

    /// <summary>Must be called in a transaction. Null where there is nothing to rate.</summary>
    /// <param name="forced">Even a piece whose inputs are unchanged is done again.</param>
    public static async Task<long?> StartAsync(
        NpgsqlConnection connection,
        string? onlyDistrict,
        bool forced,
        CancellationToken cancellation
    )
    {
        // An import that commits after this line is noticed by the pieces, which then start the run again.
        var edition = await connection.FindAsync<long>("SELECT edition FROM catalog", null, cancellation);
        var stamps = await NetworkStamp.ListAsync(connection, cancellation);
        var areas = await NightlyArea.ListAsync(connection, cancellation);
        var wanted = areas.FindAll(area => onlyDistrict is null || area.District == onlyDistrict);
        if (wanted.Count == 0 && onlyDistrict is not null)
        {
            var known = string.Join(", ", areas.Select(area => area.District).Take(30));
            throw new UserException($"no district named '{onlyDistrict}' has mains; there are: {known}");
        }

        if (wanted.Count == 0)
        {
            return null;
        }

        var networks = JsonSerializer.Serialize(stamps);
        var runId = await connection.FindAsync<long>(
            """
            INSERT INTO nightly_run (only_district, forced, edition, networks, sources_out)
            VALUES (@onlyDistrict, @forced, @edition, @networks::jsonb,
              ARRAY(SELECT id FROM source_state WHERE NOT in_service))
            RETURNING id
            """,
            new
            {
                onlyDistrict,
                forced,
                edition,
                networks,
            },
            cancellation
        );
        foreach (var area in wanted)
        {
            await StorePiecesAsync(connection, runId, area, stamps, cancellation);
        }

        return runId;
    }

    private static Task<int> StorePiecesAsync(
        NpgsqlConnection connection,
        long runId,
        NightlyArea area,
        List<NetworkStamp> stamps,
        CancellationToken cancellation
    )
    {
        var used = stamps.FindAll(stamp => area.Tiles.Any(tile => tile.Network == stamp.Name));
        Square[] tiles = [.. area.Tiles.Select(tile => tile.Tile).Distinct()];
        return connection.RunAsync(
            """
            WITH result AS (
              INSERT INTO district_result (run_id, district, population, networks, versions, generations)
              VALUES (@runId, @District, (SELECT population FROM district WHERE name = @District),
                @names, @versions, @generations)
              RETURNING id
            )
            INSERT INTO nightly_piece (result_id, tile_row, tile_column)
            SELECT id, tile.* FROM result, unnest(@rows, @columns) AS tile
            """,
            new
            {
                runId,
                area.District,
                names = used.Select(stamp => stamp.Name).ToArray(),
                versions = used.Select(stamp => stamp.Version).ToArray(),
                generations = used.Select(stamp => stamp.Generation).ToArray(),
                rows = Array.ConvertAll(tiles, tile => tile.Row),
                columns = Array.ConvertAll(tiles, tile => tile.Column),
            },
            cancellation
        );
    }
}
