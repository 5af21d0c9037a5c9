using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Worker.Precompute.Measures;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>How the hydrants of one model do alone, and which neighbours fail together, at what pressure.</summary>
internal sealed record Assessment(
    Dictionary<string, Capacity> Alone,
    Dictionary<(string First, string Second), double?> FailingPairs
)
{
    public bool PassesAlone(string id) => Alone.GetValueOrDefault(id) is { PassesAlone: true };

    public bool PassesTogether((string First, string Second) pair) =>
        PassesAlone(pair.First) && PassesAlone(pair.Second) && !FailingPairs.ContainsKey(pair);
}

internal sealed record LostHydrant(
    string HydrantId,
    double? PressureBeforeM,
    double? PressureAfterM,
    double AvailableFlowBeforeLpm,
    double AvailableFlowAfterLpm
);

internal sealed record LostPair(string[] HydrantIds, double? PressureAfterM);

/// <summary>What passes in one model and fails in another, and how both do with no fire.</summary>
internal sealed record ModelComparison(
    double FlowLpm,
    double ThresholdM,
    List<LostHydrant> Hydrants,
    List<LostPair> Pairs,
    MeasureComparison Measures
)
{
    public static ModelComparison Of(Assessment before, Assessment after, Policy policy, MeasureComparison measures)
    {
        LostHydrant Hydrant(string id)
        {
            var was = before.Alone[id];
            var now = after.Alone.GetValueOrDefault(id);
            return new LostHydrant(
                id,
                Rounded(was.ResidualPressureM),
                Rounded(now?.ResidualPressureM),
                was.AvailableFlowLpm,
                now?.AvailableFlowLpm ?? 0
            );
        }

        LostPair Pair((string First, string Second) pair) =>
            new([pair.First, pair.Second], Rounded(after.FailingPairs[pair]));

        var hydrants = before.Alone.Keys.Where(id => before.PassesAlone(id) && !after.PassesAlone(id));
        var pairs = after.FailingPairs.Keys.Where(before.PassesTogether);
        return new ModelComparison(
            policy.FlowLpm,
            policy.ThresholdM,
            [.. hydrants.Select(Hydrant)],
            [.. pairs.Select(Pair)],
            measures
        );
    }

    private static double? Rounded(double? metres) => metres is { } known ? Math.Round(known, 2) : null;
}
