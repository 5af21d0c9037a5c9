using System.Text.Json.Serialization;

namespace HydrantDispatch.Contracts;

/// <summary>A protected building, such as a hospital, with what it needs at its main and what it is left.</summary>
/// <param name="PressureM">The best estimate at that main; 0 where it has none.</param>
public sealed record BuildingSupply(string BuildingId, double RequiredHeadM, double PressureM)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; init; }
}
