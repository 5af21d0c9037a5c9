namespace HydrantDispatch.Solver.Hydraulics.Local;

/// <summary>
/// The local solvers of one neighbourhood in one state: a rough one that settles most verdicts, and a fine one that
/// mostly gives a pressure as well as the whole network does. Each is built when it is first wanted.
/// One thread uses it at a time.
/// </summary>
internal sealed class Focus(WhatIfSolver whole, HydraulicState state, Neighbourhood neighbourhood)
{
    // The least share of a fire's flow that a link must carry to be solved.
    private const double RoughShare = 0.004;
    private const double FineShare = 0.0005;

    /// <summary>An excerpt with more of the network's equations saves less than it costs.</summary>
    private const double LargestSize = 0.5;

    /// <summary>In a smaller network, a fire is felt in most of it.</summary>
    private const int FewestEdges = 800;

    private readonly Dictionary<double, LocalSolver?> _solvers = [];

    /// <summary>Null where the whole network would be as quick.</summary>
    public LocalSolver? Rough => SolverOf(RoughShare);

    /// <inheritdoc cref="Rough"/>
    public LocalSolver? Fine => SolverOf(FineShare);

    /// <summary>Lets tests have local solves of networks that are too small to gain by them.</summary>
    public bool IsForced { get; init; }

    /// <summary>Null where local solves cannot pay, or cannot be made.</summary>
    /// <param name="sites">The junctions at which water will be drawn.</param>
    public static Focus? On(WhatIfSolver whole, HydraulicState state, IEnumerable<int> sites) =>
        LocalSolver.Suits(state) && state.Model.Skeleton.Edges.Length >= FewestEdges
            ? new Focus(whole, state, new Neighbourhood(whole, state, sites))
            : null;

    /// <summary>The same neighbourhood in another state of the model.</summary>
    public Focus? In(HydraulicState other) =>
        LocalSolver.Suits(other) ? new Focus(whole, other, neighbourhood) { IsForced = IsForced } : null;

    private LocalSolver? SolverOf(double leastShare)
    {
        if (!_solvers.TryGetValue(leastShare, out var solver))
        {
            var pays = IsForced || neighbourhood.Size(leastShare) is > 0 and <= LargestSize;
            solver = pays ? new LocalSolver(whole, state, neighbourhood, leastShare) : null;
            _solvers[leastShare] = solver;
        }

        return solver;
    }
}
