using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Sensitivity;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Calibration.Valves;

/// <summary>
/// How likely each link of the tapped network is to be throttled or shut, before any evidence. Immutable.
/// </summary>
internal sealed class ValvePrior
{
    /// <summary>The chance for a valve of the model, or for a small main as long as a street block.</summary>
    private const double ShutChance = 0.005;

    /// <summary>Throttling, at any of its steps, is this much rarer than shutting.</summary>
    private const double ThrottledShare = 0.5;

    private const double BlockM = 100;

    /// <summary>Valves on larger mains are worked by fewer people, and missed sooner.</summary>
    private const double LargestSmallMainM = 0.26;
    private const double LargeMainShare = 0.25;

    private readonly Detours _detours;
    private readonly double[] _chances;
    private readonly double[] _resistancePerHead;

    public ValvePrior(Network network, Detours detours)
    {
        var ordered = network.Rules.SelectMany(rule => rule.Then.Concat(rule.Else));
        var actions = network.Controls.Select(control => control.Action).Concat(ordered);
        var operated = actions.Select(action => network.Links[action.Link].Id);
        var checkValves = network.Links.Where(link => link is Pipe { HasCheckValve: true }).Select(link => link.Id);
        var spared = operated.Concat(checkValves).ToHashSet();

        _detours = detours;
        _chances = [.. network.Links.Select(link => link.StartsShut || spared.Contains(link.Id) ? 0 : ChanceOf(link))];
        _resistancePerHead = [.. network.Links.Select(link => Losses.OfFittings(1, DiameterM(link)))];
    }

    /// <summary>
    /// The restrictions that are tried, in velocity heads. The last is a shut valve, and the mildest are also
    /// what a main looks like that is a size smaller than the model says.
    /// </summary>
    public static ImmutableArray<double> Steps { get; } =
    [20, 60, 200, 600, 2000, 6000, 20_000, double.PositiveInfinity];

    public static int Shut => Steps.Length - 1;

    /// <summary>A valve that cut customers off would have been found already.</summary>
    public double Chance(int link, int step)
    {
        if (step == Shut)
        {
            return _detours.HasWayRound(link) ? _chances[link] : 0;
        }

        return _chances[link] * ThrottledShare / Shut;
    }

    /// <summary>Metres lost for each (m³/s)².</summary>
    public double Resistance(int link, double velocityHeads) => _resistancePerHead[link] * velocityHeads;

    public double LossM(Exposure exposure, int step) => exposure.LossM(Resistance(exposure.Link, Steps[step]));

    /// <summary>Under the tightest restriction that the link could have.</summary>
    public double WorstLossM(Exposure exposure)
    {
        var tightest = _detours.HasWayRound(exposure.Link) ? Shut : Shut - 1;
        return _chances[exposure.Link] > 0 && exposure.PerResistanceM != 0 ? LossM(exposure, tightest) : 0;
    }

    private static double ChanceOf(Link link)
    {
        var blocks = link switch
        {
            Pipe pipe => Math.Clamp(pipe.LengthM / BlockM, 0.1, 1),
            Valve { Kind: ValveKind.Throttle } => 1,
            _ => 0,
        };
        return ShutChance * blocks * (DiameterM(link) > LargestSmallMainM ? LargeMainShare : 1);
    }

    private static double DiameterM(Link link) => (link as Pipe)?.DiameterM ?? (link as Valve)?.DiameterM ?? 1;
}
