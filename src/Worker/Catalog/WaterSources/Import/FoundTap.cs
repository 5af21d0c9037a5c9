using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>Where a hydrant meets a model, and what is doubtful about that.</summary>
internal sealed record FoundTap(string Network, HydrantTap Tap)
{
    /// <summary>It taps no model, and this is only its likeliest main: it loads that, but is never checked.</summary>
    public bool IsAssumed { get; init; }

    /// <summary>The modelled main's diameter, where it clearly disagrees with the listed one.</summary>
    public double? MismatchedMainMm { get; init; }

    /// <summary>The diameter of its branch, where the model draws that narrower than any can be.</summary>
    public double? ImpossibleBranchMm { get; init; }
}
