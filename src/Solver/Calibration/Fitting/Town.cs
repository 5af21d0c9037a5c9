using HydrantDispatch.Solver.Calibration.Unknowns;
using HydrantDispatch.Solver.Calibration.Valves;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Sensitivity;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Calibration.Fitting;

/// <summary>All that is worked out once from the model as given, and shared by every fit of it. Immutable.</summary>
internal sealed class Town
{
    /// <param name="movesLevels">See <see cref="Unknowns.Adjuster"/>.</param>
    public Town(TappedNetwork given, bool movesLevels, CancellationToken cancellation)
    {
        Given = given;
        Cancellation = cancellation;
        Causes = new Causes(given.Untapped);
        Adjuster = new Adjuster(given, movesLevels);
        Detours = new Detours(new HydraulicModel(given.Network).StateAt(0, cancellation), cancellation);
        Valves = new ValvePrior(given.Network, Detours);
    }

    public TappedNetwork Given { get; }

    public Causes Causes { get; }

    public Adjuster Adjuster { get; }

    public Detours Detours { get; }

    public ValvePrior Valves { get; }

    public CancellationToken Cancellation { get; }
}
