using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Selection;

/// <summary>A junction below zero pressure.</summary>
public readonly record struct NegativeJunction(int Node, string Id, double PressureM);

/// <summary>
/// What one network does with a set of hydrants open. It is the finest solve, and the one that plans quote.
/// </summary>
public sealed class PressureForecast
{
    private (int HoldMinutes, IReadOnlyDictionary<string, int> Minutes)? _failures;

    public PressureForecast(Mains mains, FireDraw[] draws)
    {
        Mains = mains;
        Draws = draws;
        After = draws.Length == 0 ? mains.State : mains.Solver.Settle(mains.State, draws.Select(draw => draw.Draw));
    }

    public Mains Mains { get; }

    public FireDraw[] Draws { get; }

    public HydraulicState After { get; }

    /// <summary>What is known of further draws beside these.</summary>
    internal TrialMemory Trials => field ??= new TrialMemory(this);

    public bool AllHold => Array.TrueForAll(Draws, Holds);

    /// <summary>Null where the hydrant is cut off, or the solve did not converge.</summary>
    public double? PressureM(FireDraw draw) =>
        After.Converged ? draw.Corrected(After.PressureM(draw.Node), Draws) : null;

    public bool IsDry(FireDraw draw) => After.Converged && After.PressureM(draw.Node) is null;

    /// <summary>Whether it stays above its threshold. An assumed draw only has to be connected.</summary>
    public bool Holds(FireDraw draw) => draw.IsAssumed ? !IsDry(draw) : PressureM(draw) > draw.ThresholdM;

    /// <summary>Of the draws that do not hold, the one that is furthest from it; null where all do.</summary>
    public FireDraw? WorstFailing() =>
        Draws.Where(draw => !Holds(draw)).MinBy(draw => PressureM(draw) - draw.ThresholdM ?? double.NegativeInfinity);

    /// <summary>The reason against a draw that does not hold.</summary>
    public Refusal RefusalFor(FireDraw draw)
    {
        var refusal = After.Converged ? Refusal.ForPressure(draw.Id, PressureM(draw)) : new(RefusalReason.Unsolved);
        return refusal.Given(After.FaultAt(draw.Node));
    }

    /// <summary>The junctions that are below zero, and were not in an earlier state; lowest first.</summary>
    public IReadOnlyList<NegativeJunction> NewlyNegativeSince(HydraulicState before)
    {
        var nodes = After.Model.Network.Nodes;
        var found = new List<NegativeJunction>();
        for (var node = 0; After.Converged && node < nodes.Length; node++)
        {
            // A zone that a sustaining valve has shut off is drained by its own customers.
            var pressureM = After.PressureM(node)
                ?? (After.FaultAt(node)?.Kind == FaultKind.Starved ? Plausibility.VacuumM : null);
            if (pressureM < 0 && before.PressureM(node) >= 0 && nodes[node] is Junction { IsTap: false })
            {
                found.Add(new NegativeJunction(node, nodes[node].Id, pressureM.Value));
            }
        }

        return [.. found.OrderBy(junction => junction.PressureM)];
    }

    /// <summary>
    /// Each checked hydrant that loses its pressure within the hold time, with the minute in which it does.
    /// </summary>
    public IReadOnlyDictionary<string, int> FailureMinutes(int holdMinutes)
    {
        if (_failures?.HoldMinutes != holdMinutes)
        {
            FireDraw[] watched = [.. Draws.Where(draw => draw.IsCheckable)];
            var endurance = new Endurance(Mains, Draws, watched, TimeSpan.FromMinutes(holdMinutes));
            _failures = (holdMinutes, endurance.FailureMinutes());
        }

        return _failures.Value.Minutes;
    }
}
