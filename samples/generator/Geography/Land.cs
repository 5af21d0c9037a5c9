namespace HydrantDispatch.Samples.Geography;

/// <summary>An old market centre, the directions in which main roads leave it, and the hill beside it.</summary>
internal sealed record Centre(Spot At, IReadOnlyList<Spot> RoadsTo, Spot Hill);

/// <summary>
/// Rolling ground with a river. A small town has one centre; a city is many that have grown together.
/// </summary>
internal sealed class Land
{
    /// <summary>How far from its centre a street may lie.</summary>
    public const double CentreReachM = 2600;

    public const double HillRadiusM = 520;
    public const double RiverBankM = 70;
    public const double RiverHalfWidthM = 26;

    private const double CentreSpacingM = 3150;
    private const double HillHeightM = 58;

    private readonly Func<Spot, double> rolling;
    private readonly Func<Spot, double> meander;
    private readonly Func<Spot, double> ridges;
    private readonly SpotIndex<Centre> byHill = new(2 * HillRadiusM);

    public Land(int centres, Random random)
    {
        rolling = random.Waves(2600);
        meander = random.Waves(1500);
        ridges = random.Waves(800);
        var steps = Enumerable.Range(-centres, (2 * centres) + 1).ToArray();
        var honeycomb =
            from row in steps
            from column in steps
            select (Spot.Polar(0.3, column) + Spot.Polar(0.3 + (Math.PI / 3), row)) * CentreSpacingM;
        Spot[] places = [.. honeycomb.OrderBy(at => at.Length + random.Between(0, 1500)).Take(centres)];
        Centres = [.. places.Select(at => Found(at, places, random))];
        ReachM = places.Max(at => at.Length) + CentreReachM;
        foreach (var centre in Centres)
        {
            byHill.Add(centre.Hill, centre);
        }
    }

    public IReadOnlyList<Centre> Centres { get; }

    /// <summary>How far from the origin a street may lie.</summary>
    public double ReachM { get; }

    public Centre NearestCentre(Spot at) => Centres.MinBy(centre => centre.At.DistanceTo(at))!;

    /// <summary>The middle of the river, which flows from west to east.</summary>
    public Spot RiverAt(double x) => new(x, -620 + (0.22 * x) + (300 * meander(new Spot(x, 0))));

    /// <summary>That far from the middle of the river, to its north if positive.</summary>
    public Spot BesideRiver(double x, double offsetM)
    {
        var middle = RiverAt(x);
        var downstream = RiverAt(x + 1) - middle;
        return middle + Spot.Polar(downstream.Left.Angle, offsetM);
    }

    /// <summary>Distance from the middle of the river, positive on its north side.</summary>
    public double FromRiverM(Spot at)
    {
        var (here, next) = (RiverAt(at.X), RiverAt(at.X + 1));
        return (at.Y - here.Y) / here.DistanceTo(next);
    }

    /// <summary>The centre on whose hill a place lies, if any. A hill is a pressure zone of its own.</summary>
    public Centre? HillOf(Spot at) => byHill.Nearest(at, HillRadiusM * Bulge(at));

    /// <summary>How much farther than a circle's the contours of a hill reach here.</summary>
    public double Bulge(Spot at) => 1 + (0.22 * ridges(at));

    public double ElevationM(Spot at)
    {
        var plain = 16 + (8 * rolling(at)) + (6 * Math.Tanh(Math.Abs(FromRiverM(at)) / 700));
        var scale = 0.8 * HillRadiusM * Bulge(at);
        var fromSummit = byHill.Nearest(at, 3 * HillRadiusM)?.Hill.DistanceTo(at) / scale;
        return plain + (fromSummit is { } r ? HillHeightM * Math.Exp(-r * r) : 0);
    }

    /// <summary>Roads lead to each neighbouring centre, and out into the country where there is none.</summary>
    private static Centre Found(Spot at, Spot[] places, Random random)
    {
        Spot RoadEnd(int sixth)
        {
            var neighbour = at + Spot.Polar(0.3 + (sixth * Math.PI / 3), CentreSpacingM);
            return places.Any(place => place.DistanceTo(neighbour) < 1)
                ? at.Towards(neighbour, 0.5)
                : at + Spot.Polar((neighbour - at).Angle + random.Between(-0.25, 0.25), CentreReachM);
        }

        Spot[] roads = [.. Enumerable.Range(0, 6).Select(RoadEnd)];
        var betweenFirstRoads = ((roads[0] - at).Angle + (roads[1] - at).Angle) / 2;
        return new Centre(at, roads, Hill: at + Spot.Polar(betweenFirstRoads, 1800));
    }
}
