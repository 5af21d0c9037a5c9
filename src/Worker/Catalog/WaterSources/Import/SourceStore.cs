using Dapper;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

internal static class SourceStore
{
    private const string Listed =
        "list, listed_id, placed, wanted_network, kind, location, named_junction, diameter_mm, volume_m3, elevation_m, address, measured_flow_lpm";
    private const string Stored = $"{Listed}, listed_out_since, network, tap_junction, tap_pipe, tap_fraction";

    public static async Task<IReadOnlyList<StoredSource>> LoadAsync(
        NpgsqlConnection connection,
        CancellationToken cancellation
    )
    {
        var rows = await connection.QueryAsync<Line>(
            new CommandDefinition(
                """
                SELECT id, list, coalesce(listed_id, id) AS listed_id, kind, ST_X(location::geometry) AS lon, ST_Y(location::geometry) AS lat, named_junction,
                  listed_out_since IS NULL AS in_service, diameter_mm, volume_m3, elevation_m, measured_flow_lpm, address
                FROM source
                """,
                commandTimeout: 0,
                cancellationToken: cancellation
            )
        );
        return
        [
            .. rows.Select(row => new StoredSource(
                row.Id,
                row.List,
                new ListedSource(0, row.ListedId, Kinds.Parse(row.Kind)!.Value, new MapPoint(row.Lon, row.Lat))
                {
                    Junction = row.NamedJunction,
                    InService = row.InService,
                    DiameterMm = row.DiameterMm,
                    VolumeM3 = row.VolumeM3,
                    ElevationM = row.ElevationM,
                    MeasuredFlowLpm = row.MeasuredFlowLpm,
                    Address = row.Address,
                }
            )),
        ];
    }

    /// <summary>Taps and stores a list, writing only the rows that differ. Returns the networks whose taps changed.</summary>
    public static async Task<IEnumerable<string>> ApplyAsync(
        NpgsqlConnection connection,
        ListChange change,
        CancellationToken cancellation
    )
    {
        await connection.ExecuteAsync(
            $"CREATE TEMP TABLE incoming ON COMMIT DROP AS SELECT id, {Listed}, true AS in_service, tap_pipe, tap_fraction FROM source WITH NO DATA"
        );
        await connection.CopyAsync(
            "incoming",
            change.Sources.Select(source => Cells(source.Id, source.Now)),
            cancellation
        );

        object?[] Cells(string id, ListedSource row) =>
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
                row.InService,
                row.PlacedAt?.Pipe,
                row.PlacedAt?.Fraction,
            ];

        static string Of(string table, string columns) =>
            string.Join(", ", columns.Split(", ").Select(column => $"{table}.{column}"));

        return await connection.QueryAsync<string>(
            new CommandDefinition(
                $"""
                ANALYZE incoming (id);
                WITH fresh AS MATERIALIZED (
                  SELECT s.id, {Of("s", Listed)},
                    CASE WHEN NOT s.in_service THEN coalesce(old.listed_out_since, now()) END AS listed_out_since,
                    CASE WHEN s.placed THEN s.wanted_network ELSE tap.network END AS network,
                    tap.junction AS tap_junction, coalesce(s.tap_pipe, tap.pipe) AS tap_pipe, coalesce(s.tap_fraction, tap.fraction) AS tap_fraction,
                    old.network AS old_network, old.tap_junction AS old_junction, old.tap_pipe AS old_pipe, old.tap_fraction AS old_fraction
                  FROM incoming s LEFT JOIN source old USING (id) LEFT JOIN LATERAL ({Taps.OfSource}) tap ON true),
                removed AS (DELETE FROM source WHERE id IN (SELECT unnest(@removed)) RETURNING network),
                written AS (
                  INSERT INTO source (id, {Stored}) SELECT id, {Stored} FROM fresh
                  ON CONFLICT (id) DO UPDATE SET ({Stored}) = ({Of("excluded", Stored)})
                  WHERE ({Of("source", Stored)}) IS DISTINCT FROM ({Of("excluded", Stored)}))
                SELECT network FROM (
                  SELECT network FROM removed
                  UNION SELECT unnest(ARRAY[network, old_network]) FROM fresh
                  WHERE (network, tap_junction, tap_pipe, tap_fraction) IS DISTINCT FROM (old_network, old_junction, old_pipe, old_fraction)) changed
                WHERE network IS NOT NULL;
                ANALYZE source
                """,
                new { removed = change.Removed.ToArray() },
                commandTimeout: 0,
                cancellationToken: cancellation
            )
        );
    }

    private sealed record Line(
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
    );
}
