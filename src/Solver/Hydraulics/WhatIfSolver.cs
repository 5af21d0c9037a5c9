using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Hydraulics.Kernels;
using HydrantDispatch.Solver.Hydraulics.Time;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>
/// Answers "what if these hydrants were opened now?", with tank levels held: <see cref="Begin"/>,
/// <see cref="Add"/>, <see cref="Solve"/>, then read the pressures. Up to eight scenarios are solved at once in
/// vector lanes. Each starts from the given state, as the water does, so none depends on what ran before.
/// After its first use it allocates nothing. One thread uses it at a time.
/// </summary>
public sealed class WhatIfSolver(HydraulicModel model) : IWhatIfs
{
    public const int MostScenarios = EightLanes.Count;

    private readonly Workspace _single = new(model, 1);
    private Workspace? _batch;
    private Simulation? _simulation;
    private int _scenarios;
    private long _solves;

    public HydraulicModel Model => model;

    internal double ToleranceM { get; init; } = GradientMethod.WhatIfToleranceM;

    internal Workspace Work => _scenarios > 1 ? _batch ??= new(model, MostScenarios) : _single;

    /// <summary>The scenarios solved since this was last asked.</summary>
    public long TakeSolveCount() => Interlocked.Exchange(ref _solves, 0);

    public void Begin(HydraulicState from, int scenarios = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(from.Model, model);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(scenarios, MostScenarios);
        _scenarios = scenarios;
        Work.Load(from);
    }

    void IWhatIfs.BeginAgain(HydraulicState from, ReadOnlySpan<double> growths) => Work.Reload(from, growths);

    public void Add(int scenario, Draw draw) => Work.AddDraw(scenario, draw);

    public void Solve()
    {
        _solves += _scenarios;
        GradientMethod.Solve(Work, _scenarios, ToleranceM);
    }

    double IWhatIfs.SlackM(int scenario) => 0;

    public bool Converged(int scenario) => Work.Converged[scenario];

    /// <summary>
    /// Null where the node is cut off, its pressure is too high to be true, or the scenario did not converge.
    /// </summary>
    public double? PressureM(int scenario, int node) => PressureM(scenario, node, Work.HeadsM(node)[scenario]);

    /// <inheritdoc cref="HydraulicState.FaultAt"/>
    public Fault? FaultAt(int scenario, int node)
    {
        var diagnosis = new Diagnosis(model, Work.Operations(scenario), Work.Head.Span[scenario..], Work.Width);
        return Converged(scenario)
            ? diagnosis.At(node, Work.HeadsM(node)[scenario], model.Zones.IsSupplied(Work.ZoneRoots(scenario), node))
            : diagnosis.Unsettled(Work.LastChanged[scenario]);
    }

    /// <summary>One node's pressure in every scenario, for the cost of one.</summary>
    public void ReadPressures(int node, Span<double?> byScenario)
    {
        var heads = Work.HeadsM(node);
        for (var scenario = 0; scenario < _scenarios; scenario++)
        {
            byScenario[scenario] = PressureM(scenario, node, heads[scenario]);
        }
    }

    /// <summary>One what-if, kept whole as a state.</summary>
    public HydraulicState Settle(HydraulicState from, IEnumerable<Draw> draws)
    {
        Begin(from);
        foreach (var draw in draws)
        {
            Add(0, draw);
        }

        _solves++;
        GradientMethod.Solve(_single, 1, GradientMethod.StateToleranceM);
        return new HydraulicState(_single, from.TimeS, from.TankVolumes);
    }

    /// <summary>
    /// A state solved again with each sustaining valve wide open that throttles a zone dry. It shows what the mains
    /// could give. A real valve would go on throttling, so no plan may rest on it.
    /// </summary>
    public HydraulicState WithSustainingValvesGivingWay(HydraulicState state)
    {
        bool ThrottlesZoneDry(int device) =>
            state.Operations[device].Mode == Mode.Active
            && model.Equipment.Links[device] is PressureValve { PinsDownstream: false }
            && new Diagnosis(model, state.Operations, state.Head).Starves(device);

        var valves = Array.FindAll(model.Equipment.PressureValves, ThrottlesZoneDry);
        if (!state.IsBalanced || valves.Length == 0)
        {
            return state;
        }

        Begin(state);
        foreach (var valve in valves)
        {
            _single.Operations(0)[valve] = Operation.Open;
        }

        GradientMethod.Solve(_single, 1, GradientMethod.StateToleranceM);

        // The water may now reach a further valve that does the same.
        return WithSustainingValvesGivingWay(new HydraulicState(_single, state.TimeS, state.TankVolumes));
    }

    /// <summary>
    /// Lets time run with the draws flowing, as tanks drain and demand moves. Yields the seconds that have passed at
    /// each step, the first being 0, while scenario 0 holds the pressures.
    /// </summary>
    public IEnumerable<long> RunOn(HydraulicState from, IReadOnlyList<Draw> draws, long durationS, long longestStepS)
    {
        Begin(from);
        _simulation ??= Simulation.ForLookingAhead(_single);
        foreach (var elapsed in _simulation.RunOn(from, draws, durationS, longestStepS))
        {
            _solves++;
            yield return elapsed;
        }
    }

    /// <summary>Counts scenarios that were solved on a part of the network.</summary>
    internal void CountSolves(int scenarios) => _solves += scenarios;

    /// <summary>The head at a tank or reservoir in scenario 0, whether or not anything flows from it.</summary>
    internal double SourceHeadM(int node) => Work.HeadsM(node)[0];

    /// <summary>The moment that <see cref="RunOn"/> has just yielded, kept as a state.</summary>
    internal HydraulicState Capture() => _simulation!.Capture();

    /// <inheritdoc cref="HydraulicState.ComputedPressureM"/>
    internal double? ComputedPressureM(int scenario, int node) => Computed(scenario, node, Work.HeadsM(node)[scenario]);

    private double? PressureM(int scenario, int node, double headM) =>
        Computed(scenario, node, headM) is { } pressureM ? Plausibility.Believed(pressureM) : null;

    private double? Computed(int scenario, int node, double headM) =>
        Converged(scenario) && model.Zones.IsSupplied(Work.ZoneRoots(scenario), node)
            ? headM - model.Network.Nodes[node].ElevationM
            : null;
}
