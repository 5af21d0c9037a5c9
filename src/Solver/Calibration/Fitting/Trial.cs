using HydrantDispatch.Solver.Calibration.Algebra;
using HydrantDispatch.Solver.Calibration.Unknowns;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Sensitivity;
using HydrantDispatch.Solver.Hydraulics.Time;

namespace HydrantDispatch.Solver.Calibration.Fitting;

/// <summary>A gauge at one moment, with a hydrant open or none.</summary>
/// <param name="ThroughBarrel">Whether the gauge is on the open hydrant itself.</param>
internal readonly record struct Gauging(int Node, long TimeS, Draw? Draw = null, bool ThroughBarrel = false)
{
    /// <summary>The loss in branch and barrel that the gauge feels, as a multiple of that at 1,000 L/min.</summary>
    public double BarrelLoad => ThroughBarrel ? Math.Pow(Draw!.Value.FlowLpm / 1000, 2) : 0;
}

/// <summary>What a gauge should read, and how that would change.</summary>
/// <param name="Gradient">Metres for a unit of each cause.</param>
/// <param name="Exposures">The links in which a valve would matter to it.</param>
internal sealed record Prediction(double PressureM, SparseVector Gradient, Exposure[] Exposures)
{
    /// <summary>For a gauge that is cut off, or whose solve gave up.</summary>
    public static Prediction Dry { get; } = new(0, SparseVector.Empty, []);
}

/// <summary>The town as one estimate has it, ready to be measured. One thread uses it at a time.</summary>
internal sealed class Trial
{
    /// <summary>Smaller effects of a cause are left out of a gradient, which keeps it short.</summary>
    private const double NegligibleM = 0.002;

    /// <summary>A valve that could move a gauge by no more than this is left out of its exposures.</summary>
    private const double UnfeltM = 0.05;

    private readonly Town _town;
    private readonly double[] _gradient;
    private readonly double[] _demands;
    private long _demandPeriod = -1;

    public Trial(Town town, Estimate estimate)
    {
        (_town, Estimate) = (town, estimate);
        Model = new HydraulicModel(town.Adjuster.Tapped(estimate));
        _gradient = new double[town.Causes.Count];
        _demands = new double[Model.Network.Nodes.Length];
    }

    public Estimate Estimate { get; }

    public HydraulicModel Model { get; }

    /// <summary>Null for a gauge that is cut off, or whose solve gave up.</summary>
    public double?[] Pressures(IReadOnlyList<Gauging> gaugings)
    {
        var pressures = new double?[gaugings.Count];
        foreach (var (state, numbers) in States(gaugings))
        {
            foreach (var number in numbers)
            {
                pressures[number] = Read(state, gaugings[number]);
            }
        }

        return pressures;
    }

    public Prediction[] Predict(IReadOnlyList<Gauging> gaugings, Linearisation linear)
    {
        var predictions = new Prediction[gaugings.Count];
        foreach (var (state, numbers) in States(gaugings))
        {
            linear.About(state);
            foreach (var number in numbers)
            {
                predictions[number] = Predict(state, gaugings[number], linear);
            }
        }

        return predictions;
    }

    /// <param name="linear">Already about <paramref name="state"/>.</param>
    public Prediction Predict(HydraulicState state, Gauging gauging, Linearisation linear)
    {
        if (Read(state, gauging) is not { } pressureM)
        {
            return Prediction.Dry;
        }

        linear.Watch(gauging.Node);
        var period = Model.Network.Timing.PeriodAt(state.TimeS);
        var exposures = DifferentiateLinks(linear);
        DifferentiateDemands(linear, period);
        DifferentiateHeads(linear, state, period);
        _gradient[_town.Causes.Barrel] = -gauging.BarrelLoad;
        return new Prediction(pressureM, SparseVector.Drain(_gradient, NegligibleM), exposures);
    }

    private double? Read(HydraulicState state, Gauging gauging) =>
        state.Converged ? state.PressureM(gauging.Node) - (Estimate.BarrelLossM * gauging.BarrelLoad) : null;

    /// <summary>Solves each moment and each draw once, for all the gauges that saw it.</summary>
    private IEnumerable<(HydraulicState State, IEnumerable<int> Numbers)> States(IReadOnlyList<Gauging> gaugings)
    {
        var simulation = Simulation.Start(Model);
        var solver = new WhatIfSolver(Model);
        var moments = Enumerable.Range(0, gaugings.Count).GroupBy(number => gaugings[number].TimeS);
        foreach (var moment in moments.OrderBy(moment => moment.Key))
        {
            var still = simulation.StateAt(moment.Key, _town.Cancellation);
            foreach (var sameDraw in moment.GroupBy(number => gaugings[number].Draw))
            {
                _town.Cancellation.ThrowIfCancellationRequested();
                yield return (sameDraw.Key is { } draw ? solver.Settle(still, [draw]) : still, sameDraw);
            }
        }
    }

    private Exposure[] DifferentiateLinks(Linearisation linear)
    {
        var (causes, origins) = (_town.Causes, _town.Adjuster.Origins);
        var exposures = new List<Exposure>();
        for (var link = 0; link < origins.Length; link++)
        {
            var share = linear.Share(link);
            if (Math.Abs(share) < 1e-4)
            {
                continue;
            }

            causes.Friction[origins[link]].AddTo(_gradient, -share * linear.FrictionM(link));
            var exposure = _town.Detours.Of(link, linear.FlowM3s(link), share);
            if (Estimate.Restrictions.ContainsKey(origins[link]))
            {
                _gradient[causes.Throttling(origins[link])] -= exposure.PerResistanceM * ThrottleResistance(link);
            }
            else if (Math.Abs(_town.Valves.WorstLossM(exposure)) > UnfeltM)
            {
                exposures.Add(exposure);
            }
        }

        return [.. exposures];
    }

    private double ThrottleResistance(int link)
    {
        var piece = Model.Network.Links[link];
        var ofOrigin = Estimate.LossCoefficient(_town.Adjuster.Origins[link]);
        return piece.StartsShut
            ? 0
            : _town.Valves.Resistance(link, ofOrigin * _town.Adjuster.ShareOfOrigin(piece, link));
    }

    private void DifferentiateDemands(Linearisation linear, long period)
    {
        if (period != _demandPeriod)
        {
            Model.Demands.Fill(period, _demands);
            _demandPeriod = period;
        }

        for (var node = 0; node < _town.Causes.Demand.Length; node++)
        {
            if (_demands[node] > 0)
            {
                _town.Causes.Demand[node].AddTo(_gradient, -linear.FallPerDraw(node) * _demands[node]);
            }
        }
    }

    private void DifferentiateHeads(Linearisation linear, HydraulicState state, long period)
    {
        var network = Model.Network;
        foreach (var (node, cause) in _town.Causes.SourceHeads)
        {
            _gradient[cause] = linear.RisePerHead(node) * Adjuster.RiseFactor(network.Nodes[node], period);
        }

        foreach (var (link, cause) in _town.Causes.ValveHeads)
        {
            // A control may have given the valve another setting since.
            var holdsItsSetting = state.OperationOf(link) == network.Links[link].Initial;
            _gradient[cause] = holdsItsSetting ? linear.RisePerHead(network.Links[link].To) : 0;
        }
    }
}
