using System.Text.Json.Serialization;

namespace HydrantDispatch.Contracts;

/// <summary>A source that was passed over, and why.</summary>
public sealed record SkippedSource
{
    public required string HydrantId { get; init; }

    /// <summary>One of <see cref="SkipReasons"/>. More may be added.</summary>
    public required string Reason { get; init; }

    /// <summary>The hydrant, perhaps this one, that would have lost its pressure.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? LimitingHydrantId { get; init; }

    /// <summary>The incident that has that hydrant, where it is another.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? LimitingIncidentId { get; init; }

    /// <summary>The junction that would have fallen below zero.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? LimitingJunctionId { get; init; }

    /// <summary>The valve that would not pass enough, or the device with which the model has no sound state.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? LimitingLinkId { get; init; }

    /// <summary>What the limiting hydrant or junction would have had. A hydrant that would have none has 0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? PressureM { get; init; }

    /// <summary>The protected building that would have been short.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public BuildingSupply? Building { get; init; }

    /// <summary>What it could give beside all that are flowing. Given for the nearest that lack pressure.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? AvailableFlowLpm { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? HeldByIncidentId { get; init; }

    public required GeoPoint Location { get; init; }

    public required int DistanceToFireM { get; init; }

    /// <summary>The hose that it would take, where the streets show a way.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? HoseLayM { get; init; }
}

public static class SkipReasons
{
    /// <summary>With it open, a flowing hydrant would not stay above the threshold.</summary>
    public const string LowPressure = "low-pressure";

    /// <summary>With it open, a junction would fall below zero, which the policy forbids.</summary>
    public const string NegativePressure = "negative-pressure";

    /// <summary>No open path leads from it to a reservoir or tank.</summary>
    public const string CutOff = "cut-off";

    /// <summary>The solver found no steady state with it open, or one with an impossible pressure.</summary>
    public const string NotConverged = "not-converged";

    public const string OutOfService = "out-of-service";

    /// <summary>It has been blocked for this incident.</summary>
    public const string Blocked = "blocked";

    /// <summary>Another incident has it.</summary>
    public const string Held = "held";

    /// <summary>It cannot be checked, and enough others can.</summary>
    public const string Unchecked = "unchecked";

    /// <summary>It passes on the best estimate, but a surer source was taken.</summary>
    public const string ThinMargin = "thin-margin";

    /// <summary>With it open a protected building would be short, and another hydrant gives as much.</summary>
    public const string ProtectedBuilding = "protected-building";

    /// <summary>It would run dry within the hold time, and enough others would not.</summary>
    public const string SmallVolume = "small-volume";

    /// <summary>It is nearer in a straight line, but takes more hose.</summary>
    public const string LongerLay = "longer-lay";

    /// <summary>A railway, water or a motorway lies between it and the fire, with no known way across.</summary>
    public const string NoCrossing = "no-crossing";

    /// <summary>Every crew already has a source, and is not moved for a nearer one.</summary>
    public const string NotNeeded = "not-needed";
}
