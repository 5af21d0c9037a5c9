using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Calibrations;

/// <summary>A stored report holds the place of all that it names: for the map, and to outlive a renumbering.</summary>
internal static class ReportPlaces
{
    public static async Task<CalibrationReport> LocateAsync(
        NpgsqlConnection connection,
        CalibrationReport report,
        CancellationToken cancellation
    )
    {
        var named = report.Tests.Select(test => test.HydrantId).Union(report.TestNext.Select(next => next.HydrantId));
        var hydrants = await PlacesAsync(
            """
            SELECT id, ST_Y(location::geometry), ST_X(location::geometry) FROM source
            WHERE network = @Network AND id IN (SELECT unnest(@ids))
            """,
            new { report.Network, ids = named.ToArray() }
        );

        var valves = await PlacesAsync(
            """
            SELECT id, ST_Y(middle), ST_X(middle) FROM link, ST_LineInterpolatePoint(path, 0.5) AS middle
            WHERE network = @Network AND id = ANY (@ids) AND path IS NOT NULL
            """,
            new { report.Network, ids = report.Suspects.Select(valve => valve.LinkId).ToArray() }
        );
        return report with
        {
            Tests =
            [
                .. report.Tests.Select(test => test with { Location = hydrants.GetValueOrDefault(test.HydrantId) }),
            ],
            TestNext =
            [
                .. report.TestNext.Select(next => next with { Location = hydrants.GetValueOrDefault(next.HydrantId) }),
            ],
            Suspects = [.. report.Suspects.Select(one => one with { Location = valves.GetValueOrDefault(one.LinkId) })],
        };

        async Task<Dictionary<string, GeoPoint?>> PlacesAsync(string sql, object values)
        {
            var rows = await connection.ListAsync<(string Id, double Lat, double Lon)>(sql, values, cancellation);
            return rows.ToDictionary(row => row.Id, GeoPoint? (row) => new GeoPoint(row.Lat, row.Lon));
        }
    }

    /// <summary>The reports of the calibrations in use, with the ids that their hydrants have today.</summary>
    public static async Task<List<CalibrationReport>> InUseAsync(
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        var stored = await connection.ListAsync<string>(
            """
            SELECT calibration_report::text FROM network JOIN network_version USING (name, version)
            WHERE calibration_report IS NOT NULL ORDER BY name
            """,
            null,
            cancellation
        );
        var reports = new List<CalibrationReport>();
        foreach (var json in stored)
        {
            var report = JsonSerializer.Deserialize<CalibrationReport>(json, Output.JsonOptions)!;
            var renamed = await RenameAsync(connection, report, cancellation);
            reports.Add(await AddressAsync(connection, renamed, cancellation));
        }

        return reports;
    }

    private static async Task<CalibrationReport> AddressAsync(
        NpgsqlConnection connection,
        CalibrationReport report,
        CancellationToken cancellation
    )
    {
        var named = report.Tests.Select(test => test.HydrantId).Union(report.TestNext.Select(next => next.HydrantId));
        var rows = await connection.ListAsync<(string Id, string? Address)>(
            "SELECT id, address FROM source WHERE id IN (SELECT unnest(@ids))",
            new { ids = named.ToArray() },
            cancellation
        );
        var addresses = rows.ToDictionary();
        string? At(string id) => addresses.GetValueOrDefault(id);

        return report with
        {
            Tests = [.. report.Tests.Select(test => test with { Address = At(test.HydrantId) })],
            TestNext = [.. report.TestNext.Select(next => next with { Address = At(next.HydrantId) })],
        };
    }

    private static async Task<CalibrationReport> RenameAsync(
        NpgsqlConnection connection,
        CalibrationReport report,
        CancellationToken cancellation
    )
    {
        var tested = report.Tests.Select(test => (test.HydrantId, test.Location));
        var named = tested.Union(report.TestNext.Select(next => (next.HydrantId, next.Location)));
        var located = named.Where(hydrant => hydrant.Location is not null).ToList();
        var renamed = await connection.ListAsync<(string Was, string Is)>(
            """
            SELECT was, id FROM unnest(@ids, @lats, @lons) AS named (was, lat, lon),
              LATERAL hydrant_at(ST_Point(lon, lat, 4326)::geography, was)
            WHERE id <> was
            """,
            new
            {
                ids = located.Select(hydrant => hydrant.HydrantId).ToArray(),
                lats = located.Select(hydrant => hydrant.Location!.Lat).ToArray(),
                lons = located.Select(hydrant => hydrant.Location!.Lon).ToArray(),
            },
            cancellation
        );
        var ids = renamed.ToDictionary();
        string Today(string id) => ids.GetValueOrDefault(id, id);

        return report with
        {
            Tests = [.. report.Tests.Select(test => test with { HydrantId = Today(test.HydrantId) })],
            TestNext = [.. report.TestNext.Select(next => next with { HydrantId = Today(next.HydrantId) })],
        };
    }
}
