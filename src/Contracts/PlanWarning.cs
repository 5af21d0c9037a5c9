using System.Text.Json.Serialization;

namespace HydrantDispatch.Contracts;

/// <summary>
/// Something that a commander should know. The message is English; the other fields let a reader word it anew.
/// </summary>
/// <param name="Code">One of <see cref="WarningCodes"/>. More may be added.</param>
public sealed record PlanWarning(string Code, string Message)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? HydrantId { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? TruckId { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? JunctionId { get; init; }

    /// <summary>The other incident that it concerns.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? OtherIncidentId { get; init; }

    /// <summary>How long the water lasts.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Minutes { get; init; }

    /// <summary>The most that the truck may draw, or can deliver with no relay.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? FlowLpm { get; init; }

    /// <summary>The protected building that it concerns.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public BuildingSupply? Building { get; init; }
}

public static class WarningCodes
{
    /// <summary>Fewer sources were found than are wanted.</summary>
    public const string Shortfall = "shortfall";

    /// <summary>A truck must draw less than was wanted.</summary>
    public const string ReducedFlow = "reduced-flow";

    /// <summary>A source lies beyond the search radius, or takes as much hose as one that does.</summary>
    public const string LongLay = "long-lay";

    /// <summary>The streets show no way to a source, or are not loaded, so the straight line was used.</summary>
    public const string NoRoute = "no-route";

    /// <summary>A railway, water or a motorway lies between a source and the fire, with no known way across.</summary>
    public const string NoCrossing = "no-crossing";

    /// <summary>A truck that has no source is to pump in another's lay.</summary>
    public const string Relay = "relay";

    /// <summary>A lay needs a relay pump for which no truck is spare.</summary>
    public const string RelayUnmanned = "relay-unmanned";

    /// <summary>A crew is on a source that cannot be relied on at any flow.</summary>
    public const string TakenUnsafe = "taken-unsafe";

    /// <summary>Two crews say that they are on one source.</summary>
    public const string TakenTwice = "taken-twice";

    /// <summary>A crew says that it is on a source that no list has.</summary>
    public const string TakenUnknown = "taken-unknown";

    /// <summary>A crew measured far less pressure than predicted, and the plan allows for that.</summary>
    public const string LowIntake = "low-intake";

    /// <summary>A listed hydrant taps no modelled pipe.</summary>
    public const string NoModel = "no-model";

    /// <summary>
    /// The check could not be made: it ran out of time, or the model is not loaded or does not balance.
    /// </summary>
    public const string NotChecked = "not-checked";

    /// <summary>The plan takes a junction below zero pressure.</summary>
    public const string NegativePressure = "negative-pressure";

    /// <summary>The plan leaves a protected building less than the head that it needs.</summary>
    public const string BuildingShort = "building-short";

    /// <summary>A hydrant loses its pressure within the hold time.</summary>
    public const string WillNotHold = "will-not-hold";

    /// <summary>A hydrant's low pressure is at or under the threshold.</summary>
    public const string ThinMargin = "thin-margin";

    /// <summary>A cistern runs dry within the hold time.</summary>
    public const string SmallVolume = "small-volume";

    /// <summary>
    /// A hydrant has its pressure only while others flow, since their draw starts a pump or opens a valve.
    /// </summary>
    public const string OpenLast = "open-last";

    /// <summary>A hydrant's list and the model clearly disagree on the size of its main.</summary>
    public const string MainMismatch = "main-mismatch";

    /// <summary>A truck is also in another open incident.</summary>
    public const string TruckElsewhere = "truck-elsewhere";

    /// <summary>A source of an earlier version must be given up.</summary>
    public const string SourceWithdrawn = "source-withdrawn";

    /// <summary>The incident was released because nothing had been heard of it.</summary>
    public const string Expired = "expired";

    /// <summary>The plan answers a test or an exercise. It holds nothing, and was not published.</summary>
    public const string Exercise = "exercise";
}
