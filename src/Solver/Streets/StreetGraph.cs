using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics.Topology;

namespace HydrantDispatch.Solver.Streets;

/// <summary>Roads and paths, cut into stretches at the junctions where they meet. Immutable.</summary>
internal sealed class StreetGraph
{
    /// <summary>
    /// Ways that are joined to less than this are likely a yard or a platform that was mapped by itself.
    /// </summary>
    private const double LongestFragmentM = 500;

    private readonly Heading[] _headings;
    private readonly int[] _firstHeadingOf;
    private readonly int[] _partOf;
    private readonly double[] _lengthOfPartM;

    public StreetGraph(IReadOnlyList<Way> ways)
    {
        var junctions = NumberJunctions(ways);
        Stretches = [.. ways.SelectMany(way => Cut(way, junctions))];

        var headings = Stretches.SelectMany(one => new[] { new Heading(one, true), new Heading(one, false) });
        _headings = [.. headings.OrderBy(heading => heading.Start)];
        _firstHeadingOf = new int[junctions.Count + 1];
        foreach (var (index, heading) in _headings.Index())
        {
            _firstHeadingOf[heading.Start + 1] = index + 1;
        }

        _partOf = FindParts(Stretches, junctions.Count);
        _lengthOfPartM = new double[junctions.Count];
        foreach (var stretch in Stretches.Where(stretch => stretch.BearsHose))
        {
            _lengthOfPartM[PartOf(stretch)] += stretch.LengthM;
        }
    }

    public Stretch[] Stretches { get; }

    public ReadOnlySpan<Heading> Leaving(int junction) =>
        _headings.AsSpan(_firstHeadingOf[junction].._firstHeadingOf[junction + 1]);

    /// <summary>Hose can be laid between two stretches exactly if they are in the same part.</summary>
    public int PartOf(Stretch stretch) => _partOf[stretch.From];

    public bool IsFragment(Stretch stretch) => stretch.BearsHose && _lengthOfPartM[PartOf(stretch)] < LongestFragmentM;

    /// <summary>A junction is the end of a way, or a point that comes more than once.</summary>
    private static Dictionary<GeoPoint, int> NumberJunctions(IReadOnlyList<Way> ways)
    {
        HashSet<GeoPoint> seen = [];
        Dictionary<GeoPoint, int> junctions = [];
        foreach (var points in ways.Select(way => way.Points))
        {
            for (var index = 0; index < points.Count; index++)
            {
                var isEnd = index == 0 || index == points.Count - 1;
                if (!seen.Add(points[index]) || isEnd)
                {
                    junctions.TryAdd(points[index], junctions.Count);
                }
            }
        }

        return junctions;
    }

    private static IEnumerable<Stretch> Cut(Way way, Dictionary<GeoPoint, int> junctions)
    {
        var (first, from) = (0, junctions[way.Points[0]]);
        for (var index = 1; index < way.Points.Count; index++)
        {
            if (junctions.TryGetValue(way.Points[index], out var to))
            {
                yield return new Stretch(way, first, index, from, to);
                (first, from) = (index, to);
            }
        }
    }

    private static int[] FindParts(Stretch[] stretches, int junctions)
    {
        var parents = DisjointSets.Apart(junctions);
        foreach (var stretch in stretches.Where(stretch => stretch.BearsHose))
        {
            DisjointSets.Join(parents, stretch.From, stretch.To);
        }

        return [.. Enumerable.Range(0, junctions).Select(junction => DisjointSets.Root(parents, junction))];
    }
}
