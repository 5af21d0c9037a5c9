using HydrantDispatch.Samples.Geography;

namespace HydrantDispatch.Samples.Streets;

/// <summary>A street from end to end, or a bridge. The shortest lanes have no name.</summary>
internal sealed record NamedStreet(string? Name, StreetKind Kind, bool IsBridge, IReadOnlyList<Spot> Points);

/// <summary>Joins stretches that run on from each other into streets, named after their districts.</summary>
internal sealed class StreetNames(Land land, Districts districts, IReadOnlyList<Street> stretches)
{
    private const int FewestPointsForName = 4;

    private static readonly string[] Avenues = ["大通り", "街道", "中央通り", "本通り", "新道"];
    private static readonly string[] Collectors =
    [
        "通り",
        "仲通り",
        "学校通り",
        "公園通り",
        "銀杏通り",
        "宮前通り",
        "市場通り",
    ];
    private static readonly string[] Bridges = ["橋", "大橋", "新橋"];

    private readonly HashSet<Street> unused = [.. stretches];
    private readonly Dictionary<string, int> timesUsed = [];

    private readonly ILookup<Corner, Street> atCorner = stretches
        .SelectMany(street => new[] { (End: street.From, street), (End: street.To, street) })
        .ToLookup(entry => entry.End, entry => entry.street);

    public IEnumerable<NamedStreet> Draw()
    {
        foreach (var first in stretches.Where(unused.Remove))
        {
            var back = Onward(first, first.From);
            back.Reverse();
            List<Spot> points = [.. back, .. PointsOf(first), .. Onward(first, first.To)];
            yield return new NamedStreet(NameOf(first, points), first.Kind, IsBridge(first), points);
        }
    }

    private static Spot[] PointsOf(Street street) =>
        street.Bend is { } bend ? [street.From.At, bend, street.To.At] : [street.From.At, street.To.At];

    /// <summary>The cosine of the turn from one stretch into the next.</summary>
    private static double Straightness(Street from, Corner corner, Street to)
    {
        var before = corner.At - from.Beyond(corner).At;
        var after = to.Beyond(corner).At - corner.At;
        return before.Dot(after) / (before.Length * after.Length);
    }

    private bool IsBridge(Street street)
    {
        var offsetsM = Array.ConvertAll(PointsOf(street), land.FromRiverM);
        return offsetsM.Min() < Land.RiverHalfWidthM && offsetsM.Max() > -Land.RiverHalfWidthM;
    }

    /// <summary>The points beyond a corner, for as long as a stretch of the same kind runs about straight on.</summary>
    private List<Spot> Onward(Street street, Corner corner)
    {
        List<Spot> points = [];
        while (NextAfter(street, corner) is { } next)
        {
            unused.Remove(next);
            street = next;
            corner = next.Beyond(corner);
            points.AddRange(next.Bend is { } bend ? [bend, corner.At] : [corner.At]);
        }

        return points;
    }

    private Street? NextAfter(Street street, Corner corner) =>
        atCorner[corner]
            .Where(next => unused.Contains(next) && next.Kind == street.Kind && IsBridge(next) == IsBridge(street))
            .Where(next => Straightness(street, corner, next) > 0.6)
            .MaxBy(next => Straightness(street, corner, next));

    private string? NameOf(Street street, List<Spot> points)
    {
        if (points.Count < FewestPointsForName && !IsBridge(street))
        {
            return null;
        }

        var endings = street.Kind switch
        {
            _ when IsBridge(street) => Bridges,
            StreetKind.Arterial => Avenues,
            StreetKind.Collector or StreetKind.HillRoad => Collectors,
            _ => [],
        };
        var district = districts.Of(points[points.Count / 2]).Name;
        var fresh = endings.Select(ending => district + ending).FirstOrDefault(name => timesUsed.TryAdd(name, 1));
        if (fresh is not null)
        {
            return fresh;
        }

        // A town numbers the streets for which it has no name.
        timesUsed[district] = timesUsed.GetValueOrDefault(district) + 1;
        return $"{district}{timesUsed[district]}号線";
    }
}
