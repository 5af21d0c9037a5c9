namespace HydrantDispatch.Solver.Leakage;

/// <summary>
/// The flow of one step while nobody was using water. Use only ever adds flow, so this is the centre of the lowest
/// cluster among the step's readings. The least reading would not do, since a meter's noise goes both ways.
/// </summary>
/// <param name="Count">The readings in the cluster.</param>
/// <param name="Variance">Of <paramref name="LogFlow"/>.</param>
internal sealed record QuietFlow(double LogPressure, double LogFlow, int Count, double Variance)
{
    /// <summary>The search starts where this share of the readings first lie together, above any dropouts.</summary>
    private const double StartShare = 0.05;

    /// <summary>Readings lie together if they are within this share of the flow.</summary>
    private const double Together = 0.1;

    /// <summary>What a single reading is taken to be good to, where there are too few to tell.</summary>
    private const double UsualError = 0.03;

    /// <summary>No real block follows the law more closely than this, however long it is read.</summary>
    private const double LawError = 0.015;

    /// <summary>A cluster lacks its tails, so its centre varies this much more than its members suggest.</summary>
    private const double TrimmingFactor = 4;

    /// <summary>The most prominent cluster is the core of the quiet readings, which reach this much further.</summary>
    private const double Flanks = 1.5;

    private const int MostMoves = 30;

    /// <summary>How far a cluster may reach from its centre, as a share of the flow.</summary>
    private static readonly double[] Reaches = [0.04, 0.06, 0.09, 0.13, 0.2, 0.3];

    /// <param name="step">With flows above zero.</param>
    /// <param name="exponent">Brings readings at slightly different pressures to the same one.</param>
    /// <param name="resolutionLpm">The least difference that the meter shows.</param>
    public static QuietFlow Of(StepReading[] step, double exponent, double resolutionLpm)
    {
        var logPressure = step.Average(reading => Math.Log(reading.PressureM));
        double AtStepPressure(StepReading reading) =>
            Math.Log(reading.FlowLpm) + (exponent * (logPressure - Math.Log(reading.PressureM)));

        double[] logFlows = [.. step.Select(AtStepPressure).Order()];
        var start = LowestInCompany(logFlows);

        // A coarse meter shows one flow as two or three neighbouring figures.
        var leastReach = Math.Min(1.5 * resolutionLpm / Math.Exp(start), Reaches[^1]);
        var clusters = Reaches.Select(reach => Cluster.Climb(logFlows, start, Math.Max(reach, leastReach)));
        var lowest = clusters.Where((cluster, index) => index == 0 || cluster.Centre - start <= 2 * cluster.Reach);
        var core = lowest.MaxBy(cluster => cluster.Prominence)!;
        var (members, centre, _) = Cluster.Climb(logFlows, core.Centre, Flanks * core.Reach);

        var squares = (TrimmingFactor * members.Sum(one => Math.Pow(one - centre, 2))) + (UsualError * UsualError);
        var variance = (squares / members.Length / Math.Max(members.Length - 1, 1)) + (LawError * LawError);
        return new QuietFlow(logPressure, centre, members.Length, variance);
    }

    private static double LowestInCompany(double[] sorted)
    {
        var others = (int)Math.Round(StartShare * sorted.Length);
        var firsts = Enumerable.Range(0, sorted.Length - others);
        var first = firsts.FirstOrDefault(index => sorted[index + others] - sorted[index] <= Together);
        return sorted[first + (others / 2)];
    }

    private sealed record Cluster(double[] Members, double Centre, double Reach)
    {
        /// <summary>A wider cluster must hold many more readings to count as the better one.</summary>
        public double Prominence => Members.Length / Math.Pow(Reach, 0.6);

        /// <summary>Moves to the mean of the values within reach until it rests (mean shift).</summary>
        public static Cluster Climb(double[] values, double start, double reach)
        {
            var cluster = new Cluster([], start, reach);
            for (var move = 0; move < MostMoves; move++)
            {
                var members = Array.FindAll(values, value => Math.Abs(value - cluster.Centre) <= reach);
                if (members.SequenceEqual(cluster.Members))
                {
                    break;
                }

                cluster = new Cluster(members, members.Average(), reach);
            }

            return cluster;
        }
    }
}
