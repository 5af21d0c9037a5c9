using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Local;

namespace HydrantDispatch.Solver.Selection;

/// <summary>What a solve found against a set of sources.</summary>
/// <param name="Refusal">On the best estimates; null where all hold.</param>
/// <param name="Doubt">Where they do: why the set could not be relied on at its low pressures, if it could not.</param>
internal readonly record struct Verdict(Refusal? Refusal, Refusal? Doubt);

/// <summary>
/// One network with the other incidents' hydrants flowing, and the pressure that each of those must keep.
/// </summary>
internal sealed class MainsUnderDraw
{
    /// <summary>A pressure must clear the threshold by more than the solver could be wrong.</summary>
    public const double MarginM = GradientMethod.WhatIfToleranceM;

    /// <summary>How much further a hydrant that is already too low may be lowered.</summary>
    private const double AllowanceM = 0.1;

    /// <summary>A local verdict that is nearer than this to changing is left to the whole network.</summary>
    private const double LocalClearanceM = 0.05;

    private readonly Mains _mains;
    private readonly FireDraw[] _others;
    private readonly PressureForecast _before;
    private readonly Guard[] _guards;

    public MainsUnderDraw(PressureForecast others)
    {
        _mains = others.Mains;
        _others = others.Draws;
        _before = others;
        _guards = [.. _others.Select(GuardOfOther).OfType<Guard>()];
    }

    /// <summary>Solves up to eight candidates at once, each with the same chosen sources.</summary>
    public Verdict[] TryEach(FireDraw[] own, FireDraw[] candidates)
    {
        SolveWhole(own, candidates);
        Guard[] guards = [.. own.Select(GuardOfOwn), .. _guards];
        var refusals = Judge(guards, own, candidates, (_, pressureM) => pressureM);
        var doubts = refusals.Contains(null)
            ? Judge([.. guards.Where(IsStillSure)], own, candidates, _mains.LowPressureM)
            : null;

        Refusal? DoubtOf(int scenario) =>
            doubts?[scenario] is { } doubt ? doubt with { Reason = RefusalReason.ThinMargin } : null;

        return [.. refusals.Select((refusal, scenario) => new Verdict(refusal, DoubtOf(scenario)))];
    }

    /// <summary>Only whether each holds, from a part of the network. Null where that leaves a doubt.</summary>
    public bool?[] HoldsEach(LocalSolver solver, FireDraw[] own, FireDraw[] candidates)
    {
        Solve(solver, _mains.State, [.. _others, .. own], candidates);
        Guard[] guards = [.. own.Select(GuardOfOwn), .. _guards];
        bool? Holds(Reading worst, int scenario)
        {
            var isSurelyAbove = worst.ShortfallM < -LocalClearanceM;
            var isSurelyBelow = worst.ShortfallM > solver.SlackM(scenario) + LocalClearanceM;
            return isSurelyAbove || isSurelyBelow ? isSurelyAbove : null;
        }

        return [.. Worst(solver, guards, own, candidates, (_, pressureM) => pressureM).Select(Holds)];
    }

    public Refusal? RefuseNegativePressure(FireDraw[] added)
    {
        var forecast = new PressureForecast(_mains, [.. _others, .. added]);
        if (forecast.NewlyNegativeSince(_before.After) is not [var lowest, ..])
        {
            return null;
        }

        var refusal = new Refusal(RefusalReason.NegativePressure, lowest.Id, lowest.PressureM);
        return refusal.Given(forecast.After.FaultAt(lowest.Node));
    }

    private static void Solve(IWhatIfs solver, HydraulicState from, FireDraw[] shared, FireDraw[] candidates)
    {
        solver.Begin(from, candidates.Length);
        foreach (var (scenario, candidate) in candidates.Index())
        {
            foreach (var draw in shared)
            {
                solver.Add(scenario, draw.Draw);
            }

            solver.Add(scenario, candidate.Draw);
        }

        solver.Solve();
    }

    /// <summary>An assumed draw only has to be connected.</summary>
    private static Guard GuardOfOwn(FireDraw draw) => new(draw, draw.IsAssumed ? double.NegativeInfinity : draw.FloorM);

