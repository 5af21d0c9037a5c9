using HydrantDispatch.Samples.Geography;

namespace HydrantDispatch.Samples.Streets;

/// <summary>The streets that follow the land rather than a grid.</summary>
internal sealed class Roads(StreetMap map, Land land, Random random)
{
    public const double RingRadiusM = 950;

    /// <summary>The top of a hill is left to its tank.</summary>
    private const double SummitM = 170;

    public void DrawMainRoads()
    {
        foreach (var centre in land.Centres)
        {
            var wobble = random.Waves(1900);
            Spot Ring(double angle) =>
                centre.At + Spot.Polar(angle, RingRadiusM * (1 + (0.2 * wobble(Spot.Polar(angle, RingRadiusM)))));

            foreach (var end in centre.RoadsTo)
            {
                Wind(centre.At, end, StreetKind.Arterial, swayM: 170, wavelengthM: 1700);
            }

            map.Trace(t => Ring(t * Math.Tau), Math.Tau * RingRadiusM, StreetKind.Arterial);

            var uphill = (centre.Hill - centre.At).Angle;
            Wind(
                Ring(uphill),
                centre.Hill - Spot.Polar(uphill, SummitM),
                StreetKind.HillRoad,
                swayM: 60,
                wavelengthM: 450
            );
            DrawTerraces(centre.Hill, uphill + Math.PI);
        }

        DrawRiverBank(Land.RiverBankM);
        DrawRiverBank(-Land.RiverBankM);
    }

    /// <summary>Sends winding dead ends from the streets into whatever ground is still open.</summary>
    public void DrawSpurs()
    {
        foreach (
            var start in map.Corners.Where(corner => corner.Streets.Count is 1 or 2 && random.Happens(0.4)).ToArray()
        )
        {
            var heading =
                (start.At - start.Streets[0].Beyond(start).At).Angle
                + (start.Streets.Count == 1 ? 0 : (random.Next(2) - 0.5) * Math.PI);
            var (last, turn) = (start, 0.0);
            for (var steps = random.Next(2, 9); steps > 0; steps--)
            {
                var bend = last.At + Spot.Polar(heading, StreetMap.StepM / 2);
                var spot = bend + Spot.Polar(heading + turn, StreetMap.StepM / 2);
                if (
                    map.Nearest(spot, StreetMap.StepM - 4) is not null
                    || Math.Abs(land.FromRiverM(spot)) < Land.RiverBankM
                    || land.HillOf(spot)?.Hill.DistanceTo(spot) < SummitM
                )
                {
                    break;
                }

                var next = map.Add(spot);
                StreetMap.Join(last, next, StreetKind.Lane, bend);
                (last, heading, turn) = (next, heading + (2 * turn), (turn / 2) + random.Between(-0.22, 0.22));
            }
        }
    }

    private void Wind(Spot from, Spot to, StreetKind kind, double swayM, double wavelengthM)
    {
        var (sway, length) = (random.Waves(wavelengthM), from.DistanceTo(to));
        var aside = (to - from).Left * (swayM / length);
        map.Trace(
            t =>
                from.Towards(to, t)
                + (aside * (sway(from.Towards(to, t)) * Math.Tanh(Math.Min(t, 1 - t) * length / (2 * swayM)))),
            length,
            kind
        );
    }

    /// <summary>Lanes that leave the hill road on both sides and keep to a contour.</summary>
    private void DrawTerraces(Spot summit, double downhill)
    {
        foreach (var radius in new[] { 230, 340, 450 })
        {
            var (first, last) = (downhill - random.Between(1.2, 2.6), downhill + random.Between(1.2, 2.6));
            Spot Contour(double angle) =>
                summit + Spot.Polar(angle, radius * land.Bulge(summit + Spot.Polar(angle, radius)));
            map.Trace(t => Contour(double.Lerp(first, last, t)), radius * (last - first), StreetKind.Collector);
        }
    }

    private void DrawRiverBank(double offsetM) =>
        map.Trace(
            t =>
            {
                var middle = land.RiverAt(((2 * t) - 1) * land.ReachM);
                return middle + Spot.Polar((land.RiverAt(middle.X + 1) - middle).Left.Angle, offsetM);
            },
            3 * land.ReachM,
            StreetKind.Collector
        );
}
