using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Calibration;

/// <summary>A model fitted to field evidence, with how far it can be trusted and what to do next.</summary>
public sealed record CalibrationResult
{
    /// <summary>The untapped model with its fitted values.</summary>
    public required Network Fitted { get; init; }

    public required FittedValues Values { get; init; }

    /// <summary>For the fitted model, tapped as the given one was.</summary>
    public required PressureMargins Margins { get; init; }

    /// <summary>Null where the evidence comes from fewer than two places, so that none could be held out.</summary>
    public required HeldOutError? HeldOut { get; init; }

    /// <summary>One for each test, in the order given.</summary>
    public required IReadOnlyList<TestOutcome> Tests { get; init; }

    /// <summary>One for each logged pressure, in the order given.</summary>
    public required IReadOnlyList<LoggedOutcome> Pressures { get; init; }

    /// <summary>Likeliest first.</summary>
    public required IReadOnlyList<SuspectValve> Suspects { get; init; }

    /// <summary>Up to twenty, best first. Each is chosen as if those before it had been tested.</summary>
    public required IReadOnlyList<SuggestedTest> SuggestedTests { get; init; }

    /// <summary>A fit that does must not be applied.</summary>
    public bool PredictsWorse => HeldOut?.IsWorse ?? false;

    /// <summary>The text from which the given model was read, with only the fitted values changed.</summary>
    public string Rewrite(string inpText) => InpWriter.Rewrite(inpText, Fitted);
}

/// <summary>What the fit changed, summed up for a report.</summary>
/// <param name="Roughness">By diameter, smallest first.</param>
/// <param name="DemandFactor">All consumption, as a multiple of the model's.</param>
/// <param name="Heads">The reservoirs, tanks and pressure-reducing valves whose head moved.</param>
/// <param name="BarrelLossM">
/// The loss from main to gauge in a hydrant that gives 1,000 L/min; it grows with the square of the flow.
/// Null where the tests show none. It is no part of the fitted model, whose pressures are at the main.
/// </param>
public sealed record FittedValues(
    IReadOnlyList<RoughnessChange> Roughness,
    double DemandFactor,
    IReadOnlyList<HeadChange> Heads,
    double? BarrelLossM
);

/// <summary>
/// The pipes of one size. Roughness is the mean by length of Hazen-Williams C, of Darcy-Weisbach's height in
/// millimetres, or of Manning's n.
/// </summary>
/// <param name="FrictionFactor">The head that they lose, as a multiple of what the model said.</param>
public sealed record RoughnessChange(int DiameterMm, int Pipes, double Given, double Fitted, double FrictionFactor);

/// <param name="Kind">"reservoir", "tank" or "valve".</param>
public sealed record HeadChange(string Id, string Kind, double RiseM);

/// <summary>The error of pressures that were predicted by fits which had not seen their gauge.</summary>
/// <param name="Readings">Static, residual and logged pressures, the distrusted ones too.</param>
/// <param name="Before">Of the model as given.</param>
public sealed record HeldOutError(int Readings, AbsoluteError Before, AbsoluteError After)
{
    /// <summary>By more than the gauges' own errors would make it in a model that was right already.</summary>
    public bool IsWorse => After.MeanM > (1.1 * Before.MeanM) + 0.1;
}

public readonly record struct AbsoluteError(double MeanM, double MedianM);

/// <summary>What the fit made of one piece of evidence.</summary>
public enum EvidenceVerdict
{
    Trusted,

    /// <summary>It disagrees with the rest so much that it is probably a blunder, and was not fitted.</summary>
    Distrusted,

    /// <summary>Its hydrant or node is not in the model, or the model has no water there at that time.</summary>
    Unusable,
}

/// <summary>One reading, beside what its gauge should have shown by the given model and by the fitted one.</summary>
public sealed record PressureComparison(double MeasuredM, double? BeforeM, double? AfterM);

/// <param name="Static">Null where the test has no static pressure.</param>
public sealed record TestOutcome(
    FlowTest Test,
    PressureComparison? Static,
    PressureComparison Residual,
    EvidenceVerdict Verdict
);

public sealed record LoggedOutcome(LoggedPressure Reading, PressureComparison Pressure, EvidenceVerdict Verdict);

/// <summary>A pipe or valve of the model that may be shut or throttled in the street.</summary>
/// <param name="Chance">From 0 to 1. Pipes in a row that the evidence cannot tell apart share it.</param>
/// <param name="LossCoefficient">The velocity heads that it seems to lose; null where it seems shut.</param>
/// <param name="IsFitted">Whether the fitted model has it so. Otherwise it only widens the margins.</param>
public sealed record SuspectValve(string LinkId, double Chance, double? LossCoefficient, bool IsFitted);

/// <param name="Gain">The share, from 0 to 1, of the doubt about the town's fire pressures that it removes.</param>
public sealed record SuggestedTest(string HydrantId, double Gain);

/// <param name="Stage">What is being done, in a few words.</param>
/// <param name="Done">From 0 to 1, of the whole calibration.</param>
public readonly record struct CalibrationProgress(string Stage, double Done);
