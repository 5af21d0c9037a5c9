namespace HydrantDispatch.Solver.Selection;

/// <summary>
/// The hydraulic check, made with all other open incidents' sources flowing. One thread uses it at a time.
/// </summary>
/// <param name="forbidNegativePressure">Also refuse a candidate that would take any junction below zero.</param>
public sealed class JointCheck(IReadOnlyCollection<FireDraw> others, bool forbidNegativePressure = false) : ISafetyCheck
{
    private readonly Dictionary<Mains, TrialMemory> _networks = [];

    /// <summary>
    /// Solves a network with the others flowing. A caller that may have done so already gives its own.
    /// </summary>
    internal Func<Mains, FireDraw[], PressureForecast> Forecast { get; init; } = (mains, draws) => new(mains, draws);

    /// <summary>The same check, which also refuses a candidate with which a low pressure would not hold.</summary>
    public ISafetyCheck AtLowPressures => new LowPressureCheck(this);

    public IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
        IReadOnlyList<FireDraw> chosen,
        IReadOnlyList<FireDraw> candidates
    ) => TryEach(chosen, candidates, atLowPressures: false);

    public IEnumerable<bool> PassesEach(IReadOnlyList<FireDraw> chosen, IReadOnlyList<FireDraw> candidates)
    {
        foreach (var (index, candidate) in candidates.Index())
        {
            // Any junction may be the one that falls below zero, so that takes the whole network.
            var next = candidates.Skip(index + 1);
            yield return candidate.Mains is { } mains && !forbidNegativePressure
                ? On(mains).Holds([.. chosen.Where(draw => draw.Mains == mains)], candidate, next)
                : Try(chosen, candidate, next, atLowPressures: false) is null;
        }
    }

    private IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
        IReadOnlyList<FireDraw> chosen,
        IReadOnlyList<FireDraw> candidates,
        bool atLowPressures
    )
    {
        foreach (var (index, candidate) in candidates.Index())
        {
            // The first candidate usually passes, which ends a greedy step, so it goes alone.
            var next = index == 0 ? [] : candidates.Skip(index + 1);
            yield return (candidate, Try(chosen, candidate, next, atLowPressures));
        }
    }

    private Refusal? Try(
        IReadOnlyList<FireDraw> chosen,
        FireDraw candidate,
        IEnumerable<FireDraw> next,
        bool atLowPressures
    )
    {
        if (candidate.Mains is not { } mains)
        {
            return null;
        }

        FireDraw[] own = [.. chosen.Where(draw => draw.Mains == mains)];
        var trials = On(mains);
        var (refusal, doubt) = trials.VerdictOn(own, candidate, next);
        refusal ??= forbidNegativePressure ? trials.Network.RefuseNegativePressure([.. own, candidate]) : null;
        return refusal ?? (atLowPressures ? doubt : null);
    }

    private TrialMemory On(Mains mains)
    {
        if (!_networks.TryGetValue(mains, out var trials))
        {
            trials = Forecast(mains, [.. others.Where(draw => draw.Mains == mains)]).Trials;
            _networks[mains] = trials;
        }

        return trials;
    }

    private sealed class LowPressureCheck(JointCheck check) : ISafetyCheck
    {
        public IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
            IReadOnlyList<FireDraw> chosen,
            IReadOnlyList<FireDraw> candidates
        ) => check.TryEach(chosen, candidates, atLowPressures: true);
    }
}
