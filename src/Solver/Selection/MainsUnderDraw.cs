using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Selection;

/// <summary>One network with the other incidents' hydrants flowing, and the pressure that each of those must keep.</summary>
internal sealed class MainsUnderDraw
{
    /// <summary>A pressure must clear the threshold by more than the solver could be wrong.</summary>
    public const double MarginM = GradientMethod.WhatIfToleranceM;

    /// <summary>How much further a hydrant that is already too low may be lowered.</summary>
    private const double AllowanceM = 0.1;

    private readonly (FireDraw FireDraw, double FloorM)[] _guarded;

    public MainsUnderDraw(Mains mains, FireDraw[] others)
    {
        (Mains, Others) = (mains, others);
        Before =
            others.Length == 0
                ? mains.State
                : mains.Solver.Settle(mains.State, others.Select(fireDraw => fireDraw.Draw));
        _guarded =
        [
            .. from fireDraw in others
            let pressure = Before.PressureM(fireDraw.Node)
            where pressure is not null
            let floor = pressure > fireDraw.ThresholdM + MarginM ? fireDraw.ThresholdM + MarginM
            : pressure > fireDraw.ThresholdM ? fireDraw.ThresholdM
            : pressure.Value - AllowanceM
            select (fireDraw, floor),
        ];
    }

    public Mains Mains { get; }

    public FireDraw[] Others { get; }

    public HydraulicState Before { get; }

    /// <summary>Solves up to eight candidates at once, each with those of <paramref name="chosen"/> that are on this network.</summary>
    public Refusal?[] TryEach(IReadOnlyList<FireDraw> chosen, FireDraw[] candidates, bool forbidNegativePressure)
    {
        var solver = Mains.Solver;
        FireDraw[] own = [.. chosen.Where(fireDraw => fireDraw.Mains == Mains)];
        solver.Begin(Before, candidates.Length);
        foreach (var (scenario, candidate) in candidates.Index())
        {
            Array.ForEach(own, fireDraw => solver.Add(scenario, fireDraw.Draw));
            solver.Add(scenario, candidate.Draw);
        }

        solver.Solve();
        var refusals = Judge(own, candidates);
        for (var i = 0; forbidNegativePressure && i < candidates.Length; i++)
        {
            refusals[i] ??= new PressureForecast(this, [.. own, candidates[i]]).NewlyNegative() is [var lowest, ..]
                ? new Refusal(RefusalReason.NegativePressure, lowest.Junction, lowest.PressureM)
                : null;
        }

        return refusals;
    }

    /// <summary>Finds, in each scenario just solved, the flowing hydrant that is furthest below its floor.</summary>
    private Refusal?[] Judge(FireDraw[] own, FireDraw[] candidates)
    {
        var refusals = new Refusal?[candidates.Length];
        var shortfalls = new double[candidates.Length];
        var pressures = new double?[candidates.Length];

        void Note(int scenario, FireDraw fireDraw, double floorM, double? pressureM)
        {
            if (
                (floorM - pressureM ?? double.PositiveInfinity) is var shortfall
                && shortfall >= 0
                && (refusals[scenario] is null || shortfall > shortfalls[scenario])
            )
            {
                shortfalls[scenario] = shortfall;
                refusals[scenario] = Mains.Solver.Converged(scenario)
                    ? new Refusal(
                        pressureM is null ? RefusalReason.CutOff : RefusalReason.LowPressure,
                        fireDraw.Id,
                        pressureM
                    )
                    : new Refusal(RefusalReason.Unsolved);
            }
        }

        foreach (var (scenario, candidate) in candidates.Index())
        {
            Note(scenario, candidate, candidate.ThresholdM + MarginM, Mains.Solver.PressureM(scenario, candidate.Node));
        }

        foreach (
            var (fireDraw, floorM) in own.Select(fireDraw => (fireDraw, fireDraw.ThresholdM + MarginM)).Concat(_guarded)
        )
        {
            Mains.Solver.ReadPressures(fireDraw.Node, pressures);
            for (var scenario = 0; scenario < candidates.Length; scenario++)
            {
                Note(scenario, fireDraw, floorM, pressures[scenario]);
            }
        }

        return refusals;
    }
}
