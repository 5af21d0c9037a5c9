using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Local;

namespace HydrantDispatch.Solver.Selection;

/// <summary>
/// The trials of a long search in a city's network, made on the mains around its hydrants. They say only whether a set
/// holds, so no pressure that is published comes from them.
/// </summary>
internal sealed class LocalSearch(PressureForecast others, MainsUnderDraw network)
{
    /// <summary>In a smaller network, a search is over before a local solver has paid for itself.</summary>
    private const int FewestEdges = 10_000;

    /// <summary>Making a local solver costs about as much as the whole network takes for so many.</summary>
    private const int BatchesBeforeFocus = 3;

    /// <summary>Null for a set that was tried and left in doubt.</summary>
    private readonly Dictionary<HashSet<FireDraw>, bool?> _holds = new(HashSet<FireDraw>.CreateSetComparer());

    private readonly HashSet<int> _sites = [.. others.Draws.Select(draw => draw.Node)];
    private LocalSolver? _solver;
    private int _batches;

    public static bool Pays(Mains mains) => mains.State.Model.Skeleton.Edges.Length >= FewestEdges;

    /// <summary>Null where the whole network must be asked.</summary>
    /// <param name="next">Those that will be asked about next, on this network.</param>
    public bool? Holds(FireDraw[] own, FireDraw candidate, FireDraw[] next)
    {
        if (!_holds.ContainsKey([.. own, candidate]))
        {
            FocusIfDue([.. own, candidate, .. next]);
            if (_solver is not null)
            {
                Solve(_solver, own, [candidate, .. next.Take(WhatIfSolver.MostScenarios - 1)]);
            }
        }

        return _holds.GetValueOrDefault([.. own, candidate]);
    }

    public bool HasSettled(FireDraw[] own, FireDraw candidate) =>
        _holds.GetValueOrDefault([.. own, candidate]) is not null;

    /// <summary>Other hydrants are another search, which must earn its own solver.</summary>
    private void FocusIfDue(FireDraw[] hydrants)
    {
        var known = _sites.Count;
        _sites.UnionWith(hydrants.Select(hydrant => hydrant.Node));
        if (_sites.Count > known)
        {
            (_solver, _batches) = (null, 0);
        }

        if (++_batches == BatchesBeforeFocus)
        {
            _solver = Focus.On(others.Mains.Solver, others.Mains.State, _sites)?.Fine;
        }
    }

    private void Solve(LocalSolver solver, FireDraw[] own, FireDraw[] batch)
    {
        foreach (var (tried, holds) in batch.Zip(network.HoldsEach(solver, own, batch)))
        {
            _holds[[.. own, tried]] = holds;
        }
    }
}
