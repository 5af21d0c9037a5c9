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
    public bool PassesAlone => ResidualPressureM > FireDraw.ThresholdM + MainsUnderDraw.MarginM;

    /// <summary>Rates hydrants of one network, eight at a time. Each flow is one that was solved and held, and lies within 1% or 5 L/min of one that failed.</summary>
    public static IReadOnlyList<Capacity> Of(
        Mains mains,
        IReadOnlyList<FireDraw> hydrants,
        CancellationToken cancellation = default
    )
    {
        FlowCurve[] curves = [.. hydrants.Select(hydrant => new FlowCurve(mains.State.PressureM(hydrant.Node)))];
        var residuals = PressuresAlone(mains, [.. hydrants.Select(hydrant => hydrant.Draw)], cancellation);
        foreach (var (index, hydrant) in hydrants.Index())
        {
            curves[index].Add(hydrant.FlowLpm, residuals[index]);
        }

        double? NextTrial(int index) =>
            curves[index].NextTrial(hydrants[index].ThresholdM) ?? curves[index].NextTrial(Standards.TwentyPsiM);

        int[] open = [.. Enumerable.Range(0, hydrants.Count)];
        while (open.Length > 0)
        {
            var trials = open.Select(index => (Index: index, Flow: NextTrial(index)))
                .Where(trial => trial.Flow is not null)
                .ToArray();
            var pressures = PressuresAlone(
                mains,
                [.. trials.Select(trial => new Draw(hydrants[trial.Index].Node, trial.Flow!.Value))],
                cancellation
            );
            foreach (var ((index, flow), pressure) in trials.Zip(pressures))
            {
                curves[index].Add(flow!.Value, pressure);
            }

            open = [.. trials.Select(trial => trial.Index)];
        }

        return
        [
            .. hydrants.Select(
                (hydrant, index) =>
                    new Capacity(
                        hydrant,
                        mains.State.PressureM(hydrant.Node),
                        residuals[index],
                        curves[index].AvailableLpm(hydrant.ThresholdM),
                        curves[index].AvailableLpm(Standards.TwentyPsiM)
                    )
            ),
        ];
    }

    /// <summary>The pressure at each draw when it alone is made.</summary>
    public static double?[] PressuresAlone(Mains mains, Draw[] draws, CancellationToken cancellation = default) =>
        [.. Trials.Run(mains, draws.Select(draw => new[] { draw }), cancellation).Select(pressures => pressures[0])];
}
