namespace HydrantDispatch.Samples.Geography;

internal static class Chance
{
    public static double Between(this Random random, double least, double most) =>
        double.Lerp(least, most, random.NextDouble());

    public static bool Happens(this Random random, double probability) => random.NextDouble() < probability;

    /// <summary>A smooth random field between -1 and 1: three waves at odd angles.</summary>
    public static Func<Spot, double> Waves(this Random random, double wavelengthM)
    {
        var turn = random.Between(0, Math.Tau);
        Spot Wave(int index) => Spot.Polar(turn + (index * 2.2), Math.Tau / (wavelengthM * random.Between(0.6, 1.4)));
        var (a, b, c) = (Wave(0), Wave(1), Wave(2));
        var phase = random.Between(0, 100);
        return at =>
            (Math.Sin(a.Dot(at) + phase) + Math.Sin(b.Dot(at) + (2 * phase)) + Math.Sin(c.Dot(at) + (3 * phase))) / 3;
    }

    /// <summary>One place in each square of a grid that covers the given reach from the origin.</summary>
    public static IEnumerable<Spot> Scatter(this Random random, double reachM, double spacingM)
    {
        var steps = (int)Math.Ceiling(reachM / spacingM);
        var range = Enumerable.Range(-steps, (2 * steps) + 1);
        Spot Near(int x, int y) => new(x + random.Between(-0.35, 0.35), y + random.Between(-0.35, 0.35));

        return range.SelectMany(x => range.Select(y => Near(x, y) * spacingM));
    }
}
