using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Selection;

/// <summary>Why a candidate cannot be added.</summary>
/// <param name="LimitingId">The hydrant, perhaps the candidate itself, or the junction that would suffer most.</param>
public sealed record Refusal(RefusalReason Reason, string? LimitingId = null, double? PressureM = null)
{
    /// <summary>The pump or valve that is to blame, where one is.</summary>
    public string? LinkId { get; init; }

    /// <summary>The protected building that would be short, where that is the reason.</summary>
    public BuildingSupply? Building { get; init; }

    /// <param name="pressureM">Null where the hydrant is cut off.</param>
    public static Refusal ForPressure(string hydrantId, double? pressureM) =>
        new(pressureM is null ? RefusalReason.CutOff : RefusalReason.LowPressure, hydrantId, pressureM);

    /// <summary>Adds what the solver found wrong at the limiting hydrant or junction.</summary>
    public Refusal Given(Fault? fault) =>
        this with
        {
            Reason = fault?.Kind == FaultKind.Overpressure ? RefusalReason.Unsolved : Reason,
            LinkId = fault?.LinkId,
        };
}

public enum RefusalReason
{
    LowPressure,
    CutOff,
    NegativePressure,

    /// <summary>The solve did not converge, or gave a pressure that cannot be true, which proves nothing.</summary>
    Unsolved,

    /// <summary>It passes as things stand, but cannot be relied on to.</summary>
    ThinMargin,

    /// <summary>It is safe for the crews, but would leave a protected building short.</summary>
    ProtectedBuilding,
}

/// <summary>Decides whether sources can flow together.</summary>
public interface ISafetyCheck
{
    /// <summary>
    /// Tries each candidate, separately, on top of <paramref name="chosen"/>, and yields its refusal or null.
    /// Work is done as verdicts are taken, so stopping early saves it.
    /// </summary>
    IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
        IReadOnlyList<FireDraw> chosen,
        IReadOnlyList<FireDraw> candidates
    );

    /// <summary>The same for a search, which takes every verdict and needs no reasons. That can be quicker.</summary>
    IEnumerable<bool> PassesEach(IReadOnlyList<FireDraw> chosen, IReadOnlyList<FireDraw> candidates) =>
        TryEach(chosen, candidates).Select(trial => trial.Refusal is null);
}
