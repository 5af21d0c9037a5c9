using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Quality;

/// <summary>
/// Carries one value with the water, by the Lagrangian time-driven method (Liou and Kroon, 1987): as plugs through
/// pipes, and completely mixed at junctions and in tanks. A subclass says what the value is.
/// </summary>
internal abstract class Transport
{
    private readonly QualityModel _quality;
    private readonly bool[] _isPlain;

    /// <summary>By node: the water that leaves it, which a dose can make differ from what a tank holds.</summary>
    private readonly double[] _leaving;

    /// <summary>By node.</summary>
    private readonly double[] _tankVolumesM3;

    /// <param name="initial">By node. As in EPANET, a pipe starts with the value of its second node.</param>
    protected Transport(Network network, QualityModel quality, FlowField flows, double[] initial)
    {
        (Network, _quality, Flows, Values) = (network, quality, flows, initial);
        _leaving = [.. initial];
        _tankVolumesM3 =
        [
            .. network.Nodes.Select((node, index) => node is Tank tank ? VolumeM3(index, tank, tank.InitialLevelM) : 0),
        ];
        _isPlain =
        [
            .. network.Nodes.Select((node, index) => node is Junction && quality.Chlorine?.Doses[index] is null),
        ];
        Water = [.. network.Links.Select((link, index) => new Parcels(flows.VolumesM3[index], initial[link.To]))];
    }

    protected Network Network { get; }

    protected FlowField Flows { get; }

    /// <summary>By node.</summary>
    protected double[] Values { get; }

    /// <summary>By link.</summary>
    protected Parcels[] Water { get; }

    /// <summary>The end of the step that is being taken, or was taken last.</summary>
    protected long TimeS { get; private set; }

    /// <summary>In hours or mg/L.</summary>
    public abstract double At(int node);

    /// <summary>Takes up a hydraulic step, whose flows have been loaded.</summary>
    public virtual void Begin()
    {
        var flowsM3s = Flows.FlowsM3s;
        for (var link = 0; link < flowsM3s.Length; link++)
        {
            Water[link].Face(forward: flowsM3s[link] >= 0);
        }
    }

    public void RunTo(long timeS)
    {
        while (TimeS < timeS)
        {
            var stepS = Math.Min(_quality.StepS, timeS - TimeS);
            TimeS += stepS;
            React(stepS);
            Move(stepS);
        }
    }

    /// <summary>What time does to the water in pipes and tanks.</summary>
    protected abstract void React(long stepS);

    /// <summary>The value of water that enters the network at a reservoir, or as a negative demand.</summary>
    protected abstract double Fresh(int node);

    /// <summary>The value of the water that leaves a node, after any dose there.</summary>
    protected abstract double Dosed(int node, double value, double flowM3s);

    private void Move(double stepS)
    {
        var feeds = Flows.Feeds;
        var (water, leaving, tolerance) = (Water, _leaving, _quality.Tolerance);
        var nextFeed = 0;
        foreach (var (node, feedCount, supplyM3s) in Flows.Turns)
        {
            // All that reaches the node in this step: its volume, and that times its mean value.
            var volumeM3 = supplyM3s * stepS;
            var amount = volumeM3 > 0 ? volumeM3 * Fresh(node) : 0;
            foreach (var (link, upstream, flowM3s, heldBackM3) in feeds.Slice(nextFeed, feedCount))
            {
                var movedM3 = flowM3s * stepS;
                if (movedM3 > heldBackM3)
                {
                    water[link].Add(movedM3 - heldBackM3, leaving[upstream], tolerance);
                }

                amount += water[link].Take(movedM3);
                volumeM3 += movedM3;
            }

            nextFeed += feedCount;
            if (_isPlain[node])
            {
                leaving[node] = Values[node] = volumeM3 > 0 ? amount / volumeM3 : Standing(node);
            }
            else
            {
                MixAndDose(node, volumeM3, amount, stepS);
            }
        }

        foreach (var (link, upstream, flowM3s, heldBackM3) in Flows.LoopFeeds)
        {
            water[link].Add(Math.Min(flowM3s * stepS, heldBackM3), leaving[upstream], tolerance);
        }
    }

    private void MixAndDose(int node, double volumeM3, double amount, double stepS)
    {
        if (Network.Nodes[node] is Junction)
        {
            var mixed = volumeM3 > 0 ? amount / volumeM3 : Standing(node);
            _leaving[node] = Values[node] = Dosed(node, mixed, volumeM3 / stepS);
            return;
        }

        var outflowM3s = Flows.OutflowM3s(node);
        if (Network.Nodes[node] is not Tank tank)
        {
            _leaving[node] = Values[node] = Dosed(node, Fresh(node), outflowM3s);
            return;
        }

        var mixedM3 = _tankVolumesM3[node] + volumeM3;
        if (volumeM3 > 0)
        {
            Values[node] = double.Lerp(Values[node], amount / volumeM3, volumeM3 / mixedM3);
        }

        var brimM3 = VolumeM3(node, tank, tank.MaxLevelM);
        _tankVolumesM3[node] = Math.Clamp(mixedM3 - (outflowM3s * stepS), 0, brimM3);
        _leaving[node] = Dosed(node, Values[node], outflowM3s);
    }

    private double VolumeM3(int node, Tank tank, double levelM) =>
        Math.Max(tank.VolumeAt(levelM) + _quality.ExtraVolumesM3[node], 0);

    /// <summary>A junction that nothing reaches has the mean of the water next to it in its pipes.</summary>
    private double Standing(int node)
    {
        var (sum, pipes) = (0.0, 0);
        foreach (var end in Flows.Ends.At(node))
        {
            if (Flows.VolumesM3[end.Link] > 0)
            {
                sum += end.IsTo ? Water[end.Link].AtTo : Water[end.Link].AtFrom;
                pipes++;
            }
        }

        return pipes > 0 ? sum / pipes : Values[node];
    }
}
