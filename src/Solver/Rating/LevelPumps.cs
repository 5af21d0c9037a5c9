using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Time;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Rating;

/// <summary>
/// The pumps that simple controls start and stop by the levels of tanks. A running pump helps one side and a stopped
/// one the other. So whenever it is switched, it does no worse than one that takes all it can and delivers nothing.
/// </summary>
internal sealed class LevelPumps
{
    private readonly HydraulicState _state;
    private readonly Network _network;
    private readonly int[] _links;

    /// <param name="drawLpm">The hydrant's flow, which can add no more than itself to any pump's.</param>
    public LevelPumps(HydraulicState state, double drawLpm)
    {
        _state = state;
        _network = state.Model.Network;

        var watching = _network.Controls.OfType<Control.AtHead>().ToLookup(one => _network.Nodes[one.Node] is Tank);
        var byLevels = watching[true].Select(control => control.Action);
        var otherwise = watching[false].Select(control => control.Action);
        var byRules = _network.Rules.SelectMany(rule => rule.Then.Concat(rule.Else));
        var links = byLevels
            .Select(action => action.Link)
            .Except(otherwise.Concat(byRules).Select(action => action.Link));
        _links = [.. links.Where(HasMostFlow)];
        Suctions = Array.ConvertAll(_links, link => new Draw(_network.Links[link].From, MostLpm(link) + drawLpm));
    }

    public bool Any => _links.Length > 0;

    public Draw[] Suctions { get; }

    /// <summary>The state with these pumps shut for good, and their suctions drawn.</summary>
    public HydraulicState AtWorst()
    {
        var shut = _network.WithLinksShut(_links.Select(link => _network.Links[link].Id).ToHashSet());
        Operation OperationOf(int link) => _links.Contains(link) ? shut.Links[link].Initial : _state.OperationOf(link);

        return Simulation.Adopt(new HydraulicModel(shut), _state, _state.TankVolumes, OperationOf, Suctions);
    }

    /// <summary>Water that runs downhill through a pump could be more than its curve allows.</summary>
    public bool AlwaysLift(HydraulicState[] usual, HydraulicState[] worst) =>
        _links
            .Select(link => _network.Links[link])
            .All(pump => worst.Min(state => state.NodeHeads[pump.To]) > usual.Max(state => state.NodeHeads[pump.From]));

    private bool HasMostFlow(int link) =>
        _network.Links[link] is Pump { Curve.RunOutM3s: < double.PositiveInfinity, SpeedPattern: null };

    /// <summary>At no lift, and at the highest speed that it has or can be given.</summary>
    private double MostLpm(int link)
    {
        var orders = _network.Controls.Where(control => control.Action.Link == link);
        var speeds = orders.Select(control => control.Action.Operation).Append(_state.OperationOf(link));
        var runOutM3s = ((Pump)_network.Links[link]).Curve.RunOutM3s;
        return speeds.Max(operation => operation.Setting) * runOutM3s * Draw.LpmPerM3s;
    }
}