    private Guard? GuardOfOther(FireDraw draw)
    {
        if (!_before.After.Converged)
        {
            return GuardOfOwn(draw);
        }

        return _before.PressureM(draw) switch
        {
            null => null,
            var pressure when pressure > draw.FloorM => new Guard(draw, draw.FloorM),
            var pressure when pressure > draw.ThresholdM => new Guard(draw, draw.ThresholdM),
            { } pressure => draw.IsAssumed ? null : new Guard(draw, pressure - AllowanceM),
        };
    }

    /// <summary>Another incident's hydrant that is on a thin margin already is no reason for caution here.</summary>
    private bool IsStillSure(Guard guard)
    {
        var (draw, floorM) = guard;
        return !_others.Contains(draw) || _mains.LowPressureM(draw.Node, _before.PressureM(draw)) > floorM;
    }

    private void SolveWhole(FireDraw[] own, FireDraw[] candidates)
    {
        // Starting from the others' state is quicker. But where a pressure can trip a switch, the answer would then
        // depend on who opened first, and differ from the forecast, which opens all at once.
        var startsAfresh = !_before.After.Converged || _mains.State.Model.Equipment.PressureSwitches.Length > 0;
        FireDraw[] shared = startsAfresh ? [.. _others, .. own] : own;
        Solve(_mains.Solver, startsAfresh ? _mains.State : _before.After, shared, candidates);
    }

    /// <summary>The refusal, if any, of each scenario that the whole network has just solved.</summary>
    private Refusal?[] Judge(Guard[] guards, FireDraw[] own, FireDraw[] candidates, Func<int, double?, double?> judged)
    {
        var solver = _mains.Solver;
        Refusal? RefusalOf(Reading reading, int scenario)
        {
            var refusal = solver.Converged(scenario) ? reading.ToRefusal() : new Refusal(RefusalReason.Unsolved);
            return refusal?.Given(solver.FaultAt(scenario, reading.Guard.Draw.Node));
        }

        return [.. Worst(solver, guards, own, candidates, judged).Select(RefusalOf)];
    }

    /// <summary>Finds, in each scenario just solved, the flowing hydrant that is furthest below its floor.</summary>
    /// <param name="judged">The pressure that counts, from a node and its best estimate.</param>
    private Reading[] Worst(
        IWhatIfs solver,
        Guard[] guards,
        FireDraw[] own,
        FireDraw[] candidates,
        Func<int, double?, double?> judged
    )
    {
        var flowing = Array.ConvertAll(candidates, candidate => _others.Concat(own).Append(candidate));
        Reading Read(Guard guard, int scenario, double? modelM) =>
            new(guard, judged(guard.Draw.Node, guard.Draw.Corrected(modelM, flowing[scenario])));

        var worst = new Reading[candidates.Length];
        foreach (var (scenario, candidate) in candidates.Index())
        {
            worst[scenario] = Read(GuardOfOwn(candidate), scenario, solver.PressureM(scenario, candidate.Node));
        }

        var pressures = new double?[candidates.Length];
        foreach (var guard in guards)
        {
            solver.ReadPressures(guard.Draw.Node, pressures);
            for (var scenario = 0; scenario < candidates.Length; scenario++)
            {
                var reading = Read(guard, scenario, pressures[scenario]);
                if (reading.ShortfallM > worst[scenario].ShortfallM)
                {
                    worst[scenario] = reading;
                }
            }
        }

        return worst;
    }

    /// <summary>A flowing hydrant, and the pressure that it must exceed.</summary>
    private readonly record struct Guard(FireDraw Draw, double FloorM);

    /// <param name="PressureM">Null where it is cut off.</param>
    private readonly record struct Reading(Guard Guard, double? PressureM)
    {
        public double ShortfallM => Guard.FloorM - PressureM ?? double.PositiveInfinity;

        public Refusal? ToRefusal() => ShortfallM >= 0 ? Refusal.ForPressure(Guard.Draw.Id, PressureM) : null;
    }
}
