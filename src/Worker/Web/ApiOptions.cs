using System.ComponentModel.DataAnnotations;

namespace HydrantDispatch.Worker.Web;

/// <summary>The <c>Api</c> settings.</summary>
internal sealed record ApiOptions
{
    /// <summary>For each key, on each worker.</summary>
    [Range(1, 100_000)]
    public int RequestsPerSecond { get; init; } = 200;
}
