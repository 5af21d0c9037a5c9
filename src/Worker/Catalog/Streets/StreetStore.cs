using System.Buffers.Binary;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Platform.Database;
using NetTopologySuite.Geometries;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Streets;

/// <summary>Reads the stored streets. A box has longitude as its X and latitude as its Y.</summary>
internal static class StreetStore
{
    /// <summary>Gives one bigint, which changes with every import of streets and is 0 while there are none.</summary>
    public const string StampQuery =
        "SELECT CASE WHEN EXISTS (SELECT FROM street_map) THEN street_edition ELSE 0 END FROM catalog";

    private const string WaysInBox = """
        SELECT kind, one_way, off_ground, name, ST_AsBinary(path, 'NDR') FROM way
        WHERE path && ST_MakeEnvelope($1, $2, $3, $4, 4326) AND kind IS NOT NULL
        """;

    private const string CreditsInBox = """
        SELECT DISTINCT credit FROM street_map
        WHERE credit IS NOT NULL AND box && ST_MakeEnvelope(@MinX, @MinY, @MaxX, @MaxY, 4326)
        ORDER BY credit
        """;

    /// <summary>
    /// Every way that touches the box, and a few that come close, in no set order. A long street comes in pieces.
    /// </summary>
    public static async Task<List<Way>> ReadAsync(
        NpgsqlConnection connection,
        Envelope box,
        CancellationToken cancellation
    )
    {
        await using var command = new NpgsqlCommand(WaysInBox, connection);
        foreach (var edge in new[] { box.MinX, box.MinY, box.MaxX, box.MaxY })
        {
            command.Parameters.Add(new NpgsqlParameter<double> { TypedValue = edge });
        }

        List<Way> ways = [];
        await using var rows = await command.ExecuteReaderAsync(cancellation);
        while (await rows.ReadAsync(cancellation))
        {
            ways.Add(WayOf(rows));
        }

        return ways;
    }

    /// <summary>The credits that must stand beside a drawing of the box.</summary>
    public static Task<List<string>> CreditsAsync(
        NpgsqlConnection connection,
        Envelope box,
        CancellationToken cancellation
    ) =>
        connection.ListAsync<string>(
            CreditsInBox,
            new
            {
                box.MinX,
                box.MinY,
                box.MaxX,
                box.MaxY,
            },
            cancellation
        );

    private static Way WayOf(NpgsqlDataReader row) =>
        new((WayKind)row.GetInt16(0), PointsOf(row.GetFieldValue<byte[]>(4)))
        {
            OneWay = row.GetBoolean(1),
            OffGround = row.GetBoolean(2),
            Name = row.IsDBNull(3) ? null : row.GetString(3),
        };

    /// <summary>Straight from a line's well-known binary, because a worker reads hundreds of thousands.</summary>
    private static GeoPoint[] PointsOf(ReadOnlySpan<byte> line)
    {
        const int HeaderBytes = 9;
        const int PointBytes = 2 * sizeof(double);
        var points = new GeoPoint[(line.Length - HeaderBytes) / PointBytes];
        for (var index = 0; index < points.Length; index++)
        {
            var point = line[(HeaderBytes + (index * PointBytes))..];
            var lon = BinaryPrimitives.ReadDoubleLittleEndian(point);
            var lat = BinaryPrimitives.ReadDoubleLittleEndian(point[sizeof(double)..]);
            points[index] = new GeoPoint(lat, lon);
        }

        return points;
    }
}
