using HydrantDispatch.Samples.Geography;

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
        Main[] mains =
        [
            .. works.Mains.Where(main =>
                main.Street.LengthM > 35
                && Math.Abs(land.FromRiverM(main.Street.From.At.Towards(main.Street.To.At, 0.5))) > Land.RiverBankM - 15
            ),
        ];
        random.Shuffle(mains);

        var hydrants = (int)(works.Mains.Sum(main => main.Street.LengthM) / MainPerHydrantM);
        var cisterns = SpreadOut(mains.Reverse(), asideM: 12, apartM: 400).Take(hydrants / 60);
        var wells = SpreadOut(mains.Skip(mains.Length / 2), asideM: 15, apartM: 400).Take(hydrants / 500);
        var landings = land
            .Centres.Select(centre => land.RiverAt(centre.At.X - 300))
            .Where((at, index) => at.DistanceTo(land.Centres[index].At) < 1500);
        return
        [
            .. SpreadOut(mains, asideM: 3, LeastApartM)
                .Where(site => IsClearOfOutlets(site.At))
                .Take(hydrants)
                .OrderBy(site => (Math.Floor(-site.At.Y / 300), site.At.X))
                .Select(
                    (site, index) =>
                        new FireSource($"H-{index + 1:0000}", "hydrant", site.At, DiameterMm: site.Main.DiameterMm)
                ),
            .. cisterns.Select(
                (site, index) =>
                    new FireSource(
                        $"C-{index + 1:000}",
                        "cistern",
                        site.At,
                        VolumeM3: CisternVolumesM3[index % CisternVolumesM3.Length]
                    )
            ),
            .. wells.Select((site, index) => new FireSource($"W-{index + 1:00}", "well", site.At)),
            .. landings.Select(
                (at, index) => new FireSource($"R-{index + 1:00}", "open-water", at + new Spot(0, Land.RiverBankM - 25))
            ),
        ];
    }

    /// <summary>A reservoir's outlets run close beside the street mains, where a hydrant might belong to either.</summary>
    private bool IsClearOfOutlets(Spot at) => works.Reservoirs.All(reservoir => reservoir.At.DistanceTo(at) > 80);

    /// <summary>A site beside each main in turn, leaving out those too near an earlier one.</summary>
    private IEnumerable<(Spot At, Main Main)> SpreadOut(IEnumerable<Main> mains, double asideM, double apartM)
    {
        var taken = new SpotIndex<Main>(2 * apartM);
        foreach (var main in mains)
        {
            var (middle, end) = (
                main.Street.Bend ?? main.Street.From.At.Towards(main.Street.To.At, 0.5),
                random.Happens(0.5) ? main.Street.From.At : main.Street.To.At
            );
            var at =
                middle.Towards(end, random.Between(0, 0.5))
                + Spot.Polar((end - middle).Left.Angle, asideM * random.Between(0.7, 1.3));
            if (taken.Nearest(at, apartM) is null)
            {
                taken.Add(at, main);
                yield return (at, main);
            }
        }
    }
}
