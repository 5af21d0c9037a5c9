using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Tests.Incidents;

namespace HydrantDispatch.Tests.Lays;

/// <summary>Ways that are drawn in metres east and north of the usual fire.</summary>
internal static class Sketch
{
    /// <summary>Two streets 60 m apart, with a railway between them that is crossed 400 m to the east.</summary>
    public static Way[] RailwayTown =>
        [Road((-400, 0), (400, 0), (400, 60), (-400, 60)), Line(WayKind.Railway, (-600, 30), (600, 30))];

    public static Way Line(WayKind kind, params (double East, double North)[] points) =>
        new(kind, [.. points.Select(point => Street.At(point.East, point.North))]);

    public static Way Road(params (double East, double North)[] points) => Line(WayKind.Road, points);

    public static double LengthM(this IReadOnlyList<GeoPoint> route) =>
        route.Zip(route.Skip(1), Geodesy.MetresTo).Sum();

    /// <summary>
    /// A square kilometre of crooked blocks, with streets missing, paths, one-way streets, loops, a yard that joins
    /// nothing, and a railway that a few streets cross.
    /// </summary>
    public static List<Way> RandomTown(Random random)
    {
        const int Side = 12;
        const double BlockM = 85;
        const int RailwayRow = 5;
        double Jitter() => 40 * (random.NextDouble() - 0.5);

        var corners = new (double East, double North)[Side, Side];
        var places = Enumerable
            .Range(0, Side * Side)
            .Select(index => (Row: index / Side, Column: index % Side))
            .ToList();
        places.ForEach(at =>
            corners[at.Row, at.Column] = ((at.Column * BlockM) + Jitter(), (at.Row * BlockM) + Jitter())
        );

        const double RailwayM = (RailwayRow + 0.5) * BlockM;
        List<Way> ways = [Line(WayKind.Railway, (-200, RailwayM), (500, RailwayM), (1200, RailwayM))];
        void Join((double East, double North) from, (double East, double North) to, double chance)
        {
            var bend = (((from.East + to.East) / 2) + Jitter(), ((from.North + to.North) / 2) + Jitter());
            var way = Line(random.NextDouble() < 0.2 ? WayKind.Path : WayKind.Road, from, bend, to);
            if (random.NextDouble() < chance)
            {
                ways.Add(way with { OneWay = random.NextDouble() < 0.3, OffGround = random.NextDouble() < 0.05 });
            }
        }

        foreach (var (row, column) in places.Where(at => at is { Row: < Side - 1, Column: < Side - 1 }))
        {
            var corner = corners[row, column];
            Join(corner, corners[row, column + 1], chance: 0.8);
            Join(corner, corners[row + 1, column], chance: row == RailwayRow ? 0.2 : 0.8);
            if (random.NextDouble() < 0.1)
            {
                var (east, north) = corner;
                ways.Add(Road(corner, (east + 30, north + 10), (east + 10, north + 30), corner));
                ways.Add(Line(WayKind.Path, (east + 40, north + 40), (east + 55, north + 45)));
            }
        }

        return ways;
    }
}
