using System.ComponentModel.DataAnnotations;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Solver.Streets;

namespace HydrantDispatch.Solver.Planning;

/// <summary>
/// What a department asks of a plan. Read from the <c>Policy</c> settings; a district can override any of it.
/// </summary>
public sealed record Policy : IValidatableObject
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

    /// <summary>Gives a truck less than the whole flow where that is all there is.</summary>
    public bool AllowReducedFlow { get; init; } = true;

    /// <summary>No source is offered for less, and no crew is lowered to less for another's sake.</summary>
    [Range(1, MostFlowLpm)]
    public double LeastFlowLpm { get; init; } = 500;

    /// <summary>A reduced flow is a whole number of these.</summary>
    [Range(10, 1000)]
    public int FlowStepLpm { get; init; } = 100;

    /// <summary>How far a plan that is short looks. It has no effect at or under the search radius.</summary>
    [Range(0.0, 10_000)]
    public double LongLayRadiusM { get; init; } = 1500;

    /// <summary>Lowers other fires' flows for a fire that has nothing, and lets a fire's own be lowered so.</summary>
    public bool ShareWater { get; init; } = true;

    /// <summary>How far a crew's intake pressure may be below the prediction before the plan is made again.</summary>
    [Range(0.0, 1000)]
    public double IntakeToleranceM { get; init; } = 5;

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

    /// <summary>How much farther than its farthest hydrant a fire goes to keep a protected building supplied.</summary>
    [Range(0.0, 10_000)]
    public double BuildingDetourM { get; init; } = 200;

    /// <summary>
    /// From the main to the outlet at 1,000 L/min, where flow tests have not shown it. A DN80 underground hydrant may
    /// lose 1 bar at 110 m³/h, which is 3 m at this flow.
    /// </summary>
    [Range(0.0, 50)]
    public double BranchLossM { get; init; } = 3;

    [Range(1.0, 1000)]
    public double HoseLengthM { get; init; } = 20;

    /// <summary>Hose laid, over the straight distance, where the streets do not show it.</summary>
    [Range(1.0, 10)]
    public double HoseDetour { get; init; } = 1.3;

    /// <summary>The name of a preset.</summary>
    public string Hose { get; init; } = "b-75";

    /// <summary>What the department's own hose loses in 100 m at 1,000 L/min. It replaces the preset.</summary>
    [Range(0.01, 1000)]
    public double? HoseLossM { get; init; }

    /// <summary>The most that a pump gives at its outlet: 10 bar.</summary>
    [Range(30.0, 500)]
    public double PumpPressureM { get; init; } = 102;

    /// <summary>What must be left at a relay pump's intake: 1.5 bar.</summary>
    [Range(0.0, 100)]
    public double RelayIntakeM { get; init; } = 15.3;

    /// <summary>What must be left at the fire's end of a lay, for the nozzles and their lines: 5 bar.</summary>
    [Range(0.0, 200)]
    public double FireEndPressureM { get; init; } = 51;

    /// <summary>The longest lay that is doubled to save a relay pump.</summary>
    [Range(0.0, 10_000)]
    public double TwinLinesUpToM { get; init; } = 500;

    /// <summary>How far a building may be from a source; used only in the nightly run.</summary>
    [Range(1.0, 10_000)]
    public double SitingDistanceM { get; init; } = 120;

    /// <summary>Sources wanted where the report gives no count, no trucks and no known fire type.</summary>
    [Range(1, MostSources)]
    public int HydrantCount { get; init; } = 3;

    public Dictionary<string, int> HydrantCountByFireType { get; init; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>From the least flow up.</summary>
    internal FlowSteps UsefulFlows => new(LeastFlowLpm, FlowStepLpm);

    /// <summary>From a single step up.</summary>
    internal FlowSteps AnyFlows => new(Math.Min(FlowStepLpm, LeastFlowLpm), FlowStepLpm);

    /// <summary>
    /// The number of sources that a report asks for. Trucks that an operator has added for a source take those that
    /// have no truck, and then add to them.
    /// </summary>
    public int Wanted(IncidentReported report)
    {
        var added = report.Trucks.Count(truck => truck.AddedFor == TruckPurpose.Source);
        var listed = report.Trucks.Count(truck => truck.AddedFor is null);
        var byFireType = HydrantCountByFireType.GetValueOrDefault(report.FireType?.Trim() ?? "", HydrantCount);
        var asked = report.HydrantCount ?? (listed > 0 ? listed : byFireType);
        return Math.Max(asked, Math.Min(asked, listed) + added);
    }

    /// <summary>The farthest that a source may be.</summary>
    public double ReachM() => Math.Max(SearchRadiusM, LongLayRadiusM);

    public int HosesFor(double distanceM) => HosesToLay(distanceM * HoseDetour);

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        const double LeastForHoseM = 10;
        if (!Streets.Hose.Presets.ContainsKey(Hose ?? ""))
        {
            yield return new($"{nameof(Hose)} must be one of {string.Join(", ", Streets.Hose.Presets.Keys)}.");
        }

        if (PumpPressureM < Math.Max(RelayIntakeM, FireEndPressureM) + LeastForHoseM)
        {
            var ends = $"{nameof(RelayIntakeM)} and {nameof(FireEndPressureM)}";
            yield return new($"{nameof(PumpPressureM)} must be at least {LeastForHoseM} more than {ends}.");
        }
    }

    internal int HosesToLay(double layM) => Math.Max(1, (int)Math.Ceiling(layM / HoseLengthM));

    internal Pumping Pumping()
    {
        var hose = HoseLossM is { } lossM ? Streets.Hose.Measured(lossM) : Streets.Hose.Presets[Hose];
        return new Pumping(hose, PumpPressureM, RelayIntakeM, FireEndPressureM, TwinLinesUpToM);
    }
}
