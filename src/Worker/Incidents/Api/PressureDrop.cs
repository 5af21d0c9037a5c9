using System.Text.Json;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Api;

/// <summary>What a plan does to one pipe, at the junction or hydrant along it where the pressure falls most.</summary>
/// <param name="PressureM">What is left there.</param>
internal sealed record PipeDrop(string Network, string PipeId, double DropM, double PressureM)
{
    private const double LeastM = 0.5;

    /// <summary>A pipe that hydrants tap comes once for each piece. A solve that did not converge shows nothing.</summary>
    public static IEnumerable<PipeDrop> On(string network, PressureForecast outlook)
    {
        var (before, after, links) = (outlook.Before, outlook.After, outlook.After.Model.Network.Links);
        for (var link = 0; before.Converged && after.Converged && link < links.Length; link++)
        {
            if (links[link] is Pipe pipe && after.Status(link) != LinkStatus.Closed)
            {
                var node = DropAt(pipe.From) >= DropAt(pipe.To) ? pipe.From : pipe.To;
                if (DropAt(node) >= LeastM)
                {
                    yield return new PipeDrop(
                        network,
                        pipe.Id,
                        Math.Round(DropAt(node), 2),
                        Math.Round(after.PressureM(node)!.Value, 2)
                    );
                }
            }
        }

        double DropAt(int node) => before.HeadM(node) - after.HeadM(node) ?? 0;
    }
}

/// <param name="Truncated">Smaller drops were left out.</param>
internal sealed record PressureDrop(IReadOnlyList<Feature<PipeDrop>> Features, bool Truncated)
    : FeatureCollection<PipeDrop>(Features)
{
    private const int MostPipes = 3000;

    /// <summary>Draws the pipes with the largest drops, largest first.</summary>
    public static async Task<PressureDrop> MapAsync(
        NpgsqlConnection connection,
        PipeDrop[] drops,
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
        var features =
            from drawn in largest.Take(MostPipes).Zip(paths, (drop, path) => (Drop: drop, Path: path))
            where drawn.Path is not null
            select new Feature<PipeDrop>(
                $"{drawn.Drop.Network}/{drawn.Drop.PipeId}",
                JsonElement.Parse(drawn.Path),
                drawn.Drop
            );
        return new PressureDrop([.. features], largest.Length > MostPipes);
    }
}
