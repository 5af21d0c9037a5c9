namespace HydrantDispatch.Solver.Calibration;

/// <summary>What was measured in the street. Pressures are metres of water at the gauge.</summary>
public sealed record FieldEvidence(IReadOnlyList<FlowTest> Tests, IReadOnlyList<LoggedPressure> Pressures);

/// <summary>One hydrant flow test.</summary>
/// <param name="Label">How a report names the test. The fit does not read it.</param>
/// <param name="GaugeHydrant">Where the pressures were read.</param>
/// <param name="FlowHydrant">Where the water was drawn: the same hydrant, or a neighbour.</param>
/// <param name="StaticM">Null where it was not written down.</param>
/// <param name="TimeS">The elapsed model time that stands for the moment of the test.</param>
/// <param name="Age">How long ago it was made. Old evidence counts for less.</param>
public sealed record FlowTest(
    string Label,
    string GaugeHydrant,
    string FlowHydrant,
    double? StaticM,
    double ResidualM,
    double FlowLpm,
    long TimeS,
    TimeSpan Age
);

/// <summary>A logger's mean pressure over one of the model's steps, with no hydrant open.</summary>
/// <param name="TimeS">Elapsed model time.</param>
public sealed record LoggedPressure(LoggerSite Site, long TimeS, double PressureM, TimeSpan Age = default);

/// <summary>Where a logger sat: on a hydrant, or else at a node of the model.</summary>
public readonly record struct LoggerSite(string Id, bool IsHydrant);
