using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Selection;

/// <summary>
/// A source with a truck on it: the flow taken, and the pressure that must be exceeded at its junction.
/// </summary>
/// <param name="Mains">Null for a source that draws on no known main, and so always passes.</param>
public sealed record FireDraw(string Id, Mains? Mains, int Node, double FlowLpm, double ThresholdM)
{
    /// <summary>
    /// The hydrant taps no modelled pipe, and has been put on the likeliest. It loads the network like any other,
    /// but its own pressure there proves nothing.
    /// </summary>
    public bool IsAssumed { get; init; }

    /// <summary>Whether a solve can vouch for its pressure.</summary>
    public bool IsCheckable => Mains is not null && !IsAssumed;

    /// <summary>What its pressure must exceed for it to be chosen.</summary>
    internal double FloorM => ThresholdM + MainsUnderDraw.MarginM;

    internal Draw Draw => new(Node, FlowLpm);
}
