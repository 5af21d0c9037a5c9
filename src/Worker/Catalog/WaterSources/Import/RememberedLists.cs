using Dapper;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>The flags with which each list was last imported.</summary>
internal static class RememberedLists
{
    public static async Task<Dictionary<string, string[]>> LoadAsync(
        NpgsqlConnection connection,
        CancellationToken cancellation
    )
    {
        var query = new CommandDefinition(
            "SELECT name, flags FROM source_list ORDER BY name",
            cancellationToken: cancellation
        );
        return (await connection.QueryAsync<(string Name, string[] Flags)>(query)).ToDictionary();
    }

    /// <summary>A list that is left with no sources is forgotten.</summary>
    public static Task SaveAsync(
        NpgsqlConnection connection,
        ListChange change,
        string[] flags,
        CancellationToken cancellation
    )
    {
        const string Remember = """
            INSERT INTO source_list (name, flags) VALUES (@List, @flags)
            ON CONFLICT (name) DO UPDATE SET flags = excluded.flags
            """;
        const string Forget = "DELETE FROM source_list WHERE name = @List";
        return connection.RunAsync(
            change.Sources.Count > 0 ? Remember : Forget,
            new { change.List, flags },
            cancellation
        );
    }
}
