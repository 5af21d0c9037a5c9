using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Rating;

/// <summary>What one hydrant can give by itself. A pressure is null where it is cut off.</summary>
/// <param name="ResidualPressureM">At the draw's flow.</param>
/// <param name="AvailableFlowLpm">The largest draw that keeps it above the draw's threshold, capped at 10,000.</param>
/// <param name="FlowAt20PsiLpm">The same for the threshold of NFPA 291.</param>
public sealed record Capacity(
    FireDraw FireDraw,
    double? StaticPressureM,
    double? ResidualPressureM,
    double AvailableFlowLpm,
    double FlowAt20PsiLpm
)
{
    /// <summary>What the real pressure at the draw's flow should reach 19 times in 20.</summary>
    public double? ResidualPressureLowM => FireDraw.Mains!.LowPressureM(FireDraw.Node, ResidualPressureM);

    public bool PassesAlone => ResidualPressureM > FireDraw.FloorM;

    /// <summary>
    /// Rates hydrants of one network, eight at a time. Each flow is one that was solved and held, and lies within 1%
    /// or 5 L/min of one that failed.
    /// </summary>
    public static IReadOnlyList<Capacity> Of(
        Mains mains,
        IReadOnlyList<FireDraw> hydrants,
        CancellationToken cancellation = default
    )
    {
        var residuals = PressuresAlone(mains, [.. hydrants.Select(hydrant => hydrant.Draw)], cancellation);
        var searches = new List<Search>();
        foreach (var (hydrant, residualM) in hydrants.Zip(residuals))
        {
            searches.Add(new Search(hydrant, mains.State.PressureM(hydrant.Node), residualM));
        }

        var unfinished = searches;
        while (unfinished.Count > 0)
        {
            unfinished = TryNextFlows(mains, unfinished, cancellation);
        }

        return searches.ConvertAll(search => search.Result());
    }

    /// <summary>The pressure at each draw when it alone is made.</summary>
    public static double?[] PressuresAlone(Mains mains, Draw[] draws, CancellationToken cancellation = default)
    {
        var scenarios = draws.Select(draw => new[] { draw });
        return [.. Trials.Run(mains, scenarios, cancellation).Select(pressures => pressures[0])];
    }

    /// <returns>The searches that still had a flow to try.</returns>
    private static List<Search> TryNextFlows(Mains mains, List<Search> searches, CancellationToken cancellation)
    {
        List<Search> tried = [];
        List<Draw> draws = [];
        foreach (var search in searches)
        {
            if (search.NextDraw() is { } draw)
            {
                tried.Add(search);
                draws.Add(draw);
            }
        }

        var pressures = PressuresAlone(mains, [.. draws], cancellation);
        foreach (var (search, draw, pressureM) in tried.Zip(draws, pressures))
        {
            search.Curve.Add(draw.FlowLpm, pressureM);
        }

        return tried;
    }

    /// <summary>The search for one hydrant's two flows: first at its own threshold, then at 20 psi.</summary>
    private sealed class Search
    {
        private readonly FireDraw _hydrant;
        private readonly double? _staticM;
        private readonly double? _residualM;

        public Search(FireDraw hydrant, double? staticM, double? residualM)
        {
            _hydrant = hydrant;
            _staticM = staticM;
            _residualM = residualM;
            Curve = new FlowCurve(staticM);
            Curve.Add(hydrant.FlowLpm, residualM);
        }

        public FlowCurve Curve { get; }

        public Draw? NextDraw()
        {
            var next = Curve.NextTrial(_hydrant.ThresholdM) ?? Curve.NextTrial(Standards.TwentyPsiM);
            return next is { } flowLpm ? new Draw(_hydrant.Node, flowLpm) : null;
        }

        public Capacity Result()
        {
            var availableLpm = Curve.AvailableLpm(_hydrant.ThresholdM);
            var at20PsiLpm = Curve.AvailableLpm(Standards.TwentyPsiM);
            return new Capacity(_hydrant, _staticM, _residualM, availableLpm, at20PsiLpm);
        }
    }
}
