using System.Text.Json.Serialization;

namespace HydrantDispatch.Contracts;

/// <summary>A message was wrong in itself, and has been put in an error queue.</summary>
public sealed record MessageRejected
{
    /// <summary>Where it had been sent.</summary>
    public required string Exchange { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? IncidentId { get; init; }

    public required IReadOnlyList<FieldError> Errors { get; init; }
}

/// <param name="Field">A path such as <c>trucks[1].truckId</c>; absent where the message as a whole is wrong.</param>
public sealed record FieldError(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Field,
    string Message
);
