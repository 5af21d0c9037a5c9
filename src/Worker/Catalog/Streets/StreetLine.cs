using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Streets;

/// <summary>A line of a street map, in degrees. If it is one-way, its points are in the order of travel.</summary>
internal sealed record StreetLine(WayTraits Traits, MapPoint[] Points)
{
    public double LengthM => Points.Skip(1).Select((point, before) => Points[before].MetresTo(point)).Sum();

    public bool IsOneWay => Traits.Traffic != Traffic.BothWays;

    public bool IsOffGround => Traits.Level != Level.Ground;

    /// <summary>Null for what is only drawn.</summary>
    public Way? ToWay() =>
        Traits.Kind is { } kind
            ? new Way(kind, Array.ConvertAll(Points, point => new GeoPoint(point.Y, point.X)))
            {
                Name = Traits.Name,
                OneWay = IsOneWay,
                OffGround = IsOffGround,
            }
            : null;

    /// <summary>
    /// Pieces of at most that length, or of one segment. No point is made up, since it might fall on another way's.
    /// </summary>
    public IEnumerable<StreetLine> Cut(double longestM)
    {
        var start = 0;
        var lengthM = 0.0;
        for (var end = 1; end < Points.Length; end++)
        {
            var stepM = Points[end - 1].MetresTo(Points[end]);
            if (lengthM > 0 && lengthM + stepM > longestM)
            {
                yield return this with
                {
                    Points = Points[start..end],
                };
                start = end - 1;
                lengthM = 0;
            }

            lengthM += stepM;
        }

        yield return start == 0 ? this : this with { Points = Points[start..] };
    }
}
