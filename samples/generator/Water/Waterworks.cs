using HydrantDispatch.Samples.Geography;
using HydrantDispatch.Samples.Streets;

namespace HydrantDispatch.Samples.Water;

internal sealed record Junction(Corner Corner, double ElevationM, double DemandLps);

internal sealed record Main(Street Street, int DiameterMm, int Roughness);

/// <summary>A service reservoir, which feeds the low ground by gravity through several outlets.</summary>
internal sealed record Reservoir(Spot At, IReadOnlyList<Corner> Outlets);

/// <summary>A pump at the foot of a hill, and the tank at its top.</summary>
internal sealed record HillSupply(
    Corner Suction,
    Corner Delivery,
    double PumpLps,
    Corner TankInlet,
    Spot TankAt,
    double TankFloorM
);

/// <summary>Gives a settlement its demands and sources, and sizes each main for the flow that it must carry.</summary>
internal sealed class Waterworks
{
    public const double ReservoirHeadM = 74;

    private const double DailyM3PerJunction = 11.8;
    private const double TankAboveHomesM = 18;
    private const double DesignVelocityMps = 0.9;

    private static readonly int[] DiametersMm = [75, 100, 150, 200, 250, 300, 350];

    public Waterworks(Land land, Settlement town, Random random)
    {
        double Crowding(Corner corner) =>
            random.Between(0.5, 1.5) * (1 + Math.Exp(-land.NearestCentre(corner.At).At.DistanceTo(corner.At) / 700));
        double[] shares = [.. town.Corners.Select(Crowding)];
        var lpsPerShare = DailyM3PerJunction / 86.4 / shares.Average();
        Junctions =
        [
            .. town.Corners.Zip(shares, (corner, share) =>
                new Junction(corner, land.ElevationM(corner.At), share * lpsPerShare)
            ),
        ];

        Corner[] crossroads =
        [
            .. town.Corners.Where(corner => town.HillOf(corner) is null && Arms(corner).Count() >= 4),
        ];
        Reservoirs = [.. land.Centres.Select(centre => PlaceReservoir(centre, crossroads))];

        var byHill = Junctions.ToLookup(junction => town.HillOf(junction.Corner));
        Hills =
        [
            .. town.Ascents.OrderBy(street => street.From.Index).Select(street => SupplyHill(town, street, byHill)),
        ];

        var peakLps = PeakFlows();
        Mains = [.. town.Streets.Select(street => Size(street, peakLps.GetValueOrDefault(street), random))];
    }

    /// <summary>Demand in each hour from midnight, as a multiple of the day's mean.</summary>
    public static IReadOnlyList<double> DailyPattern { get; } =
    [
        0.50,
        0.38,
        0.32,
        0.30,
        0.36,
        0.60,
        1.12,
        1.45,
        1.40,
        1.25,
        1.12,
        1.05,
        1.08,
        1.02,
        0.96,
        0.96,
        1.05,
        1.22,
        1.42,
        1.50,
        1.46,
        1.36,
        1.22,
        0.90,
    ];

    public IReadOnlyList<Junction> Junctions { get; }

    public IReadOnlyList<Main> Mains { get; }

    public IReadOnlyList<Reservoir> Reservoirs { get; }

    public IReadOnlyList<HillSupply> Hills { get; }

    private static IEnumerable<Corner> Arms(Corner corner) =>
        corner.Streets.Where(street => street.Kind == StreetKind.Arterial).Select(street => street.Beyond(corner));

    /// <summary>Beside a crossing of main roads north of the centre, so that its flow divides at once.</summary>
    private static Reservoir PlaceReservoir(Centre centre, Corner[] crossroads)
    {
        var ideal = centre.At + Spot.Polar(2.2, 0.6 * Roads.RingRadiusM);
        var hub = crossroads.MinBy(corner => corner.At.DistanceTo(ideal))!;
        return new Reservoir(hub.At + new Spot(14, 14), [.. Arms(hub)]);
    }

    private static HillSupply SupplyHill(Settlement town, Street ascent, ILookup<Centre?, Junction> byHill)
    {
        var delivery = town.HillOf(ascent.From) is null ? ascent.To : ascent.From;
        var centre = town.HillOf(delivery)!;
        var top = byHill[centre].MinBy(junction => junction.Corner.At.DistanceTo(centre.Hill))!.Corner;
        var pumpLps = Math.Ceiling(2 * byHill[centre].Sum(junction => junction.DemandLps));
        var floorM = Math.Round(byHill[centre].Max(junction => junction.ElevationM) + TankAboveHomesM);
        return new HillSupply(ascent.Beyond(delivery), delivery, pumpLps, top, centre.Hill, floorM);
    }

    private static Main Size(Street street, double peakLps, Random random)
    {
        var isDeadEnd = street.From.Streets.Count == 1 || street.To.Streets.Count == 1;
        var (leastMm, roughness) = street.Kind switch
        {
            StreetKind.Arterial or StreetKind.HillRoad => (200, 130),
            StreetKind.Collector => (150, 120),
            StreetKind.Lane => (isDeadEnd ? 75 : 100, 120),
            _ => (75, 90),
        };
        var neededMm = 1000 * Math.Sqrt(4 * peakLps / 1000 / (Math.PI * DesignVelocityMps));
        var diameterMm = DiametersMm.FirstOrDefault(mm => mm >= leastMm && mm >= neededMm, DiametersMm[^1]);
        var wear = 5 * random.Next(3);
        return new Main(street, diameterMm, roughness - wear);
    }

    /// <summary>How many times its length a street counts on a route from a reservoir.</summary>
    private static int Reluctance(Street street) =>
        street.Kind switch
        {
            StreetKind.Arterial => 1,
            StreetKind.Collector => 3,
            _ => 5,
        };

    /// <summary>
    /// The flow in each street if all water took one route from a reservoir, keeping to the larger roads.
    /// </summary>
    private Dictionary<Street, double> PeakFlows()
    {
        var peak = DailyPattern.Max();
        var load = Junctions.ToDictionary(junction => junction.Corner, junction => junction.DemandLps * peak);
        foreach (var hill in Hills)
        {
            load[hill.TankInlet] += hill.PumpLps;
        }

        var flows = new Dictionary<Street, double>();
        var outlets = Reservoirs.SelectMany(reservoir => reservoir.Outlets);
        var routes = Routes.From(outlets, (street, _) => street.LengthM * Reluctance(street));
        foreach (var (corner, via) in routes.Reverse())
        {
            if (via is not null)
            {
                flows[via] = load[corner];
                load[via.Beyond(corner)] += load[corner];
            }
        }

        return flows;
    }
}
