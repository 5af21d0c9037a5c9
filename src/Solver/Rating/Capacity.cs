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
        bool Passes(int index, double?[] pressuresM) => pressuresM[0] > hydrants[index].FloorM;

        // The residual pressure is published, and so may have no slack.
        Draw[][] alone = [.. hydrants.Select(hydrant => new[] { hydrant.Draw })];
        var residuals = Trials.Run(mains, alone, Passes, mostSlackM: 0, cancellation);
        var searches = new List<FlowSearch>();
        foreach (var (hydrant, residualM) in hydrants.Zip(residuals))
        {
            searches.Add(new FlowSearch(hydrant, mains.State.PressureM(hydrant.Node), residualM[0]));
        }

        if (mains.Focus?.Fine is { } local)
        {
            FlowSearch.Pursue(searches, local, mains.State, cancellation);
        }

        FlowSearch.Pursue(searches, mains.Solver, mains.State, cancellation);
        return searches.ConvertAll(search => search.Result());
    }

    /// <summary>The pressure at each draw when it alone is made.</summary>
    public static double?[] PressuresAlone(Mains mains, Draw[] draws, CancellationToken cancellation = default)
    {
        var scenarios = draws.Select(draw => new[] { draw });
        return [.. Trials.Run(mains, scenarios, cancellation).Select(pressures => pressures[0])];
    }
}
