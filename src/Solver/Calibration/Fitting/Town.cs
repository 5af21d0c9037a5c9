using HydrantDispatch.Solver.Calibration.Unknowns;
using HydrantDispatch.Solver.Calibration.Valves;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Sensitivity;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Calibration.Fitting;

/// <summary>All that is worked out once from the model as given, and shared by every fit of it. Immutable.</summary>
internal sealed class Town
{
    public Town(TappedNetwork given, FieldEvidence evidence, CancellationToken cancellation)
    {
        var loggedTimesS = evidence.Pressures.Select(reading => reading.TimeS).Distinct().Order().ToList();
        var isAllAtStart = loggedTimesS.Concat(evidence.Tests.Select(test => test.TimeS)).All(timeS => timeS == 0);

        Given = given;
        Cancellation = cancellation;
        Causes = new Causes(given.Untapped, loggedTimesS);
        Adjuster = new Adjuster(given, movesLevels: isAllAtStart);
        Graph = new PipeGraph(given.Network);

        var day = DayRun.Simulate(new HydraulicModel(given.Network), cancellation);
        DayCheck = new DayCheck(day);
        Detours = new Detours(day.Hours[0], cancellation);
        Valves = new ValvePrior(given.Network, Detours);
    }

    public TappedNetwork Given { get; }

    public Causes Causes { get; }

    public Adjuster Adjuster { get; }

    public PipeGraph Graph { get; }

    public DayCheck DayCheck { get; }

    public Detours Detours { get; }

    public ValvePrior Valves { get; }

    public CancellationToken Cancellation { get; }
}
