using System.Runtime.InteropServices;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Streets;

namespace HydrantDispatch.Worker.Catalog.Streets.Joining;

/// <summary>The lines that end at one point.</summary>
/// <param name="Line">One of them.</param>
/// <param name="Motorways">How many of them are motorways.</param>
/// <param name="Passing">How many are motorways, bridges or tunnels.</param>
/// <param name="IsOnLine">Another line runs through the point.</param>
internal readonly record struct Ending(int Line, int Count, int Motorways, int Passing, bool IsOnLine)
{
    public static Dictionary<MapPoint, Ending> AllOf(List<StreetLine> lines)
    {
        var endings = new Dictionary<MapPoint, Ending>();
        foreach (var (index, line) in lines.Index())
        {
            var motorway = line.Traits.Kind == WayKind.Motorway ? 1 : 0;
            var passing = line.IsOffGround ? 1 : motorway;
            foreach (var end in (ReadOnlySpan<MapPoint>)[line.Points[0], line.Points[^1]])
            {
                ref var ending = ref CollectionsMarshal.GetValueRefOrAddDefault(endings, end, out _);
                ending = new(index, ending.Count + 1, ending.Motorways + motorway, ending.Passing + passing, false);
            }
        }

        foreach (var point in lines.SelectMany(line => line.Points[1..^1]).Where(endings.ContainsKey))
        {
            endings[point] = endings[point] with { IsOnLine = true };
        }

        return endings;
    }
}
