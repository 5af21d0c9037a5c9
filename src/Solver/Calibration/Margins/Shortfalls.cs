using HydrantDispatch.Solver.Calibration.Fitting;
using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Calibration.Margins;

/// <summary>
/// The margins that tests call for by falling short of the fitted model. A hydrant is never promised more than
/// its own last test showed, even a distrusted one: only another test can tell a blunder from a blocked main.
/// Distrusted neighbours that agree are no blunders, and speak for the hydrants around them too.
/// </summary>
internal static class Shortfalls
{
    private const double ReachM = 3000;

    /// <summary>Two of this many nearest tests must agree.</summary>
    private const int Asked = 4;

    public static IEnumerable<(int Node, Margin Margin)> Of(Town town, IEnumerable<TestOutcome> tests)
    {
        int NodeOf(TestOutcome outcome) => town.Given.NodeOfHydrant[outcome.Test.GaugeHydrant];

        var usable = tests.Where(outcome => outcome.Verdict != EvidenceVerdict.Unusable);
        var newest = usable.OrderBy(outcome => outcome.Test.Age).DistinctBy(NodeOf).ToDictionary(NodeOf);
        var distrusted = newest.Keys.Where(node => newest[node].Verdict == EvidenceVerdict.Distrusted).ToHashSet();

        Margin Agreed(int node)
        {
            var nearest = town.Graph.Around([node], ReachM).Select(place => place.Node).Where(newest.ContainsKey);
            var shown = nearest
                .Take(Asked)
                .Where(distrusted.Contains)
                .Select(tested => ShownBy(newest[tested]))
                .ToList();
            var shareOfDrop = shown.Select(margin => margin.ShareOfDrop).OrderDescending().ElementAtOrDefault(1);
            var fixedM = shown.Select(margin => margin.FixedM).OrderDescending().ElementAtOrDefault(1);
            return new Margin(shareOfDrop, fixedM);
        }

        var own = newest.Select(tested => (tested.Key, ShownBy(tested.Value)));
        var around = town.Graph.Around(distrusted, ReachM).Select(place => (place.Node, Agreed(place.Node)));
        return own.Concat(around);
    }

    private static Margin ShownBy(TestOutcome outcome)
    {
        if (outcome.Residual.AfterM is not { } residualM)
        {
            return default;
        }

        var shortM = residualM - outcome.Residual.MeasuredM;
        if (outcome.Static is not { AfterM: { } staticM } read)
        {
            return new Margin(0, outcome.Verdict == EvidenceVerdict.Distrusted ? shortM : 0);
        }

        // A small drop says little about its share, so what the share leaves over is taken as fixed.
        var dropM = Math.Max(staticM - residualM, 0);
        var dropShortM = shortM - (staticM - read.MeasuredM);
        var shareOfDrop = Math.Clamp(
            dropShortM / Math.Max(dropM, 2 * Observations.LevelM),
            0,
            MarginMap.LargestShareOfDrop
        );
        return new Margin(shareOfDrop, shortM - (shareOfDrop * dropM));
    }
}
