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

    /// <summary>Names the crew that has said that it is on the source, since two may be on one.</summary>
    internal string? TakenBy { get; init; }

    /// <summary>A loss that was measured near it, and that the model does not have.</summary>
    internal HiddenLoss? Behind { get; init; }

    /// <summary>Whether a solve can vouch for its pressure.</summary>
    public bool IsCheckable => Mains is not null && !IsAssumed;

    /// <summary>What its pressure must exceed for it to be chosen.</summary>
    internal double FloorM => ThresholdM + MainsUnderDraw.MarginM;

    internal Draw Draw => new(Node, FlowLpm);

    /// <summary>Its real pressure, given the model's with these draws flowing.</summary>
    internal double? Corrected(double? modelM, IEnumerable<FireDraw> flowing) =>
        Behind is null ? modelM : modelM - Behind.LossM(Node, flowing);
}
