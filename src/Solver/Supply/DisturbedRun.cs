using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Time;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Supply;

/// <summary>A disturbed network at one moment, with the draws of that moment flowing.</summary>
internal sealed record DisturbedMoment(long Tick, Conditions Conditions, HydraulicState State, TankShares Shares);

/// <summary>
/// Runs a model from its first disturbance to the present. It goes in legs, which end on the hour and wherever
/// something begins or ends, and keeps the last few so that the next question costs about one solve.
/// One thread uses it at a time.
/// </summary>
internal sealed class DisturbedRun(UsualSupply usual, OperatedModels models)
{
    /// <summary>Word of a change comes a little late, and the run is then taken up again from before it.</summary>
    private const int MostLegsKept = 4;

    private readonly List<Leg> _legs = [];

    public DisturbedMoment At(long tick, Disturbances disturbances, CancellationToken cancellation)
    {
        var start = disturbances.Start ?? tick;
        _legs.RemoveAll(leg => leg.Start.Tick < start || leg.Start.Tick > tick);
        _legs.RemoveAll(leg => !disturbances.AgreesWith(leg.History, leg.Start.Tick));
        if (_legs.Count == 0)
        {
            _legs.Add(new Leg(Restart(start, disturbances.At(start), TankShares.Full(usual.Model)), disturbances));
        }

        while (true)
        {
            var leg = _legs[^1];
            var nextHour = ((leg.Start.Tick / Timing.HourS) + 1) * Timing.HourS;
            var end = Math.Min(nextHour, disturbances.NextChangeAfter(leg.Start.Tick));
            if (end > tick)
            {
                return Follow(leg, tick, cancellation);
            }

            var next = Turn(Follow(leg, end, cancellation), disturbances.At(end));
            _legs.Add(new Leg(next, disturbances));
            _legs.RemoveRange(0, Math.Max(_legs.Count - MostLegsKept, 0));
        }
    }

    private DisturbedMoment Follow(Leg leg, long tick, CancellationToken cancellation)
    {
        var state = leg.After(tick - leg.Start.Tick, cancellation);
        var hourNumber = leg.Start.Tick / Timing.HourS;
        var usualState = usual.Within(hourNumber, tick - (hourNumber * Timing.HourS));
        return leg.Start with { Tick = tick, State = state, Shares = leg.Start.Shares.Updated(state, usualState) };
    }

    /// <summary>The start of the leg that follows a moment.</summary>
    private DisturbedMoment Turn(DisturbedMoment moment, Conditions next)
    {
        if (moment.Tick % Timing.DayS == 0 || !moment.State.Converged)
        {
            return Restart(moment.Tick, next, moment.Shares);
        }

        if (next.SameAs(moment.Conditions))
        {
            return moment;
        }

        var usualState = usual.At(moment.Tick);
        Operation? HandedBack(int link)
        {
            var id = usual.Model.Network.Links[link].Id;
            return moment.Conditions.Overrides(id) && !next.Overrides(id) ? usualState.OperationOf(link) : null;
        }

        var state = models.Impose(next, moment.State, moment.State.TankVolumes, HandedBack);
        return moment with { Conditions = next, State = state };
    }

    private DisturbedMoment Restart(long tick, Conditions conditions, TankShares shares)
    {
        var usualState = usual.At(tick);
        var state = models.Impose(conditions, usualState, shares.Of(usualState));
        return new DisturbedMoment(tick, conditions, state, shares);
    }

    /// <param name="history">As it was known when this leg was reached.</param>
    private sealed class Leg(DisturbedMoment start, Disturbances history)
    {
        private Simulation? _run;

        public DisturbedMoment Start => start;

        public Disturbances History => history;

        public HydraulicState After(long seconds, CancellationToken cancellation)
        {
            var timeS = start.State.TimeS + seconds;
            if (_run is null || _run.TimeS > timeS)
            {
                _run = Simulation.From(start.State, start.Conditions.Draws);
            }

            return _run.StateAt(timeS, cancellation);
        }
    }
}
