using HydrantDispatch.Samples.Geography;

namespace HydrantDispatch.Samples.Streets;

/// <summary>
/// The streets that have a main. The town spreads from its centres, fastest along the main roads, until it has
/// the junctions wanted: that gives it a ragged outline and leaves no part cut off.
/// </summary>
internal sealed class Settlement
{
    private readonly Centre?[] hills;

    public Settlement(Land land, int junctions, Random random)
    {
        var map = new StreetMap();
        var roads = new Roads(map, land, random);
        roads.DrawMainRoads();
        new Neighbourhoods(map, land, random).Draw();
        roads.DrawSpurs();
        hills = [.. map.Corners.Select(corner => land.HillOf(corner.At))];

        var appeal = random.Waves(2200);
        var ascents = new Dictionary<Centre, Street>();
        double? Effort(Street street, Corner from)
        {
            var here = HillOf(from);
            var there = HillOf(street.Beyond(from));
            if (here != there)
            {
                // Each hill is entered once, by the first hill road to reach it.
                var isAscent = here is null && street.Kind == StreetKind.HillRoad && ascents.TryAdd(there!, street);
                if (!isAscent)
                {
                    return null;
                }
            }

            return street.LengthM * (1 + (0.6 * appeal(from.At))) / Ease(street, onHill: there is not null);
        }

        var starts = land.Centres.Select(centre => map.Nearest(centre.At, StreetMap.StepM)!);
        var reached = Routes.From(starts, Effort).Take(junctions).Select(step => step.Corner);
        Corners = [.. reached.OrderBy(corner => corner.Index)];

        var settled = Corners.ToHashSet();
        bool IsSettled(Street street) => settled.Contains(street.From) && settled.Contains(street.To);
        Ascents = ascents.Values.Where(IsSettled).ToHashSet();

        Paved = [.. Corners.SelectMany(corner => corner.Streets).Distinct().Where(IsSettled)];

        bool JoinsZones(Street street) => HillOf(street.From) != HillOf(street.To) && !Ascents.Contains(street);
        foreach (var corner in Corners)
        {
            corner.Streets.RemoveAll(street => !IsSettled(street) || JoinsZones(street));
        }

        var streets = Corners.SelectMany(corner => corner.Streets.Where(street => street.From == corner));
        Streets = [.. streets.Where(street => !Ascents.Contains(street))];
    }

    public IReadOnlyList<Corner> Corners { get; }

    public IReadOnlyList<Street> Streets { get; }

    /// <summary>Every street of the town, also those between two pressure zones, which have no main.</summary>
    public IReadOnlyList<Street> Paved { get; }

    /// <summary>
    /// The one street by which water climbs each hill. It holds a pump, and is not among <see cref="Streets"/>.
    /// </summary>
    public IReadOnlySet<Street> Ascents { get; }

    public Centre? HillOf(Corner corner) => hills[corner.Index];

    /// <summary>How many times faster than along a lane the town spreads.</summary>
    private static double Ease(Street street, bool onHill)
    {
        if (onHill || street.Kind == StreetKind.HillRoad)
        {
            return 3;
        }

        return street.Kind == StreetKind.Arterial ? 1.7 : 1;
    }
}
