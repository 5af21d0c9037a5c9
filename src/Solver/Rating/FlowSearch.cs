using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Rating;

/// <summary>The search for one hydrant's two flows: first at its own threshold, then at 20 psi.</summary>
internal sealed class FlowSearch
{
    private readonly FireDraw _hydrant;
    private readonly double? _staticM;
    private readonly double? _residualM;
    private readonly FlowCurve _curve;

    /// <summary>Null once both flows are found.</summary>
    private double? _nextLpm;

    public FlowSearch(FireDraw hydrant, double? staticM, double? residualM)
    {
        _hydrant = hydrant;
        _staticM = staticM;
        _residualM = residualM;
        _curve = new FlowCurve(staticM);
        Note(hydrant.FlowLpm, residualM);
    }

    /// <summary>Takes each search as far as this solver can, which for the whole network is to its end.</summary>
    public static void Pursue(
        List<FlowSearch> searches,
        IWhatIfs solver,
        HydraulicState state,
        CancellationToken cancellation
    )
    {
        // Hydrants of like strength take like numbers of trials, and so leave few lanes idle.
        var unfinished = searches.Where(search => search._nextLpm is not null).OrderBy(search => search._nextLpm);
        foreach (var batch in unfinished.Chunk(WhatIfSolver.MostScenarios))
        {
            cancellation.ThrowIfCancellationRequested();
            PursueTogether(batch, solver, state);
        }
    }

    public Capacity Result()
    {
        var availableLpm = _curve.AvailableLpm(_hydrant.ThresholdM);
        var at20PsiLpm = _curve.AvailableLpm(Standards.TwentyPsiM);
        return new Capacity(_hydrant, _staticM, _residualM, availableLpm, at20PsiLpm);
    }

    /// <summary>
    /// Each search keeps its lane, where its next flow is near its last and so takes a step or two. One that has
    /// stopped repeats its last flow, which takes none.
    /// </summary>
    private static void PursueTogether(FlowSearch[] searches, IWhatIfs solver, HydraulicState state)
    {
        var flowsLpm = Array.ConvertAll(searches, search => search._nextLpm!.Value);
        var growths = new double[searches.Length];
        var going = Enumerable.Range(0, searches.Length).ToList();
        solver.Begin(state, searches.Length);
        while (true)
        {
            for (var lane = 0; lane < searches.Length; lane++)
            {
                solver.Add(lane, new Draw(searches[lane]._hydrant.Node, flowsLpm[lane]));
            }

            solver.Solve();
            going = going.FindAll(lane => searches[lane].GoesOnAfter(solver, lane));
            if (going.Count == 0)
            {
                return;
            }

            Array.Fill(growths, 1);
            foreach (var lane in going)
            {
                var nextLpm = searches[lane]._nextLpm!.Value;
                growths[lane] = nextLpm / flowsLpm[lane];
                flowsLpm[lane] = nextLpm;
            }

            solver.BeginAgain(state, growths);
        }
    }

    /// <summary>Takes the answer for its next flow, unless that leaves in doubt whether the flow holds.</summary>
    private bool GoesOnAfter(IWhatIfs solver, int lane)
    {
        var pressureM = solver.PressureM(lane, _hydrant.Node);
        var slackM = solver.SlackM(lane);
        bool IsClearOf(double thresholdM) => pressureM > thresholdM || pressureM + slackM <= thresholdM;

        if (slackM > 0 && !(IsClearOf(_hydrant.ThresholdM) && IsClearOf(Standards.TwentyPsiM)))
        {
            return false;
        }

        Note(_nextLpm!.Value, pressureM);
        return _nextLpm is not null;
    }

    private void Note(double flowLpm, double? pressureM)
    {
        _curve.Add(flowLpm, pressureM);
        _nextLpm = _curve.NextTrial(_hydrant.ThresholdM) ?? _curve.NextTrial(Standards.TwentyPsiM);
    }
}
