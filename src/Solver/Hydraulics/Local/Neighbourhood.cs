using System.Runtime.Intrinsics;
using HydrantDispatch.Solver.Hydraulics.Topology;

namespace HydrantDispatch.Solver.Hydraulics.Local;

/// <summary>
/// The links that bring water to some junctions, its sites. They are found by drawing there, on the whole network, and
/// seeing where the flow changes. A poor choice costs only time, since every local answer is checked. Immutable.
/// </summary>
internal sealed class Neighbourhood
{
    /// <summary>A usual fire.</summary>
    public const double ProbeLpm = 3000;

    private readonly Skeleton _skeleton;
    private readonly int[] _sites;
    private readonly Dictionary<int, int> _placeOfSite;

    /// <summary>By edge: the most that it carries of any probe's flow, or 1 where it has a site.</summary>
    private readonly double[] _shares;

    /// <summary>The links of dead ends that lead to a site.</summary>
    private readonly HashSet<int> _branches = [];

    public Neighbourhood(WhatIfSolver whole, HydraulicState state, IEnumerable<int> sites)
    {
        _skeleton = state.Model.Skeleton;

        // Rows are numbered one part of the network after another, so sites that follow each other lie together.
        _sites = [.. sites.Distinct().Where(site => state.PressureM(site) is not null).OrderBy(RowAbove)];
        _placeOfSite = _sites.Index().ToDictionary(site => site.Item, site => site.Index);

        Probe(whole, state);
        _shares = ReadShares(whole.Work, state);
        Array.ForEach(_sites, AddWayToRow);
    }

    /// <summary>The links that carry at least a share of a fire's flow, and those that lead to a site.</summary>
    public int[] Links(double leastShare) => [.. Edges(leastShare).SelectMany(_skeleton.LinksOf), .. _branches];

    /// <summary>The part of the network's equations that those links make, from 0 to 1.</summary>
    public double Size(double leastShare) => (double)Edges(leastShare).Count / _shares.Length;

    public bool HasSite(int node) => _placeOfSite.ContainsKey(node);

    /// <summary>The one of the equal groups of neighbouring sites that has this site.</summary>
    public int[] SitesBeside(int site, int groupSize)
    {
        var first = _placeOfSite[site] / groupSize * groupSize;
        return _sites[first..Math.Min(first + groupSize, _sites.Length)];
    }

    private List<int> Edges(double leastShare)
    {
        var edges = new List<int>();
        for (var edge = 0; edge < _shares.Length; edge++)
        {
            if (_shares[edge] >= leastShare)
            {
                edges.Add(edge);
            }
        }

        return edges;
    }

    /// <summary>Eight what-ifs, in each of which an eighth of the sites share one fire's flow.</summary>
    private void Probe(WhatIfSolver whole, HydraulicState state)
    {
        const int Probes = WhatIfSolver.MostScenarios;
        whole.Begin(state, Probes);
        for (var probe = 0; probe < Probes; probe++)
        {
            var group = _sites[(probe * _sites.Length / Probes)..((probe + 1) * _sites.Length / Probes)];
            foreach (var site in group)
            {
                whole.Add(probe, new Draw(site, ProbeLpm / group.Length));
            }
        }

        whole.Solve();
    }

    private double[] ReadShares(Workspace probed, HydraulicState state)
    {
        var shares = new double[_skeleton.FirstOutlet];
        for (var edge = 0; edge < shares.Length; edge++)
        {
            var changes = Vector512.Abs(probed.Lanes(probed.Flow, edge) - Vector512.Create(state.Flow[edge]));
            var ofFour = Vector256.Max(changes.GetLower(), changes.GetUpper());
            var ofTwo = Vector128.Max(ofFour.GetLower(), ofFour.GetUpper());
            shares[edge] = Math.Max(ofTwo[0], ofTwo[1]) * Draw.LpmPerM3s / ProbeLpm;
        }

        return shares;
    }

    private int RowAbove(int node)
    {
        while (_skeleton.Hangs[node].Parent != Skeleton.None)
        {
            node = _skeleton.Hangs[node].Parent;
        }

        return _skeleton.RowOf[node];
    }

    private void AddWayToRow(int node)
    {
        while (_skeleton.Hangs[node].Parent != Skeleton.None)
        {
            var (parent, slot) = _skeleton.Hangs[node];
            var edge = _skeleton.EdgeOf[slot];
            if (edge < _skeleton.FirstOutlet)
            {
                _shares[edge] = 1;
                return;
            }

            _branches.Add(_skeleton.LinkOf[slot]);
            node = parent;
        }
    }
}
