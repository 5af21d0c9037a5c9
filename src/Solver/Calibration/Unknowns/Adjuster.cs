using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Calibration.Unknowns;

/// <summary>Makes the network that an estimate describes, tapped or not. Immutable.</summary>
/// <param name="movesLevels">
/// Whether a tank's head may be put down to its initial level. Evidence from later hours says nothing of that.
/// </param>
internal sealed class Adjuster(TappedNetwork given, bool movesLevels)
{
    /// <summary>How near a level may be moved to one at which a tank stops or a control acts.</summary>
    private const double ClearanceM = 0.1;

    /// <summary>By tapped link: the model's own link, of which it is all or a piece.</summary>
    public int[] Origins { get; } = [.. given.Network.Links.Select(link => given.LinkOfId[link.Id])];

    public Network Tapped(Estimate estimate) => Adjust(given.Network, estimate);

    public Network Untapped(Estimate estimate) => Adjust(given.Untapped, estimate);

    /// <summary>The pieces of a pipe share its losses by length. A hydrant's stand-in for a valve has none.</summary>
    public double ShareOfOrigin(Link link, int index) =>
        (link, given.Untapped.Links[Origins[index]]) switch
        {
            (Pipe piece, Pipe whole) => piece.LengthM / whole.LengthM,
            (Pipe, _) => 0,
            _ => 1,
        };

    /// <summary>How much a reservoir's head moves in a period for each metre that it moves in the first.</summary>
    public static double RiseFactor(Node source, long period) =>
        source is Reservoir reservoir ? reservoir.HeadPattern.At(period) / FirstFactor(reservoir) : 1;

    private Network Adjust(Network network, Estimate estimate)
    {
        var nodes = network.Nodes.Select((node, index) => AdjustDemand(node, index, estimate)).ToArray();
        foreach (var (node, cause) in estimate.Causes.SourceHeads)
        {
            nodes[node] = Raise(node, estimate.Values[cause]);
        }

        var links = network.Links.Select((link, index) => AdjustLoss(link, index, estimate)).ToArray();
        foreach (var (link, cause) in estimate.Causes.ValveHeads)
        {
            var settingM = Math.Max(links[link].Initial.Setting + estimate.Values[cause], 0);
            links[link] = links[link] with { Initial = Operation.Regulating(settingM) };
        }

        // The file gives a control's level above the tank's floor, so it moves with the floor.
        Control Follow(Control control) =>
            control is Control.AtHead atHead
                ? atHead with
                {
                    HeadM = atHead.HeadM + (nodes[atHead.Node].ElevationM - network.Nodes[atHead.Node].ElevationM),
                }
                : control;

        return network with
        {
            Nodes = [.. nodes],
            Links = [.. links],
            Controls = [.. network.Controls.Select(Follow)],
        };
    }

    private static Node AdjustDemand(Node node, int index, Estimate estimate)
    {
        if (node is not Junction junction || junction.Demands.All(demand => demand.BaseM3s <= 0))
        {
            return node;
        }

        var factor = estimate.DemandFactor(index);
        Demand Scale(Demand demand) => demand.BaseM3s > 0 ? demand with { BaseM3s = demand.BaseM3s * factor } : demand;
        return junction with { Demands = [.. junction.Demands.Select(Scale)] };
    }

    private Link AdjustLoss(Link link, int index, Estimate estimate)
    {
        var origin = Origins[index];
        var lossCoefficient = estimate.LossCoefficient(origin);
        if (double.IsInfinity(lossCoefficient))
        {
            return link with { Initial = Operation.Closed };
        }

        var added = lossCoefficient * ShareOfOrigin(link, index);
        if (link is Valve valve && added > 0)
        {
            var before = valve.Initial.HasSetting ? valve.Initial.Setting : valve.MinorLoss;
            return valve with { Initial = Operation.Regulating(before + added) };
        }

        if (link is not Pipe pipe)
        {
            return link;
        }

        var roughness = Roughness.Scaled(pipe, estimate.FrictionFactor(origin), given.Untapped.Physics);
        return pipe with { Roughness = roughness, MinorLoss = pipe.MinorLoss + added };
    }

    /// <summary>A tank's level takes as much of the rise as it has room for, and its floor the rest.</summary>
    private Node Raise(int node, double riseM)
    {
        var source = given.Untapped.Nodes[node];
        if (source is not Tank tank)
        {
            return source with { ElevationM = source.ElevationM + (riseM / FirstFactor((Reservoir)source)) };
        }

        var levelRiseM = movesLevels ? WithinRoom(node, tank, riseM) : 0;
        return tank with
        {
            InitialLevelM = tank.InitialLevelM + levelRiseM,
            ElevationM = tank.ElevationM + (riseM - levelRiseM),
        };
    }

    /// <summary>Pressures jump where a level passes a limit or a control, and a fit cannot follow a jump.</summary>
    private double WithinRoom(int node, Tank tank, double riseM)
    {
        var controls = given.Untapped.Controls.OfType<Control.AtHead>().Where(control => control.Node == node);
        double[] marksM =
        [
            tank.MinLevelM,
            tank.MaxLevelM,
            .. controls.Select(control => control.HeadM - tank.ElevationM),
        ];
        var aheadM = marksM.Select(markM => (markM - tank.InitialLevelM) * Math.Sign(riseM));
        var roomM = aheadM.Where(gapM => gapM >= -1e-6).Min() - ClearanceM;
        return Math.CopySign(Math.Clamp(roomM, 0, Math.Abs(riseM)), riseM);
    }

    private static double FirstFactor(Reservoir reservoir) =>
        reservoir.HeadPattern.At(0) == 0 ? 1 : reservoir.HeadPattern.At(0);
}
