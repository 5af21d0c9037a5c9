using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>Judges single rows of a list in degrees by where the rest lie.</summary>
internal static class SwappedRows
{
    private const double SameRegionM = 100_000;

    /// <summary>The positions, with each row turned the way that most are, where it is far from them as written and among them when swapped.</summary>
    public static MapPoint[] Align(IReadOnlyList<ListedSource> sources, List<Problem> problems)
    {
        // Whether most rows are the right way round is decided later, so only the size of the numbers counts here.
        MapPoint[] points = [.. sources.Select(source => source.Position)];
        var middle = points
            .GroupBy(point => point.X > point.Y)
            .MaxBy(way => (way.Count(), way.First().AreDegrees()))!
            .ToList()
            .Middle();
        foreach (var (index, source) in sources.Index())
        {
            var (written, swapped) = (source.Position.DistanceTo(middle), source.Position.Swapped().DistanceTo(middle));
            if (
                (written > 5 && swapped < 1)
                || (
                    middle.AreDegrees()
                    && !source.Position.AreDegrees()
                    && source.Position.Swapped().AreDegrees()
                    && swapped < 20
                )
            )
            {
                points[index] = source.Position.Swapped();
                problems.Add(
                    new Problem(
                        source.Line,
                        $"{Words.Quote(source.Id)} has latitude and longitude swapped against the other rows, and was corrected"
                    )
                );
            }
        }

        return points;
    }

    /// <summary>Rows so far from the rest that a digit or a sign is probably wrong.</summary>
    public static IEnumerable<Problem> Strays(IReadOnlyList<ListedSource> sources)
    {
        var middle = sources.Select(source => source.Position).ToList().Middle();
        double[] distancesM = [.. sources.Select(source => source.Position.MetresTo(middle))];
        var limitM = Math.Max(SameRegionM, 10 * distancesM.Order().ElementAt((distancesM.Length - 1) * 3 / 4));
        return sources
            .Zip(distancesM)
            .Where(pair => pair.Second > limitM)
            .Select(pair => new Problem(
                pair.First.Line,
                $"{Words.Quote(pair.First.Id)} lies {pair.Second / 1000:N0} km from the rest, at {pair.First.Position.Describe()}; check its position"
            ));
    }
}
