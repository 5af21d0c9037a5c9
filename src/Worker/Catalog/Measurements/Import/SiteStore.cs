using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

internal static class SiteStore
{
    /// <summary>Every hydrant and junction, or those of one network.</summary>
    public static async Task<List<Site>> CandidatesAsync(
        NpgsqlConnection connection,
        string? network,
        CancellationToken cancellation
    )
    {
        var networks = await connection.ListAsync<string>("SELECT name FROM network ORDER BY name", null, cancellation);
        if (network is not null && !networks.Contains(network))
        {
            var known = Words.Some(networks.Select(Words.Quote).DefaultIfEmpty("none"));
            throw new UserException($"there is no network {Words.Quote(network)}; those stored are: {known}");
        }

        var rows = await connection.ListAsync<(string Id, bool IsJunction, string? Network, string? ListedId)>(
            """
            SELECT id, false, network, listed_id FROM source
            WHERE kind = 'hydrant'
              AND (@network::text IS NULL OR coalesce(network, wanted_network, @network) = @network)
            UNION ALL
            SELECT id, true, network, NULL FROM junction WHERE @network::text IS NULL OR network = @network
            """,
            new { network },
            cancellation
        );
        return rows.ConvertAll(row => new Site(row.Id, row.IsJunction, row.Network) { ListedId = row.ListedId });
    }

    /// <summary>The stored number of each site. Those that have none yet are given one.</summary>
    public static async Task<Dictionary<Site, int>> NumberAsync(
        NpgsqlConnection connection,
        IEnumerable<Site> sites,
        CancellationToken cancellation
    )
    {
        Site[] wanted = [.. sites.Distinct()];
        Site[] junctions = [.. wanted.Where(site => site.IsJunction)];
        var values = new
        {
            hydrants = wanted.Where(site => !site.IsJunction).Select(site => site.Id).ToArray(),
            networks = Array.ConvertAll(junctions, site => site.Network),
            junctions = Array.ConvertAll(junctions, site => site.Id),
        };
        await connection.RunAsync(
            """
            INSERT INTO site (hydrant_id, location)
            SELECT id, location FROM source
            WHERE id IN (SELECT unnest(@hydrants) EXCEPT SELECT hydrant_id FROM site_today) ORDER BY id;
            INSERT INTO site (network, junction)
            SELECT * FROM unnest(@networks, @junctions) EXCEPT SELECT network, junction FROM site
            """,
            values,
            cancellation
        );

        var stored = await connection.ListAsync<(string? Network, string Id, int Number)>(
            """
            SELECT NULL, hydrant_id, min(id) FROM site_today WHERE hydrant_id IS NOT NULL GROUP BY hydrant_id
            UNION ALL
            SELECT network, junction, id FROM site WHERE junction IS NOT NULL
            """,
            null,
            cancellation
        );
        var numbers = stored.ToDictionary(site => (site.Network, site.Id), site => site.Number);
        return wanted.ToDictionary(site => site, site => numbers[(site.IsJunction ? site.Network : null, site.Id)]);
    }
}
