using System.Text.Json;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Api;

/// <param name="Truncated">Smaller drops were left out.</param>
internal sealed record PressureDrop(IReadOnlyList<Feature<PipeDrop>> Features, bool Truncated)
    : FeatureCollection<PipeDrop>(Features)
{
    private const int MostPipes = 3000;

    /// <summary>Draws the pipes with the largest drops, largest first.</summary>
    public static async Task<PressureDrop> MapAsync(
        NpgsqlConnection connection,
        IEnumerable<PipeDrop> drops,
        CancellationToken cancellation
    )
    {
        PipeDrop[] largest =
        [
            .. drops
                .OrderByDescending(drop => drop.DropM)
                .DistinctBy(drop => (drop.Network, drop.PipeId))
                .Take(MostPipes + 1),
        ];
        var paths = await connection.ListAsync<string?>(
            """
            SELECT (SELECT ST_AsGeoJSON(path, 6) FROM pipe WHERE pipe.network = wanted.network AND pipe.id = wanted.id)
            FROM unnest(@networks, @ids) WITH ORDINALITY AS wanted (network, id, rank) ORDER BY rank
            """,
            new
            {
                networks = Array.ConvertAll(largest, drop => drop.Network),
                ids = Array.ConvertAll(largest, drop => drop.PipeId),
            },
            cancellation
        );

        var features = new List<Feature<PipeDrop>>();
        foreach (var (drop, path) in largest.Take(MostPipes).Zip(paths))
        {
            if (path is not null)
            {
                features.Add(new Feature<PipeDrop>($"{drop.Network}/{drop.PipeId}", JsonElement.Parse(path), drop));
            }
        }

        return new PressureDrop(features, largest.Length > MostPipes);
    }
}
