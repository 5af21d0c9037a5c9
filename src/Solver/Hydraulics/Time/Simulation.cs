using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Time;

/// <summary>
/// The run through time: solve, let the tanks fill and drain at those flows until something changes, and solve
/// again. Steps end where EPANET's do, because tank levels depend on it.
/// </summary>
internal sealed class Simulation
{
    /// <summary>Neighbouring tanks can take turns at being full every second, and a fire cannot wait for that.</summary>
    private const long ShortestTankStepS = 15;

    private readonly Workspace _work;
    private readonly Timing _timing;
    private readonly Boundary _boundary;
    private readonly Storage _storage;
    private readonly SimpleControls _controls;
    private readonly RuleEngine _rules;
    private IReadOnlyList<Draw> _draws = [];
    private double _toleranceM = GradientMethod.StateToleranceM;
    private long _timeS;

    public Simulation(Workspace work)
    {
        (_work, _timing) = (work, work.Model.Network.Timing);
        _boundary = new Boundary(work);
        _storage = new Storage(work);
        _controls = new SimpleControls(work, _storage);
        _rules = new RuleEngine(work, _storage, _boundary);
    }

    /// <summary>Solves time zero.</summary>
    public static Simulation Start(HydraulicModel model)
    {
        var links = model.Network.Links;
        var simulation = new Simulation(new Workspace(model, 1));
        simulation._storage.FillToInitialLevels();
        simulation.Guess(link => links[link].Initial, link => ColdStart.FlowIn(links[link]));
        simulation.Operate();
        ColdStart.Linearise(simulation._work);
        simulation.Solve(Opening.FromGivenLosses);
        return simulation;
    }

    /// <inheritdoc cref="HydraulicModel.Adopt"/>
    public static HydraulicState Adopt(HydraulicModel model, HydraulicState other)
    {
        var (links, before) = (model.Network.Links, other.Model.Network.Links);
        var simulation = new Simulation(new Workspace(model, 1)) { _timeS = other.TimeS };
        other.TankVolumes.CopyTo(simulation._storage.Volumes);
        foreach (var (row, node) in model.Skeleton.NodeOf.Index().Where(row => row.Item != Skeleton.None))
        {
            simulation._work.Head[row] = other.NodeHeads[node];
        }

        simulation.Guess(
            link => ReferenceEquals(links[link], before[link]) ? other.OperationOf(link) : links[link].Initial,
            other.LinkFlow
        );
        simulation.Solve();
        return simulation.Capture();
    }

    /// <summary>Runs on to a time. One that falls within a step is reached by a detour, so that asking for it changes nothing later.</summary>
    public HydraulicState StateAt(long timeS, CancellationToken cancellation)
    {
        HydraulicState? detourFrom = null;
        while (_timeS < timeS)
        {
            cancellation.ThrowIfCancellationRequested();
            var step = NextStep();
            detourFrom ??= _timeS + step > timeS ? Capture() : null;
            Step(Math.Min(step, timeS - _timeS));
        }

        var state = Capture();
        if (detourFrom is not null)
        {
            Resume(detourFrom);
        }

        return state;
    }

    /// <inheritdoc cref="WhatIfSolver.RunOn"/>
    public IEnumerable<long> RunOn(
        HydraulicState from,
        long waitS,
        IReadOnlyList<Draw> draws,
        long durationS,
        long longestStepS
    )
    {
        var startS = from.TimeS + waitS;
        (_draws, _toleranceM) = ([], GradientMethod.WhatIfToleranceM);
        Resume(from);
        while (_timeS < startS)
        {
            Step(Math.Min(NextStep(), startS - _timeS));
        }

        _draws = draws;
        _boundary.LoadPeriod(_timing.PeriodAt(_timeS), _draws);
        _storage.DrainDregs();
        Solve();
        yield return 0;
        while (startS + durationS - _timeS is > 0 and var left)
        {
            Advance(Math.Min(NextStep(ShortestTankStepS), Math.Min(left, longestStepS)));
            _storage.DrainDregs();
            Operate();
            Solve();
            yield return _timeS - startS;
        }
    }

    public HydraulicState Capture() => new(_work, _timeS, _storage.Volumes);

    private void Resume(HydraulicState state)
    {
        _timeS = state.TimeS;
        _work.Load(state);
        _work.Converged[0] = state.Converged;
        state.TankVolumes.CopyTo(_storage.Volumes);
        _boundary.LoadPeriod(_timing.PeriodAt(_timeS), _draws);
        _storage.Measure();
    }

    private void Guess(Func<int, Operation> operationOf, Func<int, double> flowOf)
    {
        var skeleton = _work.Model.Skeleton;
        for (var edge = 0; edge < skeleton.FirstOutlet; edge++)
        {
            var last = skeleton.LastLinkOf(edge);
            _work.Flow[edge] = skeleton.IsReversed[last] ? -flowOf(last) : flowOf(last);
        }

        foreach (var (number, device) in _work.Model.Equipment.All.Index())
        {
            if (device is LinkDevice { Link: var link })
            {
                _work.Operations(0)[number] = operationOf(link);
            }
            else if (device is Orifice { Initial: var initial })
            {
                (_work.Operations(0)[number], _work.Flow[device.Edge]) = (initial, 5 * initial.Setting);
            }
        }

        _boundary.LoadPeriod(_timing.PeriodAt(_timeS), _draws);
    }

    private long NextStep(long shortestTankStepS = 1)
    {
        var toPattern = ((_timing.PeriodAt(_timeS) + 1) * _timing.PatternStepS) - _timeS;
        var toReport = _timing.ReportStepS - (_timeS % _timing.ReportStepS);
        var toEvent = Math.Min(
            Math.Max(_storage.SecondsToNextLimit(), shortestTankStepS),
            _controls.SecondsToNext(_timeS)
        );
        return Math.Min(Math.Min(_timing.HydraulicStepS, toEvent), Math.Min(toPattern, toReport));
    }

    private void Step(long stepS)
    {
        Advance(stepS);
        Operate();
        Solve();
    }

    /// <summary>Moves on by up to <paramref name="stepS"/>: less, if a rule acts on the way.</summary>
    private void Advance(long stepS)
    {
        var end = _timeS + stepS;
        while (_timeS < end)
        {
            var interval = _work.Model.Network.Rules.IsEmpty
                ? stepS
                : Math.Min(_timing.RuleStepS - (_timeS % _timing.RuleStepS), end - _timeS);
            _timeS += interval;
            _storage.Advance(interval);
            if (_rules.Apply(_timeS, interval))
            {
                break;
            }
        }
    }

    private void Operate()
    {
        var period = _timing.PeriodAt(_timeS);
        if (period != _boundary.Period)
        {
            _boundary.LoadPeriod(period, _draws);
        }

        _boundary.SetPumpSpeeds(period);
        _controls.Apply(_timeS);
    }

    private void Solve(Opening opening = Opening.FromFlows)
    {
        GradientMethod.Solve(_work, 1, _toleranceM, opening);
        _storage.Measure();
    }
}
