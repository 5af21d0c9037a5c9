using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute.Api;

/// <param name="Stale">A network, or the hydrants on it, have been imported again since.</param>
internal sealed record NightlyResult(
    DateTimeOffset FinishedAt,
    bool Stale,
    IReadOnlyList<NetworkVersion> Networks,
    DistrictSummary Summary
);

/// <param name="Outline">A GeoJSON geometry; null where a network's name stands for what lies in no district.</param>
internal record District(string Name, int? Population, JsonElement? Outline, NightlyResult? Result);

/// <summary>All that the latest run found in a district.</summary>
internal sealed record DistrictSheet(
    string Name,
    int? Population,
    JsonElement? Outline,
    NightlyResult? Result,
    IReadOnlyList<HydrantRating> Ratings,
    IReadOnlyList<PairRow> Pairs,
    IReadOnlyList<MainFinding> Findings,
    IReadOnlyList<BuildingRating> Buildings
) : District(Name, Population, Outline, Result);

internal static class DistrictRoutes
{
    private const string Tag = "Nightly results";

    private const string SelectDistricts = """
        SELECT coalesce(name, result.district) AS name, district.population,
          ST_AsGeoJSON(ST_ForcePolygonCCW(area), 6) AS outline,
          result.id AS result_id, finished_at, stale, networks, versions, summary
        FROM district FULL JOIN latest_result result ON result.district = name
        WHERE @name::text IS NULL OR coalesce(name, result.district) = @name
        ORDER BY 1
        """;

    /// <summary>A pair is stored under each of its hydrants, and listed once.</summary>
    private const string SelectPairs = """
        SELECT least(hydrant_id, partner_id) AS hydrant_id, greatest(hydrant_id, partner_id) AS partner_id,
          min(pressure_m) AS pressure_m
        FROM failing_pair WHERE result_id = @ResultId
        GROUP BY 1, 2 ORDER BY 3 NULLS FIRST, 1, 2
        """;

    private const string SelectFindings = """
        SELECT network, pipe_id, kind, value FROM main_finding WHERE result_id = @ResultId
        ORDER BY kind, network, pipe_id
        """;

    public static void Map(RouteLanes lanes)
    {
        lanes
            .LookUps.MapGet("/districts", ListAsync)
            .WithTags(Tag)
            .WithSummary("The districts, each with the summary of its latest run");
        lanes
            .LookUps.MapGet("/districts/{name}", FindAsync)
            .WithTags(Tag)
            .WithSummary("One district, with its ratings, failing pairs, findings on mains and protected buildings");
    }

    private static async Task<List<District>> ListAsync(
        NpgsqlDataSource database,
        NightlyOptions options,
        CancellationToken cancellation
    )
    {
        var rows = await ReadAsync(null, database, cancellation);
        return rows.ConvertAll(row => row.ToDistrict(options));
    }

    private static async Task<DistrictSheet> FindAsync(
        string name,
        NpgsqlDataSource database,
        NightlyOptions options,
        CancellationToken cancellation
    )
    {
        var rows = await ReadAsync(name, database, cancellation);
        var row = rows.FirstOrDefault() ?? throw ProblemException.NotFound($"There is no district '{name}'.");
        var ratings = await HydrantRating.ListAsync(database, name, null, cancellation);
        var pairs = await database.ListAsync<PairRow>(SelectPairs, new { row.ResultId }, cancellation);
        var findings = await database.ListAsync<MainFinding>(SelectFindings, new { row.ResultId }, cancellation);
        var buildings = await BuildingRating.ListAsync(database, name, cancellation);
        var (_, population, outline, result) = row.ToDistrict(options);
        return new DistrictSheet(name, population, outline, result, ratings, pairs, findings, buildings);
    }

    private static Task<List<Row>> ReadAsync(string? name, NpgsqlDataSource database, CancellationToken cancellation) =>
        database.ListAsync<Row>(SelectDistricts, new { name }, cancellation);

    private sealed record Row
    {
        public required string Name { get; init; }

        public int? Population { get; init; }

        public string? Outline { get; init; }

        public long? ResultId { get; init; }

        public DateTimeOffset FinishedAt { get; init; }

        public bool Stale { get; init; }

        public string[] Networks { get; init; } = [];

        public int[] Versions { get; init; } = [];

        public string? Summary { get; init; }

        public District ToDistrict(NightlyOptions options)
        {
            JsonElement? outline = Outline is null ? null : JsonElement.Parse(Outline);
            return new District(Name, Population, outline, ToResult(options));
        }

        private NightlyResult? ToResult(NightlyOptions options)
        {
            if (Summary is null)
            {
                return null;
            }

            var networks = Networks.Zip(Versions, (name, version) => new NetworkVersion(name, version));
            return new NightlyResult(
                FinishedAt,
                Stale,
                [.. networks],
                DistrictSummary.Parse(Summary).ShownWith(options)
            );
        }
    }
}
