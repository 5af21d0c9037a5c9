using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Time;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Quality;

/// <summary>
/// Water age and chlorine through a model's run. Age starts from zero. One thread uses it at a time.
/// </summary>
public sealed class QualityRun
{
    private readonly Simulation _simulation;
    private readonly FlowField _flows;
    private readonly Dictionary<Substance, Transport> _transports = [];

    /// <summary>The state with which the present hydraulic step ends, once that has been needed.</summary>
    private HydraulicState? _next;
    private HydraulicState _state;

    /// <param name="qualities">One for each substance to follow. They share the hydraulics.</param>
    public QualityRun(HydraulicModel model, params IEnumerable<QualityModel> qualities)
    {
        _simulation = Simulation.Start(model);
        _flows = new FlowField(model.Network);
        foreach (var quality in qualities)
        {
            if (quality.Chlorine is { } chlorine)
            {
                _transports[Substance.Chlorine] = new ChlorineResidual(model.Network, quality, _flows, chlorine);
            }
            else
            {
                _transports[Substance.Age] = new WaterAge(model.Network, quality, _flows);
            }
        }

        _state = _simulation.Capture();
        BeginStep();
    }

    public long TimeS { get; private set; }

    /// <summary>The first moment at which the hydraulics did not balance. Nothing after it can be relied on.</summary>
    public long? UnbalancedAtS { get; private set; }

    /// <summary>Runs on to an elapsed time. Stopping on the way does not change the hydraulics.</summary>
    public void RunTo(long timeS)
    {
        while (TimeS < timeS)
        {
            _next ??= _simulation.NextState();
            TimeS = Math.Min(timeS, _next.TimeS);
            foreach (var transport in _transports.Values)
            {
                transport.RunTo(TimeS);
            }

            if (TimeS == _next.TimeS)
            {
                (_state, _next) = (_next, null);
                BeginStep();
            }
        }
    }

    /// <summary>Hours or mg/L. Null where the node is cut off, since nobody gets that water.</summary>
    public double? At(Substance substance, int node) => _state.IsCutOff(node) ? null : _transports[substance].At(node);

    private void BeginStep()
    {
        UnbalancedAtS ??= _state.IsBalanced ? null : _state.TimeS;
        _flows.Load(_state);
        foreach (var transport in _transports.Values)
        {
            transport.Begin();
        }
    }
}
