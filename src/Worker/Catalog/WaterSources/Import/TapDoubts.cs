using Dapper;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>A hydrant whose tap is not what its list leads one to expect.</summary>
/// <param name="Mismatched">Its listed main is not the modelled one.</param>
/// <param name="DistanceM">To the junction that it taps, or to the nearest pipe where it taps nothing.</param>
internal sealed record DoubtfulTap(
    string Id,
    string? NamedJunction,
    bool Tapped,
    bool AtJunction,
    bool Mismatched,
    double? DistanceM
);

/// <summary>What an import has to say of the taps that it has made.</summary>
internal static class TapDoubts
{
    /// <summary>A named junction farther off than this is more likely a slip than a long service pipe.</summary>
    private const int FarJunctionM = 200;

    /// <summary>Where the list and the model disagree, or the model cannot be right.</summary>
    public static IEnumerable<string> OfSizes(IEnumerable<(ListedSource Source, FoundTap? Tap)> hydrants)
    {
        List<string> elsewhere = [];
        List<string> mismatched = [];
        List<string> impossible = [];
        foreach (var (source, tap) in hydrants)
        {
            if (tap?.MismatchedMainMm is { } modelledMm)
            {
                var finding = tap.IsAssumed ? elsewhere : mismatched;
                finding.Add($"{source.Id} (listed {source.DiameterMm:0} mm, modelled {modelledMm:0} mm)");
            }

            if (tap?.ImpossibleBranchMm is { } branchMm)
            {
                impossible.Add($"{source.Id} ({branchMm:0} mm)");
            }
        }

        (List<string> Hydrants, string What)[] findings =
        [
            (elsewhere, "listed on a far smaller main than any in reach, so left untapped and offered as unverified"),
            (mismatched, "listed on a main of another size than the model has there, which plans will warn of"),
            (impossible, "on a branch that the model draws too narrow for any hydrant, so checked at the main"),
        ];
        return findings
            .Where(finding => finding.Hydrants.Count > 0)
            .Select(finding =>
                $"{Words.Count(finding.Hydrants.Count, "hydrant")} {finding.What}: {Words.Some(finding.Hydrants)}"
            );
    }

    /// <summary>
    /// The nearest pipe is sought among the few that are nearest in degrees, which the index can find.
    /// </summary>
    /// <param name="mostMeasured">How many of the untapped are given a distance, which costs more than tapping.</param>
    public static async Task<IReadOnlyList<DoubtfulTap>> OfPlacesAsync(
        NpgsqlConnection connection,
        string list,
        int mostMeasured,
        CancellationToken cancellation
    )
    {
        const string Sql = """
            SELECT s.id, s.named_junction, s.network IS NOT NULL AS tapped, s.tap_junction IS NOT NULL AS at_junction,
              s.mismatched_main_mm IS NOT NULL AS mismatched,
              CASE
                WHEN s.network IS NOT NULL THEN ST_Distance(j.location::geography, s.location)
                WHEN row_number() OVER (ORDER BY s.id) <= @mostMeasured THEN (
                  SELECT min(ST_Distance(path::geography, s.location)) FROM (
                    SELECT path FROM pipe p WHERE coalesce(p.network = s.wanted_network, true)
                    ORDER BY p.path <-> s.location::geometry LIMIT 8) near)
              END AS distance_m
            FROM source s LEFT JOIN junction j ON j.network = s.network AND j.id = s.tap_junction
            WHERE s.list = @list AND s.kind = 'hydrant' AND (
              s.network IS NULL
              OR (s.named_junction IS NOT NULL AND s.tap_junction IS NULL)
              OR ST_Distance(j.location::geography, s.location) > @FarJunctionM)
            ORDER BY distance_m, s.id
            """;
        var values = new
        {
            list,
            mostMeasured,
            FarJunctionM,
        };
        var query = new CommandDefinition(Sql, values, commandTimeout: 0, cancellationToken: cancellation);
        return [.. await connection.QueryAsync<DoubtfulTap>(query)];
    }
}
