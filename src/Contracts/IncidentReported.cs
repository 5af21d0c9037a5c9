using System.Text.Json.Serialization;

namespace HydrantDispatch.Contracts;

/// <summary>A fire needs water. A higher revision states the whole incident anew.</summary>
public sealed record IncidentReported
{
    public required string IncidentId { get; init; }

    public int Revision { get; init; } = 1;

    public required GeoPoint Location { get; init; }

    /// <summary>For people to read. The plan rests on <see cref="Location"/> alone.</summary>
    public string? Address { get; init; }

    /// <summary>Sets the number of sources, by policy, where neither trucks nor a count are given.</summary>
    public string? FireType { get; init; }

    public IReadOnlyList<Truck> Trucks { get; init; } = [];

    /// <summary>The number of sources wanted, if not one for each truck.</summary>
    public int? HydrantCount { get; init; }

    /// <summary>The flow from each source, if not the policy's.</summary>
    public double? FlowLpm { get; init; }
}

public sealed record Truck
{
    public required string TruckId { get; init; }

    /// <summary>A truck without a location is matched last.</summary>
    public GeoPoint? Location { get; init; }

    /// <summary>
    /// In a stored report: what an operator added it for. It then stays through revisions that do not list it. A
    /// message cannot set this.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TruckPurpose? AddedFor { get; init; }
}

[JsonConverter(typeof(KebabCaseEnumConverter<TruckPurpose>))]
public enum TruckPurpose
{
    /// <summary>One more source is wanted for it.</summary>
    Source,

    /// <summary>No source is wanted for it, so that it is free to pump in another truck's lay.</summary>
    Relay,
}

/// <summary>An incident is over, and its sources are free.</summary>
public sealed record IncidentClosed
{
    public required string IncidentId { get; init; }
}
