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

internal sealed record MappedBuilding(
    string Id,
    string? Name,
    string? Kind,
    double Lat,
    double Lon,
    double RequiredHeadM,
    string Network
);

/// <summary>
/// What PostGIS knows of a piece: its cells near the mains, its pipes, its protected buildings, and every source that
/// could serve it.
/// </summary>
internal sealed record PieceMap(
    IReadOnlyList<Square> Cells,
    IReadOnlyList<MappedPipe> Pipes,
    IReadOnlyList<MappedSource> Sources,
    IReadOnlyList<MappedBuilding> Buildings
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

    private const string SelectBuildings = """
        SELECT id, name, kind, lat, lon, required_head_m, network FROM building
        WHERE lon BETWEEN @MinX AND @MaxX AND lat BETWEEN @MinY AND @MaxY
          AND (network, tap_pipe) IN (SELECT network, id FROM pipe)
          AND coalesce(district_at(ST_SetSRID(ST_Point(lon, lat), 4326)), network) = @District
        ORDER BY id COLLATE "C"
        """;

    private const string SelectSources = """
        SELECT id, kind = 'hydrant' AS is_hydrant, ST_Y(location::geometry) AS lat, ST_X(location::geometry) AS lon,
          network, measured_flow_lpm, volume_m3,
          coalesce(district_at(location::geometry), network) IS NOT DISTINCT FROM @District AS in_district,
          kind = 'open-water' AS is_open_water
        FROM source WHERE ST_DWithin(location, ST_Point(@Lon, @Lat)::geography, @reachM, false)
        ORDER BY id COLLATE "C"
        """;

    /// <summary>Those that it has pipes, hydrants or buildings of, in order of name.</summary>
    public string[] Networks
    {
        get
        {
            var names = Sources
                .Select(source => source.Network)
                .Concat(Pipes.Select(pipe => pipe.Network))
                .Concat(Buildings.Select(building => building.Network));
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
        var pipes = await ReadInTileAsync<MappedPipe>(
            connection,
            SelectPipes,
            piece,
            pipe => new(pipe.Lat, pipe.Lon),
            cancellation
        );
        var buildings = await ReadInTileAsync<MappedBuilding>(
            connection,
            SelectBuildings,
            piece,
            building => new(building.Lat, building.Lon),
            cancellation
        );
        var sources = await ReadSourcesAsync(connection, piece, policy, cancellation);
        return new PieceMap(cells, pipes, sources, buildings);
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

    /// <summary>A pipe or a building belongs to the tile in which its middle lies.</summary>
    private static async Task<List<T>> ReadInTileAsync<T>(
        NpgsqlConnection connection,
        string select,
        Piece piece,
        Func<T, GeoPoint> middleOf,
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
        var touching = await connection.ListAsync<T>(select, values, cancellation);
        return touching.FindAll(one => Square.At(middleOf(one), Square.TileSpan) == piece.Tile);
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
