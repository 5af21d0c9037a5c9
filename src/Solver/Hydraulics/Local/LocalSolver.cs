using System.Runtime.Intrinsics;

namespace HydrantDispatch.Solver.Hydraulics.Local;

/// <summary>
/// What-ifs in one neighbourhood of one state, at a cost that follows the neighbourhood and not the network.
/// <para>
/// Only an <see cref="Excerpt"/> is solved, and each answer is then checked by a <see cref="Thaw"/>. By Tellegen's
/// theorem, and to first order, the frozen links would move a lone draw's pressure by the power that they save, divided
/// by its flow. Among several draws, the Cauchy-Schwarz inequality bounds each one's part by the power of the set and
/// that of the draw alone. A multiple of this error is taken off the pressure, and reported as slack. A scenario in
/// which any device changes, or could, gets no answer.
/// </para>
/// One thread uses it at a time.
/// </summary>
internal sealed class LocalSolver : IWhatIfs
{
    private const int Lanes = WhatIfSolver.MostScenarios;

    /// <summary>The excerpt's part of a what-if's tolerance. The rest is for the frozen links.</summary>
    private const double OwnToleranceM = 0.001;

    private const double FrozenToleranceM = GradientMethod.WhatIfToleranceM - OwnToleranceM;

    /// <summary>
    /// A further litre costs about twice what the average one did, and a flow that is turned round meets up to two and
    /// a half times less resistance than its gradient says.
    /// </summary>
    private const double SafetyFactor = 6;

    private readonly WhatIfSolver _whole;
    private readonly HydraulicState _state;
    private readonly Neighbourhood _neighbourhood;
    private readonly Excerpt _excerpt;
    private readonly DeviceWatch _watch;
    private readonly Thaw _thaw;
    private readonly WhatIfSolver _solver;

    /// <summary>By site: the power that the frozen links save it alone, over the square of its flow.</summary>
    private readonly Dictionary<int, double> _exposures = [];

    // By scenario.
    private readonly List<Draw>[] _draws = [.. Enumerable.Range(0, Lanes).Select(_ => new List<Draw>())];
    private readonly double[] _errorsM = new double[Lanes];

    private int _scenarios;

    /// <param name="whole">Counts the solves.</param>
    public LocalSolver(WhatIfSolver whole, HydraulicState state, Neighbourhood neighbourhood, double leastShare)
    {
        _whole = whole;
        _state = state;
        _neighbourhood = neighbourhood;
        _excerpt = new Excerpt(state, neighbourhood.Links(leastShare));
        _watch = new DeviceWatch(state);
        _thaw = new Thaw(state, _excerpt, _watch.Rows);
        _solver = new WhatIfSolver(_excerpt.State.Model) { ToleranceM = OwnToleranceM };
    }

    /// <summary>Finds exposures while the other solver holds its answers.</summary>
    private WhatIfSolver Spare => field ??= new WhatIfSolver(_excerpt.State.Model) { ToleranceM = OwnToleranceM };

    /// <summary>
    /// Emitters, leaks and pressure-driven demands answer a fall in pressure wherever it is felt, and cannot be frozen.
    /// </summary>
    public static bool Suits(HydraulicState state) =>
        state.Converged && state.Model.Equipment.All.Length == state.Model.Equipment.Links.Length;

