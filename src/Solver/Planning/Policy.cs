using System.ComponentModel.DataAnnotations;
using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Planning;

/// <summary>
/// What a department asks of a plan. Read from the <c>Policy</c> settings; a district can override any of it.
/// </summary>
public sealed record Policy
{
    public const int MostSources = 200;
    public const double MostFlowLpm = 100_000;

    [Range(1, MostFlowLpm)]
    public double FlowLpm { get; init; } = 1000;

    /// <summary>The pressure at the main that every flowing hydrant must exceed.</summary>
    [Range(0.0, 200)]
    public double ThresholdM { get; init; } = 10;

    [Range(1.0, 10_000)]
    public double SearchRadiusM { get; init; } = 500;

    [Range(1, 1000)]
    public int MostCandidates { get; init; } = 64;

    /// <summary>The most trials that the search may make where greedy falls short.</summary>
    [Range(0, 1_000_000)]
    public int SearchBudget { get; init; } = 512;

    /// <summary>How long one plan may take before it goes out unverified.</summary>
    [Range(0.0, 10)]
    public double DeadlineS { get; init; } = 2;

    /// <summary>How long the water must last.</summary>
    [Range(0, 24 * 60)]
    public int HoldMinutes { get; init; } = 40;

    /// <summary>How long an incident stays open with no word.</summary>
    [Range(0.0001, 24 * 365)]
    public double ExpiryHours { get; init; } = 24;

    /// <summary>Makes new negative pressure a reason to refuse a hydrant, rather than a warning.</summary>
    public bool ForbidNegativePressure { get; init; }

    /// <summary>
    /// Takes first the hydrants that hold at their low pressure, and last. Off, the choice is the published method's.
    /// </summary>
    public bool PreferSureSources { get; init; } = true;

    /// <summary>
    /// From the main to the outlet at 1,000 L/min, where flow tests have not shown it. A DN80 underground hydrant may
    /// lose 1 bar at 110 m³/h, which is 3 m at this flow.
    /// </summary>
    [Range(0.0, 50)]
    public double BranchLossM { get; init; } = 3;

    [Range(1.0, 1000)]
    public double HoseLengthM { get; init; } = 20;

    /// <summary>Hose laid, over the straight distance.</summary>
    [Range(1.0, 10)]
    public double HoseDetour { get; init; } = 1.3;

    /// <summary>How far a building may be from a source; used only in the nightly run.</summary>
    [Range(1.0, 10_000)]
    public double SitingDistanceM { get; init; } = 120;

    /// <summary>Sources wanted where the report gives no count, no trucks and no known fire type.</summary>
    [Range(1, MostSources)]
    public int HydrantCount { get; init; } = 3;

    public Dictionary<string, int> HydrantCountByFireType { get; init; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The number of sources that a report asks for.</summary>
    public int Wanted(IncidentReported report)
    {
        var byFireType = HydrantCountByFireType.GetValueOrDefault(report.FireType?.Trim() ?? "", HydrantCount);
        var byTrucks = report.Trucks.Count > 0 ? report.Trucks.Count : byFireType;
        return report.HydrantCount ?? byTrucks;
    }

    public int HosesFor(double distanceM) => Math.Max(1, (int)Math.Ceiling(distanceM * HoseDetour / HoseLengthM));
}
