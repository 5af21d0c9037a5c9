using System.Data;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Calibrations;
using HydrantDispatch.Worker.Catalog.Measurements;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Database;
using NetTopologySuite.Geometries;
using Npgsql;

namespace HydrantDispatch.Worker.Leakage;

/// <summary>
/// A stored network as plans use it, calibrated or not. A lower pressure outlasts today's outages, so no reported
/// closure is applied, and a hydrant counts unless its own list gives it as out of service.
/// </summary>
internal static class StoredTown
{
    /// <summary>With those that tap no model and lie among this one's mains.</summary>
    private const string Hydrants = """
        SELECT id, tap_junction, tap_pipe, tap_fraction, district_at(location::geometry) AS district,
          ST_X(location::geometry) AS lon, ST_Y(location::geometry) AS lat
        FROM source
        WHERE kind = 'hydrant' AND listed_out_since IS NULL AND coalesce(
          network = @name,
          location::geometry && (SELECT ST_SetSRID(ST_Extent(path), 4326) FROM pipe WHERE network = @name))
        ORDER BY id COLLATE "C"
        """;

    public static async Task<Town> LoadAsync(
        NpgsqlDataSource database,
        string name,
        Policies policies,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var snapshot = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
        Task<List<T>> ListAsync<T>(string sql) => connection.ListAsync<T>(sql, new { name }, cancellation);

        var network = await ModelInUse.ReadAsync(connection, name, cancellation);
        var junctions = await ListAsync<(string Id, double Lon, double Lat)>(
            "SELECT id, ST_X(location), ST_Y(location) FROM junction WHERE network = @name AND location IS NOT NULL"
        );
        var hydrants = await ListAsync<HydrantRow>(Hydrants);
        var districts = await ListAsync<DistrictRow>("SELECT name, area FROM district");
        var loggers = await LoggerSummary.ListAsync(connection, CalibrationInput.LatestLogged, cancellation);
        await snapshot.CommitAsync(cancellation);

        // To a tenth of a degree, so that a square keeps its name when the network grows.
        var (eastM, northM) = Geodesy.DegreeAt(
            Math.Round(junctions.Select(one => one.Lat).DefaultIfEmpty().Average(), 1)
        );
        var town = new Town
        {
            UnitM = new MapPoint(eastM, northM),
            Districts = districts.Count == 0 ? null : new(districts.ToDictionary(one => one.Name, one => one.Area)),
            Logged =
            [
                .. from logger in loggers
                where logger.Network == name && logger.Location is not null
                select new MeanPressure(new MapPoint(logger.Location!.Lon, logger.Location.Lat), logger.MeanM),
            ],
            Hydrants = hydrants.ConvertAll(one => new TownHydrant(
                one.Id,
                new(one.Lon, one.Lat),
                policies.For(one.District)
            )),
        };

        var taps = hydrants.ConvertAll(one => new HydrantTap(one.Id, one.TapJunction, one.TapPipe, one.TapFraction));
        var positions = junctions.ToDictionary(one => one.Id, MapPoint? (one) => new MapPoint(one.Lon, one.Lat));
        return town.SolvedOn(
            name,
            new TappedNetwork(network, taps),
            node => positions.GetValueOrDefault(node.Id),
            cancellation
        );
    }

    private sealed record HydrantRow(
        string Id,
        string? TapJunction,
        string? TapPipe,
        double? TapFraction,
        string? District,
        double Lon,
        double Lat
    );

    private sealed record DistrictRow
    {
        public required string Name { get; init; }

        public required Geometry Area { get; init; }
    }
}
