using System.Text.Json.Serialization;

namespace HydrantDispatch.Contracts;

/// <summary>Where a truck takes its water. Only a hydrant draws on the mains.</summary>
[JsonConverter(typeof(KebabCaseEnumConverter<SourceKind>))]
public enum SourceKind
{
    Hydrant,
    Cistern,
    Well,
    OpenWater,
}
