using HydrantDispatch.Solver.Calibration.Unknowns;

namespace HydrantDispatch.Solver.Calibration.Fitting;

/// <summary>
/// How large each kind of cause is in this town, and how noisy each kind of observation. They start at what is
/// usual, and follow the evidence as far as there is enough of it (MacKay's update of the marginal likelihood).
/// </summary>
/// <param name="OfCauses">Standard deviations, by <see cref="CauseKind"/>.</param>
/// <param name="OfNoise">By <see cref="ObservationKind"/>, as multiples of the expected noise.</param>
internal sealed record Spreads(double[] OfCauses, double[] OfNoise)
{
    /// <summary>The usual spread counts as much as this many causes that were measured well.</summary>
    private const double UsualWeight = 3;

    // The bounds of a spread, as multiples of the usual one.
    private const double Narrowest = 0.4;
    private const double Widest = 4;

    public static Spreads Usual { get; } =
        new([.. Enum.GetValues<CauseKind>().Select(UsualOf)], [.. Enum.GetValues<ObservationKind>().Select(_ => 1.0)]);

    public double this[CauseKind kind] => OfCauses[(int)kind];

    public double this[ObservationKind kind] => OfNoise[(int)kind];

    /// <summary>For good: learning does not bring it back.</summary>
    public Spreads Without(CauseKind kind) =>
        this with
        {
            OfCauses = [.. OfCauses.Select((spread, index) => index == (int)kind ? 0 : spread)],
        };

    public Spreads LearnedFrom(Posterior posterior, Causes causes, IReadOnlyList<Observation> observations)
    {
        var ofCauses = new Tally[OfCauses.Length];
        for (var cause = 0; cause < causes.Count; cause++)
        {
            ofCauses[(int)causes.KindOf(cause)].Add(posterior.Mean[cause], posterior.Resolved(cause));
        }

        var ofNoise = new Tally[OfNoise.Length];
        foreach (var (row, observation) in observations.Index())
        {
            var (noise, resolved) = posterior.NoiseIn(row);
            ofNoise[(int)observation.Kind].Add(noise, resolved);
        }

        double OfCause(Tally tally, int kind) => OfCauses[kind] == 0 ? 0 : tally.Spread(Usual.OfCauses[kind]);
        return new Spreads([.. ofCauses.Select(OfCause)], [.. ofNoise.Select(tally => tally.Spread(1))]);
    }

    public bool IsNear(Spreads other)
    {
        var pairs = OfCauses.Zip(other.OfCauses).Concat(OfNoise.Zip(other.OfNoise));
        return pairs.All(pair => Math.Abs(pair.First - pair.Second) <= 0.15 * pair.First);
    }

    /// <summary>
    /// A friction of e^0.4 is a Hazen-Williams C a fifth lower. Together these let one pipe's C be out by a
    /// third or so, as an old unlined main's can be.
    /// </summary>
    private static double UsualOf(CauseKind kind) =>
        kind switch
        {
            CauseKind.EveryPipe => 0.4,
            CauseKind.PipeSize or CauseKind.District => 0.2,
            CauseKind.PipeTag or CauseKind.StatedRoughness or CauseKind.Neighbourhood => 0.15,
            CauseKind.OnePipe => 0.25,
            CauseKind.EveryDemand or CauseKind.DistrictDemand => 0.15,
            CauseKind.Fluctuation => 0.1,
            CauseKind.Head => 1.5,
            _ => 1,
        };

    private struct Tally
    {
        private double _squares;
        private double _count;

        /// <param name="resolved">From 0 to 1: how far the evidence fixed the value.</param>
        public void Add(double value, double resolved)
        {
            _squares += value * value;
            _count += resolved;
        }

        public readonly double Spread(double usual)
        {
            var variance = (_squares + (UsualWeight * usual * usual)) / (_count + UsualWeight);
            return Math.Clamp(Math.Sqrt(variance), Narrowest * usual, Widest * usual);
        }
    }
}
