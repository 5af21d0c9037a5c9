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
            var roadEnd = centre.Hill - Spot.Polar(uphill, SummitM);
            Wind(Ring(uphill), roadEnd, StreetKind.HillRoad, swayM: 60, wavelengthM: 450);
            DrawTerraces(centre.Hill, uphill + Math.PI);
        }

        DrawRiverBank(Land.RiverBankM);
        DrawRiverBank(-Land.RiverBankM);
    }

    /// <summary>Sends winding dead ends from the streets into whatever ground is still open.</summary>
    public void DrawSpurs()
    {
        Corner[] starts = [.. map.Corners.Where(corner => corner.Streets.Count is 1 or 2 && random.Happens(0.4))];
        foreach (var start in starts)
        {
            DrawSpur(start);
        }
    }

    /// <summary>A spur carries a dead end on, and leaves any other street at a right angle.</summary>
    private void DrawSpur(Corner start)
    {
        var along = (start.At - start.Streets[0].Beyond(start).At).Angle;
        var aside = start.Streets.Count == 1 ? 0 : (random.Next(2) - 0.5) * Math.PI;
        var heading = along + aside;
        var turn = 0.0;
        var last = start;
        for (var steps = random.Next(2, 9); steps > 0; steps--)
        {
            var bend = last.At + Spot.Polar(heading, StreetMap.StepM / 2);
            var spot = bend + Spot.Polar(heading + turn, StreetMap.StepM / 2);
            if (IsBlocked(spot))
            {
                return;
            }

            var next = map.Add(spot);
            StreetMap.Join(last, next, StreetKind.Lane, bend);
            last = next;
            heading += 2 * turn;
            turn = (turn / 2) + random.Between(-0.22, 0.22);
        }
    }

    private bool IsBlocked(Spot spot) =>
        map.Nearest(spot, StreetMap.StepM - 4) is not null
        || Math.Abs(land.FromRiverM(spot)) < Land.RiverBankM
        || land.HillOf(spot)?.Hill.DistanceTo(spot) < SummitM;

    private void Wind(Spot from, Spot to, StreetKind kind, double swayM, double wavelengthM)
    {
        var sway = random.Waves(wavelengthM);
        var length = from.DistanceTo(to);
        var aside = (to - from).Left * (swayM / length);

        // The sway dies away towards both ends, so that the road meets them.
        Spot Curve(double t)
        {
            var straight = from.Towards(to, t);
            var freedom = Math.Tanh(Math.Min(t, 1 - t) * length / (2 * swayM));
            return straight + (aside * (sway(straight) * freedom));
        }

        map.Trace(Curve, length, kind);
    }

    /// <summary>Lanes that leave the hill road on both sides and keep to a contour.</summary>
    private void DrawTerraces(Spot summit, double downhill)
    {
        foreach (var radius in new[] { 230, 340, 450 })
        {
            var first = downhill - random.Between(1.2, 2.6);
            var last = downhill + random.Between(1.2, 2.6);
            Spot Contour(double angle) =>
                summit + Spot.Polar(angle, radius * land.Bulge(summit + Spot.Polar(angle, radius)));
            map.Trace(t => Contour(double.Lerp(first, last, t)), radius * (last - first), StreetKind.Collector);
        }
    }

    private void DrawRiverBank(double offsetM)
    {
        Spot Bank(double t) => land.BesideRiver(((2 * t) - 1) * land.ReachM, offsetM);

        map.Trace(Bank, 3 * land.ReachM, StreetKind.Collector);
    }
}
