using System.Text.Json.Serialization;

namespace HydrantDispatch.Contracts;

/// <summary>An incident's whole plan. A consumer keeps the highest <see cref="Version"/> that it has seen.</summary>
public sealed record HydrantsAssigned
{
    public required string IncidentId { get; init; }

    /// <summary>
    /// The revision that this answers; 0 where none has been accepted, as when the close came first or an operator
    /// placed a rejected report.
    /// </summary>
    public required int Revision { get; init; }

    public required int Version { get; init; }

    public required PlanStatus Status { get; init; }

    /// <summary>In UTC.</summary>
    public required DateTime IssuedAt { get; init; }

    public IReadOnlyList<Assignment> Assignments { get; init; } = [];

    public IReadOnlyList<string> UnassignedTruckIds { get; init; } = [];

    /// <summary>Each nearer source that was passed over.</summary>
    public IReadOnlyList<SkippedSource> Skipped { get; init; } = [];

    public IReadOnlyList<PlanWarning> Warnings { get; init; } = [];

    public required PlanBasis Basis { get; init; }
}

[JsonConverter(typeof(KebabCaseEnumConverter<PlanStatus>))]
public enum PlanStatus
{
    /// <summary>Every source wanted was found in the search radius, and checked at its whole flow.</summary>
    Complete,

    /// <summary>Fewer than wanted, or a reduced flow, or a long lay. Those listed are checked.</summary>
    Partial,

    /// <summary>Nothing within reach can be used.</summary>
    None,

    /// <summary>At least one listed hydrant could not be checked, and has no pressure.</summary>
    Unverified,

    /// <summary>The incident is closed and holds nothing.</summary>
    Released,
}

public sealed record Assignment
{
    /// <summary>Null where more sources were wanted than there are trucks.</summary>
    public string? TruckId { get; init; }

    public required string HydrantId { get; init; }

    public required SourceKind Kind { get; init; }

    public required GeoPoint Location { get; init; }

    /// <summary>The source's, where its list gives one.</summary>
    public string? Address { get; init; }

    /// <summary>What the truck may draw.</summary>
    public required double FlowLpm { get; init; }

    /// <summary>Given only where <see cref="FlowLpm"/> is less.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? WantedFlowLpm { get; init; }

    /// <summary>Its crew has said that it is on this source.</summary>
    public bool Taken { get; init; }

    /// <summary>Since when, in UTC.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTime? TakenAt { get; init; }

    /// <summary>
    /// At the main, with every open incident flowing. Null for an unchecked hydrant, and for a source that is not on a
    /// main.
    /// </summary>
    public double? PressureM { get; init; }

    /// <summary>
    /// What the real pressure at the main should reach 19 times in 20. Null where <see cref="PressureM"/> is.
    /// </summary>
    public double? PressureLowM { get; init; }

    /// <summary>
    /// What a gauge at the outlet should read: the best estimate, less the loss in branch and barrel.
    /// </summary>
    public double? GaugePressureM { get; init; }

    /// <summary>In a straight line.</summary>
    public required int DistanceToFireM { get; init; }

    /// <summary>The lengths in one line of hose. It is an estimate where <see cref="HoseLayM"/> is not given.</summary>
    public required int HoseCount { get; init; }

    /// <summary>
    /// The length of the way that the hose takes. This and what follows are given only where the streets show one.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? HoseLayM { get; init; }

    /// <summary>That way, from the source to the fire.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<GeoPoint>? Route { get; init; }

    /// <summary>How many lines are to be laid side by side: mostly 1, or 2 for twin lines.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? HoseLines { get; init; }

    /// <summary>
    /// How far the fire is above the source. Null where that is not known, and unknown ground is taken to be level.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? ClimbM { get; init; }

    /// <summary>What the pump at the source must give at its outlet.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? PumpPressureM { get; init; }

    /// <summary>The further pumps that the lay needs, from the source on. Null where one pump is enough.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<RelayPump>? Relays { get; init; }
}

/// <summary>A pump part of the way along a lay.</summary>
public sealed record RelayPump
{
    /// <summary>One of those that have no source; null where none is spare.</summary>
    public string? TruckId { get; init; }

    public required GeoPoint Location { get; init; }

    /// <summary>Along the hose.</summary>
    public required int FromSourceM { get; init; }

    /// <summary>What it must give at its outlet.</summary>
    public required int PumpPressureM { get; init; }

    /// <summary>No road is known there, so it may have to be a portable pump.</summary>
    public bool OffRoad { get; init; }
}

public sealed record PlanBasis
{
    /// <summary>The models on which the plan was checked.</summary>
    public IReadOnlyList<NetworkVersion> Networks { get; init; } = [];

    /// <summary>The elapsed model time whose state was used, in the first of them.</summary>
    public long? ModelTimeS { get; init; }

    public required double ThresholdM { get; init; }

    /// <summary>
    /// When the first of them was fitted to field evidence, in UTC; null if it is as the utility gave it.
    /// </summary>
    public DateTime? CalibratedAt { get; init; }

    /// <summary>
    /// The time of the latest tank level or pump state that went into its state, in UTC; null if none did.
    /// </summary>
    public DateTime? MeasuredAt { get; init; }

    /// <summary>The crews' readings that were far below the model, and by which the pressures are corrected.</summary>
    public IReadOnlyList<LowIntake> LowIntakes { get; init; } = [];
}

/// <summary>A pump's intake pressure that was far below the prediction.</summary>
/// <param name="NearbyFlowLpm">
/// What the incident was then drawing at that hydrant, and in part at those near it.
/// </param>
public sealed record LowIntake(string HydrantId, double IntakePressureM, double BelowModelM, double NearbyFlowLpm);

public sealed record NetworkVersion(string Name, int Version);
