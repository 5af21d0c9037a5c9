using HydrantDispatch.Samples.Geography;
using HydrantDispatch.Samples.Streets;

namespace HydrantDispatch.Samples.Water;

/// <summary>A hydrant has its main's diameter, and a cistern has a volume.</summary>
internal sealed record FireSource(string Id, string Kind, Spot At, int? DiameterMm = null, int? VolumeM3 = null);

/// <summary>Places what a fire truck can draw from.</summary>
internal sealed class FireSources(Land land, Waterworks works, Random random)
{
    private const double MainPerHydrantM = 150;
    private const double LeastApartM = 55;

    private static readonly int[] CisternVolumesM3 = [40, 40, 60, 20, 40, 100, 40, 40, 60, 40];

    public IReadOnlyList<FireSource> Place()
    {
        Main[] mains = [.. works.Mains.Where(HasRoomBeside)];
        random.Shuffle(mains);

        var hydrants = (int)(works.Mains.Sum(main => main.Street.LengthM) / MainPerHydrantM);
        return
        [
            .. Hydrants(mains, hydrants),
            .. Cisterns(mains.Reverse(), hydrants / 60),
            .. Wells(mains.Skip(mains.Length / 2), hydrants / 500),
            .. Landings(),
        ];
    }

    private static Spot MiddleOf(Street street) => street.From.At.Towards(street.To.At, 0.5);

    private bool HasRoomBeside(Main main) =>
        main.Street.LengthM > 35 && Math.Abs(land.FromRiverM(MiddleOf(main.Street))) > Land.RiverBankM - 15;

    /// <summary>Numbered in bands from north to south.</summary>
    private IEnumerable<FireSource> Hydrants(IEnumerable<Main> mains, int count)
    {
        var sites = SpreadOut(mains, asideM: 3, LeastApartM).Where(site => IsClearOfOutlets(site.At)).Take(count);
        var inBands = sites.OrderBy(site => (Math.Floor(-site.At.Y / 300), site.At.X));
        foreach (var (index, (at, main)) in inBands.Index())
        {
            yield return new FireSource($"H-{index + 1:0000}", "hydrant", at, DiameterMm: main.DiameterMm);
        }
    }

    private IEnumerable<FireSource> Cisterns(IEnumerable<Main> mains, int count)
    {
        var sites = SpreadOut(mains, asideM: 12, apartM: 400).Take(count);
        foreach (var (index, site) in sites.Index())
        {
            var volumeM3 = CisternVolumesM3[index % CisternVolumesM3.Length];
            yield return new FireSource($"C-{index + 1:000}", "cistern", site.At, VolumeM3: volumeM3);
        }
    }

    private IEnumerable<FireSource> Wells(IEnumerable<Main> mains, int count)
    {
        var sites = SpreadOut(mains, asideM: 15, apartM: 400).Take(count);
        return sites.Select((site, index) => new FireSource($"W-{index + 1:00}", "well", site.At));
    }

    /// <summary>One on the north bank for each centre that is near the river.</summary>
    private IEnumerable<FireSource> Landings()
    {
        var sites =
            from centre in land.Centres
            let midstream = land.RiverAt(centre.At.X - 300)
            where midstream.DistanceTo(centre.At) < 1500
            select midstream + new Spot(0, Land.RiverBankM - 25);
        return sites.Select((at, index) => new FireSource($"R-{index + 1:00}", "open-water", at));
    }

    /// <summary>
    /// A reservoir's outlets run close beside the street mains, where a hydrant might belong to either.
    /// </summary>
    private bool IsClearOfOutlets(Spot at) => works.Reservoirs.All(reservoir => reservoir.At.DistanceTo(at) > 80);

    /// <summary>A site beside each main in turn, leaving out those too near an earlier one.</summary>
    private IEnumerable<(Spot At, Main Main)> SpreadOut(IEnumerable<Main> mains, double asideM, double apartM)
    {
        var taken = new SpotIndex<Main>(2 * apartM);
        foreach (var main in mains)
        {
            var middle = main.Street.Bend ?? MiddleOf(main.Street);
            var end = random.Happens(0.5) ? main.Street.From.At : main.Street.To.At;
            var onMain = middle.Towards(end, random.Between(0, 0.5));
            var at = onMain + Spot.Polar((end - middle).Left.Angle, asideM * random.Between(0.7, 1.3));
            if (taken.Nearest(at, apartM) is null)
            {
                taken.Add(at, main);
                yield return (at, main);
            }
        }
    }
}
