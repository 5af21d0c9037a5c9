using Dapper;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

internal static class SourceStore
{
    private const string Listed =
        "list, listed_id, placed, wanted_network, kind, location, named_junction, "
        + "diameter_mm, volume_m3, elevation_m, address, measured_flow_lpm";

    private const string Stored = $"{Listed}, {TapColumns.Names}, listed_out_since";

    public static async Task<IReadOnlyList<StoredSource>> LoadAsync(
        NpgsqlConnection connection,
        CancellationToken cancellation
    )
    {
        const string Sql = """
            SELECT id, list, coalesce(listed_id, id) AS listed_id, kind,
              ST_X(location::geometry) AS lon, ST_Y(location::geometry) AS lat, named_junction,
              listed_out_since IS NULL AS in_service, diameter_mm, volume_m3, elevation_m, measured_flow_lpm, address
            FROM source
            """;
        var query = new CommandDefinition(Sql, commandTimeout: 0, cancellationToken: cancellation);
        var rows = await connection.QueryAsync<Row>(query);
        return [.. rows.Select(row => row.ToSource())];
    }

    /// <summary>Stores a list, writing only the rows that differ. Returns the networks whose taps changed.</summary>
    /// <param name="taps">One for each of the change's sources.</param>
    public static async Task<IEnumerable<string>> ApplyAsync(
        NpgsqlConnection connection,
        ListChange change,
        IEnumerable<FoundTap?> taps,
        CancellationToken cancellation
    )
    {
        const string Create = $"""
            CREATE TEMP TABLE incoming ON COMMIT DROP AS
            SELECT id, {Listed}, {TapColumns.Names}, true AS in_service FROM source WITH NO DATA
            """;
        await connection.RunAsync(Create, null, cancellation);
        var rows = change.Sources.Zip(taps, (source, tap) => Cells(change, source.Id, source.Now, tap));
        await connection.CopyAsync("incoming", rows, cancellation);

        var merge = $"""
            ANALYZE incoming (id);
            WITH fresh AS MATERIALIZED (
              SELECT new.*,
                CASE WHEN NOT new.in_service THEN coalesce(old.listed_out_since, now()) END AS listed_out_since,
                coalesce(old.network, old.assumed_network) AS old_network,
                ({Qualified("new", TapColumns.Names)})
                  IS DISTINCT FROM ({Qualified("old", TapColumns.Names)}) AS retapped
              FROM incoming new LEFT JOIN source old USING (id)
            ), removed AS (
              DELETE FROM source WHERE id IN (SELECT unnest(@removed))
              RETURNING coalesce(network, assumed_network) AS network
            ), written AS (
              INSERT INTO source (id, {Stored}) SELECT id, {Stored} FROM fresh
              ON CONFLICT (id) DO UPDATE SET ({Stored}) = ({Qualified("excluded", Stored)})
              WHERE ({Qualified("source", Stored)}) IS DISTINCT FROM ({Qualified("excluded", Stored)})
            )
            SELECT network FROM (
              SELECT network FROM removed
              UNION SELECT unnest(ARRAY[network, assumed_network, old_network]) FROM fresh WHERE retapped) changed
            WHERE network IS NOT NULL;
            ANALYZE source
            """;
        var values = new { removed = change.Removed.ToArray() };
        return await connection.QueryAsync<string>(
            new CommandDefinition(merge, values, commandTimeout: 0, cancellationToken: cancellation)
        );
    }

    /// <summary>A list of columns, with a table's name before each.</summary>
    public static string Qualified(string table, string columns) =>
        string.Join(", ", columns.Split(", ").Select(column => $"{table}.{column}"));

    private static object?[] Cells(ListChange change, string id, ListedSource row, FoundTap? tap) =>
        [
            id,
            change.List,
            row.Id == id ? null : row.Id,
            row.PlacedAt is not null,
            change.Network,
            row.Kind.Name(),
            row.Position.ToPoint(),
            row.Junction,
            row.DiameterMm,
            row.VolumeM3,
            row.ElevationM,
            row.Address,
            row.MeasuredFlowLpm,
            .. TapColumns.Of(tap).Cells(),
            row.InService,
        ];

    private sealed record Row(
        string Id,
        string List,
        string ListedId,
        string Kind,
        double Lon,
        double Lat,
        string? NamedJunction,
        bool InService,
        double? DiameterMm,
        double? VolumeM3,
        double? ElevationM,
        double? MeasuredFlowLpm,
        string? Address
    )
    {
        public StoredSource ToSource()
        {
            var listed = new ListedSource(0, ListedId, Kinds.Parse(Kind)!.Value, new MapPoint(Lon, Lat))
            {
                Junction = NamedJunction,
                InService = InService,
                DiameterMm = DiameterMm,
                VolumeM3 = VolumeM3,
                ElevationM = ElevationM,
                MeasuredFlowLpm = MeasuredFlowLpm,
                Address = Address,
            };
            return new StoredSource(Id, List, listed);
        }
    }
}