    public void Begin(HydraulicState from, int scenarios)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(from, _state);
        _scenarios = scenarios;
        _solver.Begin(_excerpt.State, scenarios);
        Array.ForEach(_draws, draws => draws.Clear());
    }

    public void BeginAgain(HydraulicState from, ReadOnlySpan<double> growths)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(from, _state);
        _solver.Work.Reload(_excerpt.State, growths);
        Array.ForEach(_draws, draws => draws.Clear());
    }

    public void Add(int scenario, Draw draw)
    {
        _draws[scenario].Add(draw);
        AddTo(_solver, scenario, draw);
    }

    public void Solve()
    {
        _solver.Solve();
        _whole.CountSolves(_scenarios);
        var powersM4s = _thaw.PowerM4s(_solver.Work);

        // The devices come first, since finding an exposure takes a thaw of its own.
        for (var scenario = 0; scenario < _scenarios; scenario++)
        {
            _errorsM[scenario] = IsAnswered(scenario) ? 0 : double.PositiveInfinity;
        }

        for (var scenario = 0; scenario < _scenarios; scenario++)
        {
            if (_errorsM[scenario] == 0)
            {
                _errorsM[scenario] = ErrorM(_draws[scenario], powersM4s.GetElement(scenario));
            }
        }
    }

    public double? PressureM(int scenario, int node) =>
        double.IsFinite(_errorsM[scenario]) ? ExcerptPressureM(scenario, node) - ExcessM(scenario) : null;

    public void ReadPressures(int node, Span<double?> byScenario)
    {
        for (var scenario = 0; scenario < _scenarios; scenario++)
        {
            byScenario[scenario] = PressureM(scenario, node);
        }
    }

    /// <summary>
    /// What was taken off, and twice that again: a pump that runs faster in the fire can give way more easily than it
    /// did before, which makes the excerpt's pressure lower still.
    /// </summary>
    public double SlackM(int scenario) => 3 * ExcessM(scenario);

    /// <summary>The part of the error that the tolerance of a what-if does not cover.</summary>
    private double ExcessM(int scenario) => Math.Max(_errorsM[scenario] - FrozenToleranceM, 0);

    private void AddTo(WhatIfSolver solver, int scenario, Draw draw)
    {
        if (_excerpt.NodeOf(draw.Node) is { } node)
        {
            solver.Add(scenario, draw with { Node = node });
        }
    }

    private double? ExcerptPressureM(int scenario, int node) =>
        _excerpt.NodeOf(node) is { } own ? _solver.ComputedPressureM(scenario, own) : null;

    private bool IsAnswered(int scenario)
    {
        foreach (var draw in _draws[scenario])
        {
            // What cannot be true is left to the whole network, which knows what to make of it.
            var pressureM = _neighbourhood.HasSite(draw.Node) ? ExcerptPressureM(scenario, draw.Node) : null;
            if (pressureM is null || Plausibility.FaultOf(pressureM.Value) is not null)
            {
                return false;
            }
        }

        var isAsBefore = _solver.Work.Operations(scenario).SequenceEqual(_excerpt.State.Operations);
        return isAsBefore && !_watch.CouldSwitch(_thaw.FallsM, scenario);
    }

    private double ErrorM(List<Draw> draws, double powerM4s)
    {
        var (totalM3s, exposure) = (0.0, 0.0);
        foreach (var draw in draws)
        {
            totalM3s += draw.FlowM3s;
            exposure = draws.Count > 1 ? Math.Max(exposure, ExposureOf(draw.Node)) : 0;
        }

        var errorM = SafetyFactor * Math.Max(powerM4s / totalM3s, Math.Sqrt(powerM4s * exposure));
        return errorM >= 0 ? errorM : double.PositiveInfinity;
    }

    private double ExposureOf(int site)
    {
        if (!_exposures.ContainsKey(site))
        {
            FindExposures(_neighbourhood.SitesBeside(site, Lanes));
        }

        return _exposures[site];
    }

    private void FindExposures(int[] sites)
    {
        Spare.Begin(_excerpt.State, sites.Length);
        foreach (var (lane, site) in sites.Index())
        {
            AddTo(Spare, lane, new Draw(site, Neighbourhood.ProbeLpm));
        }

        Spare.Solve();
        var powersM4s = _thaw.PowerM4s(Spare.Work);
        var flowM3s = Neighbourhood.ProbeLpm / Draw.LpmPerM3s;
        foreach (var (lane, site) in sites.Index())
        {
            var exposure = powersM4s.GetElement(lane) / (flowM3s * flowM3s);
            _exposures[site] = Spare.Converged(lane) ? exposure : double.PositiveInfinity;
        }
    }
}
