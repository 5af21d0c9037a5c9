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
    /// <summary>
    /// Neighbouring tanks can take turns at being full every second, and a fire cannot wait for that.
    /// </summary>
    private const long ShortestTankStepS = 15;

    private readonly Workspace _work;
    private readonly Timing _timing;
    private readonly Boundary _boundary;
    private readonly Storage _storage;
    private readonly SimpleControls _controls;
    private readonly RuleEngine _rules;

    /// <summary>By device, as things stood before the last solve.</summary>
    private readonly Operation[] _ordered;

    private IReadOnlyList<Draw> _draws = [];
    private double _toleranceM = GradientMethod.StateToleranceM;
    private long _timeS;

    /// <summary>
    /// EPANET takes steps of a second, and lets a tank that is all but empty give water for one more step.
    /// Whatever a plan rests on does neither.
    /// </summary>
    private bool _followsEpanet = true;

    private Simulation(Workspace work)
        : this(work, _ => true) { }

    private Simulation(Workspace work, Predicate<Tank> moves)
    {
        _work = work;
        _timing = work.Model.Network.Timing;
        _ordered = new Operation[work.Model.Equipment.All.Length];
        _boundary = new Boundary(work);
        _storage = new Storage(work, moves);
        _controls = new SimpleControls(work, _storage);
        _rules = new RuleEngine(work, _storage, _boundary);
    }

    /// <summary>The time of the last whole step.</summary>
    public long TimeS => _timeS;

    /// <summary>
    /// For <see cref="RunOn"/>. A tank whose volume cannot be right keeps its level there, since it would fail every
    /// hydrant in the first second.
    /// </summary>
    public static Simulation ForLookingAhead(Workspace work) => new(work, tank => tank.HasCredibleVolume);

    /// <summary>
    /// Solves time zero. Pumps given by power can allow several steady states. Where the first has one of them pushing
    /// against a dead end, a second start may find a likelier.
    /// </summary>
    public static Simulation Start(HydraulicModel model)
    {
        var first = Start(model, Opening.FromGivenLosses);
        if (first.HighestLiftM() <= Plausibility.HighestPressureM)
        {
            return first;
        }

        var second = Start(model, Opening.Primed);
        return second.HighestLiftM() < first.HighestLiftM() - 1 ? second : first;
    }

    /// <summary>
    /// Takes over a moment of a network that differs from this one only in which links are shut, with other tank
    /// volumes, operations and draws, and solves it.
    /// </summary>
    public static HydraulicState Adopt(
        HydraulicModel model,
        HydraulicState other,
        double[] tankVolumes,
        Func<int, Operation> operationOf,
        IReadOnlyList<Draw> draws
    )
    {
        double FlowOf(int link)
        {
            var starts = other.OperationOf(link).IsShut && !operationOf(link).IsShut;
            return starts ? ColdFlow(model, link, operationOf(link)) : other.LinkFlow(link);
        }

        var simulation = new Simulation(new Workspace(model, 1)) { _timeS = other.TimeS, _draws = draws };
        foreach (var (row, node) in model.Skeleton.NodeOf.Index().Where(row => row.Item != Skeleton.None))
        {
            simulation._work.Head[row] = other.NodeHeads[node];
        }

        simulation._storage.Fill(tankVolumes);
        simulation.Guess(operationOf, FlowOf);
        simulation.Operate();
        simulation.Solve();
        return simulation.Capture();
    }

    /// <summary>Goes on from a state in which these draws are already flowing.</summary>
    public static Simulation From(HydraulicState state, IReadOnlyList<Draw> draws)
    {
        var simulation = new Simulation(new Workspace(state.Model, 1)) { _draws = draws, _followsEpanet = false };
        simulation.Resume(state);
        return simulation;
    }

    /// <summary>
    /// Runs on to a time. One that falls within a step is reached by a detour, so that asking for it changes nothing
    /// later.
    /// </summary>
    public HydraulicState StateAt(long timeS, CancellationToken cancellation)
    {
        HydraulicState? detourFrom = null;
        while (_timeS < timeS)
        {
            cancellation.ThrowIfCancellationRequested();
            var stepS = NextStep();
            if (detourFrom is null && _timeS + stepS > timeS)
            {
                detourFrom = Capture();
            }

            Step(Math.Min(stepS, timeS - _timeS));
        }

        var state = Capture();
        if (detourFrom is not null)
        {
            Resume(detourFrom);
        }

        return state;
    }

    /// <summary>Takes one whole step.</summary>
    public HydraulicState NextState()
    {
        Step(NextStep());
        return Capture();
    }

    /// <inheritdoc cref="WhatIfSolver.RunOn"/>
    public IEnumerable<long> RunOn(HydraulicState from, IReadOnlyList<Draw> draws, long durationS, long longestStepS)
    {
        _draws = draws;
        _toleranceM = GradientMethod.WhatIfToleranceM;
        _followsEpanet = false;
        Resume(from);
        _storage.DrainDregs();
        Solve();
        yield return 0;

        var endS = from.TimeS + durationS;
        while (_timeS < endS)
        {
            var longestS = Math.Min(endS - _timeS, longestStepS);
            Step(Math.Min(NextStep(), longestS));
            yield return _timeS - from.TimeS;
        }
    }

    public HydraulicState Capture() => new(_work, _timeS, _storage.Volumes);

    private static Simulation Start(HydraulicModel model, Opening opening)
    {
        var links = model.Network.Links;
        var simulation = new Simulation(new Workspace(model, 1));
        simulation._storage.FillToInitialLevels();
        simulation.Guess(link => links[link].Initial, link => ColdStart.FlowIn(links[link]));
        simulation.Operate();
        ColdStart.Linearise(simulation._work);
        simulation.Solve(opening);
        return simulation;
    }

    private static double ColdFlow(HydraulicModel model, int link, Operation operation) =>
        ColdStart.FlowIn(model.Network.Links[link] with { Initial = operation });

    /// <summary>The most that a running pump given by power lifts; endless where the solve gave up.</summary>
    private double HighestLiftM()
    {
        var equipment = _work.Model.Equipment;
        var running = equipment.PowerPumps.Where(number => !_work.Operations(0)[number].IsShut);
        var liftsM = running.Select(number => -_work.Read(equipment.All[number].Edge, 0).DropM);
        return _work.Converged[0] ? liftsM.DefaultIfEmpty().Max() : double.PositiveInfinity;
    }

    private void Resume(HydraulicState state)
    {
        _timeS = state.TimeS;
        _work.Load(state);
        _work.Converged[0] = state.IsBalanced;
        _work.Model.Zones.Trace(_work.Operations(0), _work.ZoneRoots(0));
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

    private long NextStep()
    {
        var toPattern = ((_timing.PeriodAt(_timeS) + 1) * _timing.PatternStepS) - _timeS;
        var toReport = _timing.ReportStepS - (_timeS % _timing.ReportStepS);
        var toTankLimit = Math.Max(_storage.SecondsToNextLimit(), _followsEpanet ? 1 : ShortestTankStepS);
        var toEvent = Math.Min(toTankLimit, _controls.SecondsToNext(_timeS));
        return Math.Min(Math.Min(_timing.HydraulicStepS, toEvent), Math.Min(toPattern, toReport));
    }

    private void Step(long stepS)
    {
        Advance(stepS);
        if (!_followsEpanet)
        {
            _storage.DrainDregs();
        }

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
        _work.Operations(0).CopyTo(_ordered);
        GradientMethod.Solve(_work, 1, _toleranceM, opening);
        if (!_work.Converged[0] && opening == Opening.FromFlows)
        {
            SolveFromCold();
        }

        _storage.Measure();
    }

    /// <summary>
    /// Still water offers no resistance, so a pump that starts in it can overshoot, stall and start for ever.
    /// </summary>
    private void SolveFromCold()
    {
        var model = _work.Model;
        Operation Ordered(int link) =>
            model.Equipment.Find(link) is { } device ? _ordered[device] : model.Network.Links[link].Initial;

        _work.Head.Span[..model.Skeleton.Datum].Clear();
        Guess(Ordered, link => ColdFlow(model, link, Ordered(link)));
        GradientMethod.Solve(_work, 1, _toleranceM);
    }
}
