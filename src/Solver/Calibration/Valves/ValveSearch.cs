using HydrantDispatch.Solver.Calibration.Fitting;
using HydrantDispatch.Solver.Calibration.Unknowns;
using HydrantDispatch.Solver.Hydraulics.Sensitivity;

namespace HydrantDispatch.Solver.Calibration.Valves;

/// <summary>
/// Looks for shut and throttled valves. Every link is screened at every step of restriction, with no solve.
/// Links that would explain the same observations are rivals, and share their chance. The best of them is
/// fitted only if a real solve bears it out and more than one witness does; the rest stay as chances.
/// </summary>
internal sealed class ValveSearch(Town town)
{
    // The share by which an effect may be misjudged when it is estimated, and when a shut valve is solved.
    private const double EstimatedSlack = 0.35;
    private const double SolvedSlack = 0.2;

    /// <summary>Support below this rules out a step, and all tighter ones.</summary>
    private const double RuledOut = -15;

    private const double RivalLikeness = 0.6;

    /// <summary>Valves more alike than this are not fitted in one round, since one may do for both.</summary>
    private const double OverlapLikeness = 0.2;

    private const double OddsToFit = 10;
    private const double LeastCorroboration = 1;
    private const int MostSolved = 3;

    /// <summary>By tapped link and step: the chances that rivals had when a valve was fitted in their place.</summary>
    private readonly Dictionary<int, double[]> _passedOver = [];

    private Dictionary<int, double[]> _chances = [];

    /// <summary>How common valves seem in this town, as a multiple of what is usual.</summary>
    private double _rate = 1;

    private int _fitted;

    /// <summary>That a tapped link has this step of restriction, though the estimate does not say so.</summary>
    public double Chance(int link, int step)
    {
        var now = _chances.TryGetValue(link, out var chances) ? chances[step] : _rate * town.Valves.Chance(link, step);
        return _passedOver.TryGetValue(link, out var earlier) ? Math.Max(now, earlier[step]) : now;
    }

    /// <returns>The estimate with any valves that were found; the same one where there were none.</returns>
    public Estimate Search(Comparison comparison, Posterior posterior, bool mayAdd)
    {
        var scorer = new ValveScorer(comparison, posterior);
        var candidates = Screen(comparison, scorer);
        _chances = candidates.ToDictionary(
            candidate => candidate.Link,
            candidate => candidate.ChancesAmong([candidate])
        );

        var estimate = comparison.Estimate;
        var added = new List<Candidate>();
        foreach (var rivals in GroupRivals(candidates))
        {
            rivals.ForEach(rival => _chances[rival.Link] = rival.ChancesAmong(rivals));
            var isLikely = Candidate.LogOfSum(rivals.Select(rival => rival.LogOdds)) > Math.Log(OddsToFit);
            var overlaps = added.Any(other => Math.Abs(other.Likeness(rivals[0])) > OverlapLikeness);
            if (mayAdd && isLikely && !overlaps && Confirm(rivals, comparison, scorer) is { } found)
            {
                added.Add(found);
                estimate = estimate.WithRestriction(town.Adjuster.Origins[found.Link], ValvePrior.Steps[found.Step]);
                rivals.ForEach(rival => _passedOver[rival.Link] = _chances[rival.Link]);
            }
        }

        LearnRate(candidates);
        _fitted += added.Count;
        return estimate;
    }

    private List<Candidate> Screen(Comparison comparison, ValveScorer scorer)
    {
        var exposed = comparison.Predictions.SelectMany(
            (prediction, gauging) => prediction.Exposures.Select(exposure => (Gauging: gauging, Exposure: exposure))
        );
        return
        [
            .. exposed.GroupBy(pair => pair.Exposure.Link).Select(ofLink => Screen(ofLink.Key, [.. ofLink], scorer)),
        ];
    }

    private Candidate Screen(int link, (int Gauging, Exposure Exposure)[] exposed, ValveScorer scorer)
    {
        town.Cancellation.ThrowIfCancellationRequested();
        var candidate = new Candidate(link, [.. exposed.Select(pair => pair.Gauging)]);
        var support = 0.0;
        for (var step = 0; step < ValvePrior.Steps.Length && support > RuledOut; step++)
        {
            var chance = _rate * town.Valves.Chance(link, step);
            if (chance > 0)
            {
                var effect = scorer.EffectOf(
                    exposed.Select(pair => (pair.Gauging, town.Valves.LossM(pair.Exposure, step)))
                );
                support = scorer.Support(effect, EstimatedSlack);
                candidate.Weigh(step, chance, support, effect);
            }
        }

        return candidate;
    }

    /// <summary>Of the links that the observations speak for, likeliest first.</summary>
    private static List<List<Candidate>> GroupRivals(List<Candidate> candidates)
    {
        var groups = new List<List<Candidate>>();
        var supported = candidates.Where(candidate => candidate.Support > 1);
        foreach (var candidate in supported.OrderByDescending(candidate => candidate.LogOdds))
        {
            var group = groups.Find(rivals => rivals[0].Likeness(candidate) > RivalLikeness);
            if (group is null)
            {
                groups.Add([candidate]);
            }
            else
            {
                group.Add(candidate);
            }
        }

        return groups;
    }

    /// <summary>Solves the town with each of the best few, and returns the one that holds up best, if any does.</summary>
    private Candidate? Confirm(List<Candidate> rivals, Comparison comparison, ValveScorer scorer)
    {
        var corroborated = rivals.Where(rival =>
            scorer.Corroboration(rival.Effect, EstimatedSlack) > LeastCorroboration
        );
        var (best, bestLogOdds) = (default(Candidate), 0.0);
        foreach (var rival in corroborated.Take(MostSolved))
        {
            var effect = Solve(rival, comparison, scorer);
            var slack = rival.Step == ValvePrior.Shut ? SolvedSlack : EstimatedSlack;
            var logOdds = Math.Log(_rate * town.Valves.Chance(rival.Link, rival.Step)) + scorer.Support(effect, slack);
            if (logOdds > bestLogOdds && scorer.Corroboration(effect, slack) > LeastCorroboration)
            {
                (best, bestLogOdds) = (rival, logOdds);
            }
        }

        return best;
    }

    private ValveEffect Solve(Candidate candidate, Comparison comparison, ValveScorer scorer)
    {
        var origin = town.Adjuster.Origins[candidate.Link];
        var trial = new Trial(town, comparison.Estimate.WithRestriction(origin, ValvePrior.Steps[candidate.Step]));
        var pressuresM = trial.Pressures([
            .. candidate.Gaugings.Select(number => comparison.Observations.Gaugings[number]),
        ]);
        double LossM(int gauging, double? pressureM) => comparison.Predictions[gauging].PressureM - (pressureM ?? 0);
        return scorer.EffectOf(
            candidate.Gaugings.Zip(pressuresM, (gauging, pressureM) => (gauging, LossM(gauging, pressureM)))
        );
    }

    /// <summary>From the links in which a shut valve would have shown: what was found there against what is usual.</summary>
    private void LearnRate(List<Candidate> candidates)
    {
        const double UsualWeight = 3;

        var seen = candidates.Where(candidate => candidate.WouldShow).Select(candidate => candidate.Link).ToList();
        var found = _fitted + seen.Sum(link => _chances[link][ValvePrior.Shut]);
        var usual = seen.Sum(link => town.Valves.Chance(link, ValvePrior.Shut));
        _rate = Math.Clamp((found + UsualWeight) / (usual + UsualWeight), 0.5, 10);
    }
}
