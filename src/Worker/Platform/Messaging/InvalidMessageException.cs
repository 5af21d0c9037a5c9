using HydrantDispatch.Contracts;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>A message that is wrong in itself, and that no retry can help.</summary>
internal sealed class InvalidMessageException(IReadOnlyList<FieldError> errors, string? incidentId = null)
    : Exception(string.Join("; ", errors.Select(Describe)))
{
    public IReadOnlyList<FieldError> Errors => errors;

    public string? IncidentId => incidentId;

    private static string Describe(FieldError error) =>
        error.Field is null ? error.Message : $"{error.Field} {error.Message}";
}
