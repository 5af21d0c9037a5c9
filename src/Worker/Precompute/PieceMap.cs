using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Worker.Catalog.PrePlans;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>A source in or around a piece.</summary>
/// <param name="InDistrict">It belongs to the piece's district, though perhaps to another tile.</param>
internal sealed record MappedSource(
    string Id,
    bool IsHydrant,
    double Lat,
    double Lon,
    string? Network,
    double? MeasuredFlowLpm,
    double? VolumeM3,
    bool InDistrict,
    bool IsOpenWater
)
{
    public GeoPoint Location { get; } = new(Lat, Lon);
}

internal sealed record MappedPipe(string Network, string Id, double Lat, double Lon);

/// <summary>
/// What PostGIS knows of a piece: its cells near the mains, its pipes, and every source that could serve it.
/// </summary>
internal sealed record PieceMap(
    IReadOnlyList<Square> Cells,
    IReadOnlyList<MappedPipe> Pipes,
    IReadOnlyList<MappedSource> Sources
)
{
    /// <summary>
    /// The indexes of the cells that are near a main. Scaling degrees to metres makes the planar distance true enough
    /// here, and far cheaper than the spheroid's.
    /// </summary>
    private const string SelectCells = """
        SELECT number::int - 1
        FROM unnest(@lats, @lons) WITH ORDINALITY AS cell (lat, lon, number),
          ST_SetSRID(ST_Point(lon, lat), 4326) AS centre,
          LATERAL (
            SELECT min(network) AS network FROM pipe
            WHERE path && ST_Expand(centre, @nearM / @eastM, @nearM / @northM)
              AND ST_DWithin(ST_Scale(path, @eastM, @northM), ST_Scale(centre, @eastM, @northM), @nearM)
          ) main
        WHERE network IS NOT NULL AND coalesce(district_at(centre), network) = @District
        ORDER BY number
        """;

    private const string SelectPipes = """
        SELECT network, id, ST_Y(middle) AS lat, ST_X(middle) AS lon
        FROM pipe, ST_LineInterpolatePoint(path, 0.5) AS middle
        WHERE path && ST_MakeEnvelope(@MinX, @MinY, @MaxX, @MaxY, 4326)
          AND coalesce(district_at(middle), network) = @District
        """;

    private const string SelectSources = """
        SELECT id, kind = 'hydrant' AS is_hydrant, ST_Y(location::geometry) AS lat, ST_X(location::geometry) AS lon,
          network, measured_flow_lpm, volume_m3,
          coalesce(district_at(location::geometry), network) IS NOT DISTINCT FROM @District AS in_district,
          kind = 'open-water' AS is_open_water
        FROM source WHERE ST_DWithin(location, ST_Point(@Lon, @Lat)::geography, @reachM, false)
        ORDER BY id COLLATE "C"
        """;

    /// <summary>Those that it has pipes or hydrants of, in order of name.</summary>
    public string[] Networks
    {
        get
        {
            var names = Sources.Select(source => source.Network).Concat(Pipes.Select(pipe => pipe.Network));
            return [.. names.OfType<string>().Distinct().Order(StringComparer.Ordinal)];
        }
    }

    public static async Task<PieceMap> ReadAsync(
        NpgsqlConnection connection,
        Piece piece,
        Policy policy,
        CancellationToken cancellation
    )
    {
        var cells = await ReadCellsAsync(connection, piece, cancellation);
        var pipes = await ReadPipesAsync(connection, piece, cancellation);
        var sources = await ReadSourcesAsync(connection, piece, policy, cancellation);
        return new PieceMap(cells, pipes, sources);
    }

    private static async Task<List<Square>> ReadCellsAsync(
        NpgsqlConnection connection,
        Piece piece,
        CancellationToken cancellation
    )
    {
        Square[] cells = [.. piece.Tile.Cells];
        var (eastM, northM) = Geodesy.DegreeAt(piece.Tile.Centre.Lat);
        var values = new
        {
            piece.District,
            lats = Array.ConvertAll(cells, cell => cell.Centre.Lat),
            lons = Array.ConvertAll(cells, cell => cell.Centre.Lon),
            eastM,
            northM,
            nearM = NightlyRun.NearMainsM,
        };
        var near = await connection.ListAsync<int>(SelectCells, values, cancellation);
        return near.ConvertAll(index => cells[index]);
    }

    /// <summary>A pipe belongs to the tile in which its middle lies.</summary>
    private static async Task<List<MappedPipe>> ReadPipesAsync(
        NpgsqlConnection connection,
        Piece piece,
        CancellationToken cancellation
    )
    {
        var bounds = piece.Tile.Bounds;
        var values = new
        {
            piece.District,
            bounds.MinX,
            bounds.MinY,
            bounds.MaxX,
            bounds.MaxY,
        };
        var touching = await connection.ListAsync<MappedPipe>(SelectPipes, values, cancellation);
        return touching.FindAll(pipe => Square.At(new GeoPoint(pipe.Lat, pipe.Lon), Square.TileSpan) == piece.Tile);
    }

    private static Task<List<MappedSource>> ReadSourcesAsync(
        NpgsqlConnection connection,
        Piece piece,
        Policy policy,
        CancellationToken cancellation
    )
    {
        var marginM = Math.Max(Standards.NeighbourDistanceM, Math.Max(policy.SearchRadiusM, policy.SitingDistanceM));
        var around = Square.Widen(piece.Tile.Bounds, marginM);
        var centre = piece.Tile.Centre;
        var values = new
        {
            piece.District,
            centre.Lat,
            centre.Lon,
            reachM = centre.MetresTo(new GeoPoint(around.MaxY, around.MaxX)),
        };
        return connection.ListAsync<MappedSource>(SelectSources, values, cancellation);
    }
}
