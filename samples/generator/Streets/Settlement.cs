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
            var (here, there) = (HillOf(from), HillOf(street.Beyond(from)));
            var isOpen =
                here == there || (here is null && street.Kind == StreetKind.HillRoad && ascents.TryAdd(there!, street));
            var ease =
                there is not null || street.Kind == StreetKind.HillRoad ? 3
                : street.Kind == StreetKind.Arterial ? 1.7
                : 1;
            return isOpen ? street.LengthM * (1 + (0.6 * appeal(from.At))) / ease : null;
        }

        Corners =
        [
            .. Routes
                .From(land.Centres.Select(centre => map.Nearest(centre.At, StreetMap.StepM)!), Effort)
                .Take(junctions)
                .Select(step => step.Corner)
                .OrderBy(corner => corner.Index),
        ];
        var settled = Corners.ToHashSet();
        Ascents = ascents
            .Values.Where(street => settled.Contains(street.From) && settled.Contains(street.To))
            .ToHashSet();
        foreach (var corner in Corners)
        {
            corner.Streets.RemoveAll(street =>
                !settled.Contains(street.Beyond(corner))
                || (HillOf(street.From) != HillOf(street.To) && !Ascents.Contains(street))
            );
        }

        Streets =
        [
            .. Corners.SelectMany(corner =>
                corner.Streets.Where(street => street.From == corner && !Ascents.Contains(street))
            ),
        ];
    }

    public IReadOnlyList<Corner> Corners { get; }

    public IReadOnlyList<Street> Streets { get; }

    /// <summary>The one street by which water climbs each hill. It holds a pump, and is not among <see cref="Streets"/>.</summary>
    public IReadOnlySet<Street> Ascents { get; }

    public Centre? HillOf(Corner corner) => hills[corner.Index];
}
