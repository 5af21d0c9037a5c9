using System.ComponentModel.DataAnnotations;

namespace HydrantDispatch.Worker.Platform.Http;

/// <summary>The <c>Api</c> settings.</summary>
internal sealed record ApiOptions
{
    /// <summary>Where every route of the API starts.</summary>
    public const string Prefix = "/v1";

    /// <summary>For each key, on each worker.</summary>
    [Range(1, 100_000)]
    public int RequestsPerSecond { get; init; } = 200;
}
