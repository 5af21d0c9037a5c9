using Dapper;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Database;
using NetTopologySuite.Geometries;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Networks.Import;

/// <param name="DurationS">Replaces the model's own.</param>
internal sealed record ImportedModel(string Name, string Inp, int Srid, long? DurationS, double? HydrantSpacingM);

internal static class NetworkStore
{
    /// <summary>The spacing at which the version in use had hydrants placed, if it had.</summary>
    public static Task<double?> SpacingAsync(NpgsqlConnection connection, string name) =>
        connection.ExecuteScalarAsync<double?>(
            "SELECT hydrant_spacing_m FROM network JOIN network_version USING (name, version) WHERE name = @name",
            new { name }
        );

    /// <summary>Stores the next version, makes it the one in use, and returns its number.</summary>
    public static async Task<int> AddAsync(
        NpgsqlConnection connection,
        ImportedModel version,
        Network network,
        NetworkMap map,
        CancellationToken cancellation
    )
    {
        var number = await connection.ExecuteScalarAsync<int>(
            new CommandDefinition(
                """
                DELETE FROM junction WHERE network = @Name;
                DELETE FROM pipe WHERE network = @Name;
                WITH added AS (
                  INSERT INTO network_version (name, version, inp, srid, duration_s, hydrant_spacing_m)
                  SELECT @Name, coalesce(max(version), 0) + 1, @Inp, @Srid, @DurationS, @HydrantSpacingM FROM network_version WHERE name = @Name
                  RETURNING name, version)
                INSERT INTO network (name, version) SELECT name, version FROM added
                ON CONFLICT (name) DO UPDATE SET version = excluded.version
                RETURNING version
                """,
                version,
                commandTimeout: 0,
                cancellationToken: cancellation
            )
        );

        await connection.CopyAsync(
            "junction (network, id, location)",
            network
                .Nodes.Zip(map.Nodes)
                .Where(node => node.First is Junction)
                .Select(node => new object?[] { version.Name, node.First.Id, node.Second?.ToPoint() }),
            cancellation
        );
        await connection.CopyAsync(
            "pipe (network, id, diameter_mm, path)",
            map.Pipes.Select(pipe =>
                new object?[] { version.Name, pipe.Pipe.Id, Math.Round(pipe.Pipe.DiameterM * 1000, 3), Line(pipe.Path) }
            ),
            cancellation
        );
        await connection.ExecuteAsync("ANALYZE junction, pipe", commandTimeout: 0);
        return number;
    }

    private static LineString? Line(MapPoint[]? path) =>
        path is null ? null : new([.. path.Select(point => new Coordinate(point.X, point.Y))]) { SRID = 4326 };
}
