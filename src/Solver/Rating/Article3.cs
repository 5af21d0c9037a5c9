using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Rating;

/// <summary>From worst to best.</summary>
public enum Article3Verdict
{
    Fail,

    /// <summary>The analysis passes, and clause 3 also wants a field measurement, which the list does not have.</summary>
    AnalysisOnly,
    Pass,
}

/// <summary>
/// A hydrant judged by Article 3 of Japan's standard for fire-fighting water (消防水利の基準). It must give 1 m³/min for
/// 40 minutes (clause 1), from a main of 150 mm, or of 75 mm in a grid with sides of at most 180 m (clause 2); or
/// else from a main of 75 mm where both analysis and a measurement show that flow (clause 3).
/// </summary>
/// <param name="Clause">The one on which the verdict rests.</param>
/// <param name="FailsAtMinute">When it stops giving 1 m³/min; null if it lasts.</param>
public sealed record Article3(Article3Verdict Verdict, int Clause, double MainDiameterMm, int? FailsAtMinute)
{
    private const double FlowLpm = 1000;
    private const double AmpleMainMm = 150;

    private static readonly TimeSpan Duration = TimeSpan.FromMinutes(40);

    /// <summary>Judges hydrants of one network, each with its measured flow if it has one.</summary>
    public static IEnumerable<Article3> Judge(
        Mains mains,
        MainsLayout layout,
        IReadOnlyList<(FireDraw Hydrant, double? MeasuredFlowLpm)> hydrants,
        CancellationToken cancellation = default
    ) =>
        hydrants.Zip(
            LoneEndurance.FailureMinutes(
                mains,
                [.. hydrants.Select(one => one.Hydrant with { FlowLpm = FlowLpm })],
                Duration,
                cancellation
            ),
            (one, failsAtMinute) => Judge(one.Hydrant, layout, one.MeasuredFlowLpm, failsAtMinute)
        );

    private static Article3 Judge(FireDraw hydrant, MainsLayout layout, double? measuredFlowLpm, int? failsAtMinute)
    {
        var diameterMm = layout.DiameterMmAt(hydrant.Node);
        var (verdict, clause) =
            failsAtMinute is not null ? (Article3Verdict.Fail, 1)
            : diameterMm < MainsLayout.LeastMainMm ? (Article3Verdict.Fail, 2)
            : diameterMm >= AmpleMainMm || layout.IsInGrid(hydrant.Node) ? (Article3Verdict.Pass, 2)
            : (
                measuredFlowLpm switch
                {
                    null => Article3Verdict.AnalysisOnly,
                    >= FlowLpm => Article3Verdict.Pass,
                    _ => Article3Verdict.Fail,
                },
                3
            );
        return new Article3(verdict, clause, diameterMm, failsAtMinute);
    }
}
