using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Rating;

/// <summary>From worst to best.</summary>
public enum Article3Verdict
{
    Fail,

    /// <summary>
    /// The analysis passes, and clause 3 also wants a field measurement, which the list does not have.
    /// </summary>
    AnalysisOnly,
    Pass,
}

/// <summary>A hydrant that is to be judged.</summary>
/// <param name="MainNode">Where it meets its main, which differs from its own junction if it is on a branch.</param>
public sealed record Article3Subject(FireDraw Hydrant, int MainNode, double? MeasuredFlowLpm);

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

    /// <summary>Judges hydrants of one network.</summary>
    public static IEnumerable<Article3> Judge(
        Mains mains,
        MainsLayout layout,
        IReadOnlyList<Article3Subject> hydrants,
        CancellationToken cancellation = default
    )
    {
        FireDraw[] draws = [.. hydrants.Select(one => one.Hydrant with { FlowLpm = FlowLpm })];
        var failureMinutes = LoneEndurance.FailureMinutes(mains, draws, Duration, cancellation);
        return hydrants.Zip(failureMinutes, (one, minute) => Judge(one, layout, minute));
    }

    private static Article3 Judge(Article3Subject hydrant, MainsLayout layout, int? failsAtMinute)
    {
        var diameterMm = layout.DiameterMmAt(hydrant.MainNode);

        Article3 By(int clause, Article3Verdict verdict) => new(verdict, clause, diameterMm, failsAtMinute);

        if (failsAtMinute is not null)
        {
            return By(clause: 1, Article3Verdict.Fail);
        }

        if (diameterMm < MainsLayout.LeastMainMm)
        {
            return By(clause: 2, Article3Verdict.Fail);
        }

        if (diameterMm >= AmpleMainMm || layout.IsInGrid(hydrant.MainNode))
        {
            return By(clause: 2, Article3Verdict.Pass);
        }

        return hydrant.MeasuredFlowLpm switch
        {
            null => By(clause: 3, Article3Verdict.AnalysisOnly),
            >= FlowLpm => By(clause: 3, Article3Verdict.Pass),
            _ => By(clause: 3, Article3Verdict.Fail),
        };
    }
}
