using Dapper;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>Finds where other lists would let a plan offer a hydrant twice, or one that does not exist.</summary>
internal static class ListOverlaps
{
    public const int SameSpotM = 2;

    public static async Task<IReadOnlyList<string>> FindAsync(
        NpgsqlConnection connection,
        string list,
        IReadOnlyList<StoredSource> stored,
        CancellationToken cancellation
    )
    {
        if (stored.All(source => source.List == list))
        {
            return [];
        }

        var placed = await connection.QueryAsync<string>(
            """
            SELECT DISTINCT network FROM source
            WHERE placed AND network IN (SELECT network FROM source WHERE list = @list) ORDER BY 1
            """,
            new { list }
        );
        var twins = await connection.QueryAsync<(string List, int Count)>(
            new CommandDefinition(
                $"""
                SELECT twin.list, count(*)::int FROM source s, LATERAL (
                  SELECT list FROM source o
                  WHERE o.list <> @list AND NOT o.placed AND o.kind = s.kind
                    AND ST_DWithin(o.location, s.location, {SameSpotM}) LIMIT 1) twin
                WHERE s.list = @list GROUP BY 1 ORDER BY 1
                """,
                new { list },
                commandTimeout: 0,
                cancellationToken: cancellation
            )
        );
        return
        [
            .. placed.Select(network =>
                $"network '{network}' also has placed hydrants, which are made up. "
                + "Import it again with --place-hydrants 0 to take them away"
            ),
            .. twins.Select(twin =>
                $"list '{twin.List}' has {Words.Count(twin.Count, "source")} within {SameSpotM} m of this list's. "
                + "If they are the same, two trucks could be sent to one: keep each in one list"
            ),
        ];
    }
}
