using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>Judges single rows of a list in degrees by where the rest lie.</summary>
internal static class SwappedRows
{
    private const double SameRegionM = 100_000;

    /// <summary>
    /// The positions, with each row turned the way that most are, where it is far from them as written and among them
    /// when swapped.
    /// </summary>
    public static MapPoint[] Align(IReadOnlyList<ListedSource> sources, List<Problem> problems)
    {
        // Whether most rows are the right way round is decided later, so only the size of the numbers counts here.
        MapPoint[] points = [.. sources.Select(source => source.Position)];
        var ways = points.GroupBy(point => point.X > point.Y);
        var commoner = ways.MaxBy(way => (way.Count(), way.First().AreDegrees()))!;
        var middle = commoner.ToList().Middle();
        foreach (var (index, source) in sources.Index())
        {
            if (IsSwapped(source.Position, middle))
            {
                points[index] = source.Position.Swapped();
                var id = Words.Quote(source.Id);
                var message = $"{id} has latitude and longitude swapped against the other rows, and was corrected";
                problems.Add(new Problem(source.Line, message) { Cause = "swapped" });
            }
        }

        return points;
    }

    /// <summary>Rows so far from the rest that a digit or a sign is probably wrong.</summary>
    public static IEnumerable<Problem> Strays(IReadOnlyList<ListedSource> sources)
    {
        var middle = sources.Select(source => source.Position).ToList().Middle();
        double[] distancesM = [.. sources.Select(source => source.Position.MetresTo(middle))];
        var upperQuartileM = distancesM.Order().ElementAt((distancesM.Length - 1) * 3 / 4);
        var limitM = Math.Max(SameRegionM, 10 * upperQuartileM);
        foreach (var (source, distanceM) in sources.Zip(distancesM))
        {
            if (distanceM > limitM)
            {
                yield return new Problem(
                    source.Line,
                    $"{Words.Quote(source.Id)} lies {distanceM / 1000:N0} km from the rest, "
                        + $"at {source.Position.Describe()}; check its position"
                )
                {
                    Cause = "far from the rest",
                };
            }
        }
    }

    private static bool IsSwapped(MapPoint point, MapPoint middle)
    {
        var degreesAwayIfSwapped = point.Swapped().DistanceTo(middle);
        if (point.DistanceTo(middle) > 5 && degreesAwayIfSwapped < 1)
        {
            return true;
        }

        // A row that is out of range as written may lie farther from the rest.
        var onlyPossibleSwapped = middle.AreDegrees() && !point.AreDegrees() && point.Swapped().AreDegrees();
        return onlyPossibleSwapped && degreesAwayIfSwapped < 20;
    }
}
