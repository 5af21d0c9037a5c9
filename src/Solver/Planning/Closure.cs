using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Solver.Supply;

namespace HydrantDispatch.Solver.Planning;

/// <summary>A draw that a closure would cut off, or take to its threshold or under.</summary>
/// <param name="PressureAfterM">Null where it is cut off, or the network would not balance under it.</param>
public sealed record LostDraw(FireDraw Draw, bool CutOff, double? PressureBeforeM, double? PressureAfterM);

public sealed record LostCrew(string IncidentId, string? TruckId, bool Taken, LostDraw Loss);

/// <param name="Lost">Those that are cut off come first, and then the weakest.</param>
/// <param name="Untried">How many keep their connection, but were not tried under a draw.</param>
public sealed record LostHydrants(IReadOnlyList<LostDraw> Lost, int Untried);

/// <summary>
/// A network as it is, beside the same with one more link shut. Tank levels are held, so it shows the moment of the
/// closure and not a tank that then runs dry.
/// </summary>
public sealed class Closure
{
    /// <summary>Junctions times hydrants tried. A few thousand of each are all tried, within a second or two.</summary>
    private const int MostWork = 20_000_000;

    private const double ProbeLpm = 1000;

    private readonly string _linkId;
    private readonly Mains _before;
    private readonly Mains _after;

    public Closure(Mains mains, string linkId)
    {
        var shut = new Conditions(Shut: [linkId], Opened: [], Draws: []);
        var state = new OperatedModels(mains.State.Model).Impose(shut, mains.State, mains.State.TankVolumes);
        _linkId = linkId;
        _before = mains;
        _after = new Mains(new WhatIfSolver(state.Model), state);
    }

    /// <summary>False where the network does not balance, before or after. Nothing can then be said.</summary>
    public bool IsSolved => _before.State.Converged && _after.State.Converged;

    /// <summary>The crews that would lose their water, with every open incident flowing.</summary>
    public List<LostCrew> Crews(Snapshot snapshot)
    {
        var crews = new Fireground(snapshot).CrewsOn(_before);
        var before = new PressureForecast(_before, [.. crews.Select(crew => crew.Draw)]);
        var after = new PressureForecast(_after, [.. crews.Select(crew => crew.Draw with { Mains = _after })]);

        List<LostCrew> lost = [];
        foreach (var ((draft, crew, draw), drawAfter) in crews.Zip(after.Draws))
        {
            var isCutOff = IsCutOff(draw);
            if (isCutOff || (before.Holds(draw) && !after.Holds(drawAfter)))
            {
                // An unchecked hydrant has no pressure that anyone could vouch for.
                var loss = draw.IsAssumed
                    ? new LostDraw(draw, isCutOff, null, null)
                    : new LostDraw(draw, isCutOff, before.PressureM(draw), after.PressureM(drawAfter));
                lost.Add(new LostCrew(draft.Id, crew.TruckId, crew.IsTaken, loss));
            }
        }

        return lost;
    }

    /// <summary>The hydrants that would be cut off, and those that pass alone today and would not.</summary>
    /// <param name="mostTried">How many are tried under a draw. By default it goes by the network's size.</param>
    public LostHydrants Hydrants(IReadOnlyList<FireDraw> hydrants, int? mostTried, CancellationToken cancellation)
    {
        var cutOff = hydrants.Where(IsCutOff).Select(hydrant => new LostDraw(hydrant, CutOff: true, null, null));
        var connected = hydrants.Where(hydrant => _after.State.PressureM(hydrant.Node) is not null).ToList();
        var budget = mostTried ?? MostWork / _after.State.Model.Network.Nodes.Length;
        var tried = connected.Count <= budget ? connected : [.. MostAffectedFirst(connected).Take(budget)];

        var failing = PressuresAlone(_after, tried, cancellation)
            .Where(trial => !Passes(trial.Value, trial.Key))
            .ToDictionary();
        var weakened = PressuresAlone(_before, [.. failing.Keys], cancellation)
            .Where(trial => Passes(trial.Value, trial.Key))
            .Select(trial => new LostDraw(trial.Key, CutOff: false, trial.Value, failing[trial.Key]));
        var weakestFirst = weakened.OrderBy(loss => loss.PressureAfterM);
        return new LostHydrants([.. cutOff, .. weakestFirst], connected.Count - tried.Count);
    }

    private static bool Passes(double? pressureM, FireDraw hydrant) => pressureM > hydrant.FloorM;

    private static Dictionary<FireDraw, double?> PressuresAlone(
        Mains mains,
        List<FireDraw> hydrants,
        CancellationToken cancellation
    )
    {
        var pressures = Capacity.PressuresAlone(mains, [.. hydrants.Select(hydrant => hydrant.Draw)], cancellation);
        return hydrants.Zip(pressures).ToDictionary();
    }

    private bool IsCutOff(FireDraw draw) => !_before.State.IsCutOff(draw.Node) && _after.State.IsCutOff(draw.Node);

    /// <summary>
    /// A hydrant leans on a link as far as it feels that link's closure when water is drawn at the link's ends. So
    /// four solves rank them all.
    /// </summary>
    private IEnumerable<FireDraw> MostAffectedFirst(List<FireDraw> hydrants)
    {
        var network = _after.State.Model.Network;
        var ends = network
            .Links.Where(link => link.Id == _linkId)
            .SelectMany(link => new[] { link.From, link.To })
            .Where(node => network.Nodes[node] is Junction && _after.State.PressureM(node) is not null);

        List<(HydraulicState Before, HydraulicState After)> probes = [(_before.State, _after.State)];
        foreach (var end in ends.Distinct())
        {
            Draw[] probe = [new Draw(end, ProbeLpm)];
            probes.Add((_before.Solver.Settle(_before.State, probe), _after.Solver.Settle(_after.State, probe)));
        }

        double? FallAt(int node) => probes.Max(probe => probe.Before.PressureM(node) - probe.After.PressureM(node));
        return hydrants.OrderByDescending(hydrant => FallAt(hydrant.Node));
    }
}
