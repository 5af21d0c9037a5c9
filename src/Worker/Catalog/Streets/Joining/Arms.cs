using System.Runtime.InteropServices;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Worker.Catalog.Streets.Joining;

internal static class Arms
{
    /// <summary>How many segments leave each point: one at a dead end, two along a line, more at a junction.</summary>
    public static Dictionary<MapPoint, int> Count(IEnumerable<StreetLine> lines)
    {
        var arms = new Dictionary<MapPoint, int>();
        foreach (var points in lines.Select(line => line.Points))
        {
            for (var index = 0; index < points.Length; index++)
            {
                var isEnd = index == 0 || index == points.Length - 1;
                CollectionsMarshal.GetValueRefOrAddDefault(arms, points[index], out _) += isEnd ? 1 : 2;
            }
        }

        return arms;
    }
}
