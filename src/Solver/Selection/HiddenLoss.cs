using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Selection;

/// <summary>
/// Pressure that was found missing at one hydrant, for a cause that nobody knows. Another hydrant is taken to share
/// in it as far as it shares that one's mains: by the part of that one's drop that it feels.
/// </summary>
internal sealed class HiddenLoss
{
    private const double FrictionExponent = 1.852;

    /// <summary>A hydrant whose own draw costs it less than this has no mains to share.</summary>
    private const double LeastDropM = 1e-4;

    private readonly HydraulicState _still;
    private readonly HydraulicState _drawn;
    private readonly int _node;

    public HiddenLoss(FireDraw measured)
    {
        _node = measured.Node;
        _still = measured.Mains!.State;
        _drawn = measured.Mains.Solver.Settle(_still, [measured.Draw]);
    }

    public double MissingM { get; init; }

    /// <summary>The <see cref="FlowThrough"/> at which that much was missing.</summary>
    public double AtFlowLpm { get; init; }

    /// <summary>From 0, for a node that has nothing to do with it, to 1.</summary>
    public double ShareAt(int node)
    {
        if (node == _node)
        {
            return 1;
        }

        var ownDropM = DropAt(_node);
        return _drawn.Converged && ownDropM > LeastDropM ? Math.Clamp(DropAt(node) / ownDropM, 0, 1) : 0;
    }

    public double FlowThrough(IEnumerable<FireDraw> draws) => draws.Sum(draw => ShareAt(draw.Node) * draw.FlowLpm);

    /// <summary>
    /// A low tank would cost the same at any flow, and a throttled valve nearly with its square. Half is put on each.
    /// </summary>
    public double LossM(int node, IEnumerable<FireDraw> flowing)
    {
        var flowLpm = FlowThrough(flowing.Where(draw => draw.Behind == this));
        var asFriction = Math.Pow(flowLpm / AtFlowLpm, FrictionExponent);
        return ShareAt(node) * MissingM * (1 + asFriction) / 2;
    }

    private double DropAt(int node) => _still.HeadM(node) - _drawn.HeadM(node) ?? 0;
}
