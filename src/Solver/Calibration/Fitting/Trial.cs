using HydrantDispatch.Solver.Calibration.Algebra;
using HydrantDispatch.Solver.Calibration.Unknowns;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Sensitivity;
using HydrantDispatch.Solver.Hydraulics.Time;

namespace HydrantDispatch.Solver.Calibration.Fitting;

/// <summary>The town as one estimate has it, ready to be measured. One thread uses it at a time.</summary>
internal sealed class Trial
{
    /// <summary>Smaller effects of a cause are left out of a gradient, which keeps it short.</summary>
    private const double NegligibleM = 0.002;

    /// <summary>A link that carries less of a gauge's water than this is passed over.</summary>
    private const double LeastShare = 0.002;

    /// <summary>A valve that could move a gauge by no more than this is left out of its exposures.</summary>
    private const double UnfeltM = 0.05;

    private readonly Town _town;
    private readonly WhatIfSolver _solver;
    private readonly double[] _gradient;
    private readonly double[] _demands;

    /// <summary>By tapped link: the metres that a fitted valve loses for each (m³/s)², if it has one.</summary>
    private readonly double?[] _restrictions;
    private HydraulicState? _opened;
    private long _demandPeriod = -1;

    public Trial(Town town, Estimate estimate)
    {
        (_town, Estimate) = (town, estimate);
        Model = new HydraulicModel(town.Adjuster.Tapped(estimate));
        _solver = new WhatIfSolver(Model);
        _gradient = new double[town.Causes.Count];
        _demands = new double[Model.Network.Nodes.Length];
        _restrictions = [.. Enumerable.Range(0, Model.Network.Links.Length).Select(RestrictionIn)];
    }

    public Estimate Estimate { get; }

    public HydraulicModel Model { get; }

    public DayRun Day() => DayRun.Simulate(Model, _town.Cancellation);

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
            return new Prediction(Estimate, null, SparseVector.Empty, []);
        }

        linear.Watch(gauging.Node);
        var period = Model.Network.Timing.PeriodAt(state.TimeS);
        var exposures = DifferentiateLinks(linear);
        DifferentiateDemands(linear, gauging, period);
        DifferentiateHeads(linear, state, period);
        _gradient[_town.Causes.Barrel] = -gauging.BarrelLoad;
        return new Prediction(Estimate, pressureM, SparseVector.Drain(_gradient, NegligibleM), exposures);
    }

    public HydraulicState Open(HydraulicState still, IEnumerable<Draw> draws) => _opened = _solver.Settle(still, draws);

    public double? Read(HydraulicState state, Gauging gauging)
    {
        // A blunder shows by how far off it is, so not even an absurd prediction is cut down to size.
        // The solver gives one node's head for far less than a state, which works them all out.
        var node = gauging.Node;
        var atMainM = state == _opened ? _solver.ComputedPressureM(0, node) : state.ComputedPressureM(node);
        return state.Converged ? atMainM - (Estimate.BarrelLossM * gauging.BarrelLoad) : null;
    }

    /// <summary>Solves each moment and each draw once, for all the gauges that saw it.</summary>
    private IEnumerable<(HydraulicState State, IEnumerable<int> Numbers)> States(IReadOnlyList<Gauging> gaugings)
    {
        var simulation = Simulation.Start(Model);
        var moments = Enumerable.Range(0, gaugings.Count).GroupBy(number => gaugings[number].TimeS);
        foreach (var moment in moments.OrderBy(moment => moment.Key))
        {
            var still = simulation.StateAt(moment.Key, _town.Cancellation);
            foreach (var sameDraw in moment.GroupBy(number => gaugings[number].Draw))
            {
                _town.Cancellation.ThrowIfCancellationRequested();
                yield return (sameDraw.Key is { } draw ? Open(still, [draw]) : still, sameDraw);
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
            if (Math.Abs(share) < LeastShare)
            {
                continue;
            }

            causes.Friction[origins[link]].AddTo(_gradient, -share * linear.FrictionM(link));
            var exposure = _town.Detours.Of(link, linear.FlowM3s(link), share);
            if (_restrictions[link] is { } resistance)
            {
                _gradient[causes.Throttling(origins[link])] -= exposure.PerResistanceM * resistance;
            }
            else if (Math.Abs(_town.Valves.WorstLossM(exposure)) > UnfeltM)
            {
                exposures.Add(exposure);
            }
        }

        return [.. exposures];
    }

    private double? RestrictionIn(int link)
    {
        var piece = Model.Network.Links[link];
        var velocityHeads = Estimate.LossCoefficient(_town.Adjuster.Origins[link]);
        if (velocityHeads == 0)
        {
            return null;
        }

        return piece.StartsShut
            ? 0
            : _town.Valves.Resistance(link, velocityHeads * _town.Adjuster.ShareOfOrigin(piece, link));
    }

    private void DifferentiateDemands(Linearisation linear, Gauging gauging, long period)
    {
        if (period != _demandPeriod)
        {
            Model.Demands.Fill(period, _demands);
            _demandPeriod = period;
        }

        var causes = _town.Causes;
        var fluctuations = gauging.IsLogged ? _gradient.AsSpan(causes.FirstFluctuation(gauging.TimeS)) : [];
        for (var node = 0; node < causes.Demand.Length; node++)
        {
            var slopeM = -linear.FallPerDraw(node) * Math.Max(_demands[node], 0);
            if (slopeM == 0)
            {
                continue;
            }

            causes.Demand[node].AddTo(_gradient, slopeM);
            if (gauging.IsLogged)
            {
                causes.Fluctuation[node].AddTo(fluctuations, slopeM);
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
