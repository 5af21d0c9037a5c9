using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Worker.Catalog.Networks.Import;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Imports;

/// <summary>
/// The part of a migration that SQL cannot do. For a network that an earlier release imported, it reads the stored
/// model for its valves, pumps and branches, and gives the untapped hydrants their likeliest mains. It runs before a
/// worker loads the networks and before an import. No tap moves, so nightly results stay current.
/// </summary>
internal static class CatalogUpgrade
{
    private const string Undescribed = "SELECT name FROM network WHERE described_version IS DISTINCT FROM version";

    /// <returns>Why any network could not be upgraded. That holds up neither fires nor imports.</returns>
    public static async Task<List<string>> RunAsync(NpgsqlDataSource database, CancellationToken cancellation)
    {
        List<string> failures = [];
        foreach (var name in await database.ListAsync<string>(Undescribed, null, cancellation))
        {
            try
            {
                await UpgradeAsync(database, name, cancellation);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                failures.Add($"network '{name}': {error.Message}");
            }
        }

        return failures;
    }

    private static async Task UpgradeAsync(NpgsqlDataSource database, string name, CancellationToken cancellation)
    {
        await using var change = await CatalogChange.BeginAsync(database, cancellation);
        var (inp, srid) = await change.Connection.FindAsync<(string?, int)>(
            $"""
            SELECT inp, srid FROM network JOIN network_version USING (name, version)
            WHERE name = @name AND name IN ({Undescribed})
            """,
            new { name },
            cancellation
        );
        if (inp is null)
        {
            // Another worker was first.
            return;
        }

        var projection = await Projection.OpenAsync(database, Crs.Parse($"EPSG:{srid}")!, cancellation);
        var map = await NetworkMap.CreateAsync(name, InpReader.Read(inp).Network, projection, name, cancellation);
        await NetworkStore.DescribeLinksAsync(change.Connection, name, map, cancellation);

        var links = await DrawnLink.LoadAsync(change.Connection, null, cancellation);
        await Taps.CompleteAsync(change.Connection, name, LinkMap.InDegrees(links), cancellation);
        await change.CommitUnannouncedAsync(cancellation);
    }
}
