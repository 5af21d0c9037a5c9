namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>
/// Up to eight what-ifs at once: <see cref="Begin"/>, <see cref="Add"/>, <see cref="Solve"/>, then read the pressures.
/// They are solved on the whole network, or on a part of it.
/// </summary>
internal interface IWhatIfs
{
    void Begin(HydraulicState from, int scenarios);

    /// <summary>
    /// Begins as many scenarios again, from the same state and with no draws. Each will draw where it last did, which
    /// makes its last answer a good first guess.
    /// </summary>
    /// <param name="growths">By scenario: its next flow over its last.</param>
    void BeginAgain(HydraulicState from, ReadOnlySpan<double> growths);

    void Add(int scenario, Draw draw);

    void Solve();

    /// <summary>At one of the scenario's draws. Never too high by more than the tolerance of a what-if.</summary>
    double? PressureM(int scenario, int node);

    /// <summary>The same for one node in every scenario.</summary>
    void ReadPressures(int node, Span<double?> byScenario);

    /// <summary>How much too low its pressures may be, beyond that tolerance. Endless where they say nothing.</summary>
    double SlackM(int scenario);
}
