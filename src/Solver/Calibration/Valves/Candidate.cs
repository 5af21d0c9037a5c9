using HydrantDispatch.Solver.Calibration.Algebra;

namespace HydrantDispatch.Solver.Calibration.Valves;

/// <summary>One tapped link, and the odds of each step of restriction in it. Odds are kept as logarithms.</summary>
internal sealed class Candidate(int link)
{
    /// <summary>An effect of this many standard errors would not be missed.</summary>
    private const double PlainErrors = 4;

    private readonly double[] _logChances = new double[ValvePrior.Steps.Length];
    private readonly double[] _logOdds = [.. ValvePrior.Steps.Select(_ => double.NegativeInfinity)];

    public int Link => link;

    /// <summary>The likeliest step.</summary>
    public int Step { get; private set; }

    /// <summary>Of that step.</summary>
    public ValveEffect Effect { get; private set; } = new(SparseVector.Empty, SparseVector.Empty);

    /// <summary>For that step; see <see cref="ValveScorer.Support"/>.</summary>
    public double Support { get; private set; }

    /// <summary>Of any step.</summary>
    public double LogOdds { get; private set; } = double.NegativeInfinity;

    /// <summary>Whether the observations would show it if the link were shut.</summary>
    public bool WouldShow { get; private set; }

    public static double LogOfSum(IEnumerable<double> logarithms)
    {
        var all = logarithms.ToList();
        var largest = all.Max();
        return largest + Math.Log(all.Sum(logarithm => Math.Exp(logarithm - largest)));
    }

    /// <summary>Before any evidence.</summary>
    public double LogChance(int step) => _logChances[step];

    public void Weigh(int step, double chance, double support, ValveEffect effect)
    {
        _logChances[step] = Math.Log(chance);
        _logOdds[step] = _logChances[step] + support;
        LogOdds = LogOfSum(_logOdds);
        WouldShow |= effect.Shift.Values.Any(shift => Math.Abs(shift) > PlainErrors);
        if (_logOdds[step] >= _logOdds[Step])
        {
            (Step, Effect, Support) = (step, effect, support);
        }
    }

    public double Likeness(Candidate other) => Effect.Shift.Likeness(other.Effect.Shift);

    /// <summary>By step, where at most one of <paramref name="rivals"/>, itself among them, has a valve.</summary>
    public double[] ChancesAmong(IEnumerable<Candidate> rivals)
    {
        var all = LogOfSum(rivals.Select(rival => rival.LogOdds).Append(0));
        return Array.ConvertAll(_logOdds, logOdds => Math.Exp(logOdds - all));
    }
}
