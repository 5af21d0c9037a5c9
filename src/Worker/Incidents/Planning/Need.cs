using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Worker.Catalog.WaterSources;

namespace HydrantDispatch.Worker.Incidents.Planning;

/// <summary>A source in range, with the draw that a truck would make there; that is null for a hydrant that cannot be checked.</summary>
internal sealed record Candidate(NearbySource Source, FireDraw? FireDraw)
{
    public string Id => Source.Id;

    public bool IsFree => Source is { InService: true, OnClosedPipe: false, HeldBy: null };
}

/// <summary>All that deciding one plan rests on.</summary>
/// <param name="Candidates">Nearest first.</param>
/// <param name="Others">The draws of all other open incidents.</param>
internal sealed record Need(
    int Wanted,
    double FlowLpm,
    Policy Policy,
    IReadOnlyList<Candidate> Candidates,
    IReadOnlyCollection<FireDraw> Others
)
{
    /// <summary>Sources that its crews are on, and that are known to be safe. They stay.</summary>
    public IReadOnlySet<string> Settled { get; init; } = new HashSet<string>();

    /// <summary>Sources that its crews are on, and that must pass the check again. They are tried before any other.</summary>
    public IReadOnlySet<string> InDoubt { get; init; } = new HashSet<string>();
}
