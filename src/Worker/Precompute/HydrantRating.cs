using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>One hydrant's nightly figures, as they are exported.</summary>
internal sealed record HydrantRating
{
    public required string HydrantId { get; init; }

    public required string District { get; init; }

    public required string Network { get; init; }

    public int NetworkVersion { get; init; }

    /// <summary>Its network, or the hydrants on it, have been imported again since.</summary>
    public bool Stale { get; init; }

    public double Lat { get; init; }

    public double Lon { get; init; }

    public bool InService { get; init; }

    public long ModelTimeS { get; init; }

    public double ThresholdM { get; init; }

    public double FlowLpm { get; init; }

    public double? StaticPressureM { get; init; }

    public double? ResidualPressureM { get; init; }

    public double AvailableFlowLpm { get; init; }

    public double FlowAt20PsiLpm { get; init; }

    public required string NfpaClass { get; init; }

    public double MainDiameterMm { get; init; }

    public required string Article3Verdict { get; init; }

    public int Article3Clause { get; init; }

    public int? FailsAtMinute { get; init; }

    /// <summary>Neighbours with which it fails, though each passes alone.</summary>
    public required string[] BadPartners { get; init; }

    /// <summary>What the real pressure at the policy's flow should reach 19 times in 20.</summary>
    public double? ResidualPressureLowM { get; init; }

    /// <summary>From the latest result of every district, or of one, or for one hydrant.</summary>
    public static Task<List<HydrantRating>> ListAsync(
        NpgsqlDataSource database,
        string? district,
        string? hydrantId,
        CancellationToken cancellation
    )
    {
        var inDistrict = district is null ? "true" : "district = @district";
        var isHydrant = hydrantId is null ? "true" : "hydrant_id = @hydrantId";
        var sql = $"""
            SELECT DISTINCT ON (hydrant_id COLLATE "C") rating.*, district, stale,
              versions[array_position(networks, network)] AS network_version,
              ST_Y(location) AS lat, ST_X(location) AS lon,
              ARRAY(
                SELECT partner_id FROM failing_pair pair
                WHERE (pair.result_id, pair.hydrant_id) = (rating.result_id, rating.hydrant_id) ORDER BY 1
              ) AS bad_partners
            FROM rating JOIN latest_result result ON result.id = result_id
            WHERE {inDistrict} AND {isHydrant}
            ORDER BY hydrant_id COLLATE "C", result_id DESC
            """;
        return database.ListAsync<HydrantRating>(sql, new { district, hydrantId }, cancellation);
    }
}
