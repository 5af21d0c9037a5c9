using Dapper;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Database;
using NetTopologySuite.Geometries;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Networks.Import;

/// <param name="DurationS">Replaces the model's own.</param>
internal sealed record ImportedModel(string Name, string Inp, int Srid, long? DurationS, KeptChoices Choices);

/// <summary>What a version keeps from the last, unless its import says otherwise.</summary>
/// <param name="HydrantSpacingM">Null where no hydrants are placed.</param>
/// <param name="StartsOn">The weekday of the model's first day, where that is known.</param>
internal sealed record KeptChoices(double? HydrantSpacingM, DayOfWeek? StartsOn);

internal static class NetworkStore
{
    /// <summary>Those of the version in use, if there is one.</summary>
    public static async Task<KeptChoices> ChoicesAsync(
        NpgsqlConnection connection,
        string name,
        CancellationToken cancellation
    )
    {
        var (spacingM, startsOn) = await connection.FindAsync<(double?, short?)>(
            """
            SELECT hydrant_spacing_m, starts_on FROM network JOIN network_version USING (name, version)
            WHERE name = @name
            """,
            new { name },
            cancellation
        );
        return new KeptChoices(spacingM, (DayOfWeek?)startsOn);
    }

    /// <summary>Stores the next version, makes it the one in use, and returns its number.</summary>
    public static async Task<int> AddAsync(
        NpgsqlConnection connection,
        ImportedModel model,
        Network network,
        NetworkMap map,
        CancellationToken cancellation
    )
    {
        const string Add = """
            DELETE FROM junction WHERE network = @Name;
            DELETE FROM pipe WHERE network = @Name;
            WITH added AS (
              INSERT INTO network_version (name, version, inp, srid, duration_s, hydrant_spacing_m, starts_on)
              SELECT @Name, coalesce(max(version), 0) + 1, @Inp, @Srid, @DurationS, @HydrantSpacingM, @startsOn
              FROM network_version WHERE name = @Name
              RETURNING name, version)
            INSERT INTO network (name, version) SELECT name, version FROM added
            ON CONFLICT (name) DO UPDATE SET version = excluded.version
            RETURNING version
            """;
        var values = new
        {
            model.Name,
            model.Inp,
            model.Srid,
            model.DurationS,
            model.Choices.HydrantSpacingM,
            startsOn = (short?)model.Choices.StartsOn,
        };
        var version = await connection.ExecuteScalarAsync<int>(
            new CommandDefinition(Add, values, commandTimeout: 0, cancellationToken: cancellation)
        );

        var junctions = network
            .Nodes.Index()
            .Where(node => node.Item is Junction)
            .Select(node => new object?[] { model.Name, node.Item.Id, map.Nodes[node.Index]?.ToPoint() });
        await connection.CopyAsync("junction (network, id, location)", junctions, cancellation);

        var pipes = map.Pipes.Select(pipe => new object?[] { model.Name, pipe.Id, pipe.DiameterMm, Line(pipe.Path) });
        await connection.CopyAsync("pipe (network, id, diameter_mm, path)", pipes, cancellation);
        await connection.ExecuteAsync("ANALYZE junction, pipe", commandTimeout: 0);
        await DescribeLinksAsync(connection, model.Name, map, cancellation);
        return version;
    }

    /// <summary>
    /// Adds the valves and pumps to the stored pipes, and marks the pipes that are branches or start shut.
    /// </summary>
    public static async Task DescribeLinksAsync(
        NpgsqlConnection connection,
        string name,
        NetworkMap map,
        CancellationToken cancellation
    )
    {
        const string Mark = """
            UPDATE pipe SET main_mm = marked.main_mm, starts_shut = marked.starts_shut
            FROM unnest(@ids, @mains, @shut) AS marked (id, main_mm, starts_shut)
            WHERE network = @name AND pipe.id = marked.id;
            DELETE FROM device WHERE network = @name;
            UPDATE network SET described_version = version WHERE name = @name
            """;
        var marked = map.Pipes.Where(pipe => pipe.MainMm is not null || pipe.StartsShut).ToList();
        var values = new
        {
            name,
            ids = marked.Select(pipe => pipe.Id).ToArray(),
            mains = marked.Select(pipe => pipe.MainMm).ToArray(),
            shut = marked.Select(pipe => pipe.StartsShut).ToArray(),
        };
        await connection.ExecuteAsync(
            new CommandDefinition(Mark, values, commandTimeout: 0, cancellationToken: cancellation)
        );

        object?[] Cells(DrawnLink link) =>
            [name, link.Id, link.Kind.ToString().ToLowerInvariant(), link.DiameterMm, link.StartsShut, Line(link.Path)];

        var devices = map.Links.Where(link => link.Kind != LinkKind.Pipe).Select(Cells);
        await connection.CopyAsync("device (network, id, kind, diameter_mm, starts_shut, path)", devices, cancellation);
    }

    private static LineString? Line(MapPoint[]? path) =>
        path is null ? null : new([.. path.Select(point => new Coordinate(point.X, point.Y))]) { SRID = 4326 };
}
