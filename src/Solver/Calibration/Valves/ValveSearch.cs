using HydrantDispatch.Solver.Calibration.Fitting;
using HydrantDispatch.Solver.Hydraulics.Sensitivity;

namespace HydrantDispatch.Solver.Calibration.Valves;

/// <summary>A valve that a search proposes for the model.</summary>
/// <param name="Link">Of the untapped network.</param>
/// <param name="Rivals">The tapped links that could have been taken in its place, its own among them.</param>
internal sealed record Finding(int Link, SolvedValve Valve, List<Candidate> Rivals)
{
    /// <summary>Valves more alike than this are not fitted in one round, since one may do for both.</summary>
    private const double OverlapLikeness = 0.2;

    public double LossCoefficient => ValvePrior.Steps[Valve.Step];

    public bool Overlaps(Finding other) => Math.Abs(Valve.Shift.Likeness(other.Valve.Shift)) > OverlapLikeness;
}

/// <summary>
/// Looks for shut and throttled valves. Every link is screened at every step of restriction, with no solve.
/// Links that would explain the same observations are rivals, and share their chance. The best of them is
/// fitted only if a real solve bears it out and more than one witness does; the rest stay as chances.
/// </summary>
internal sealed class ValveSearch(Town town)
{
    /// <summary>Support below this rules out a step, and all tighter ones.</summary>
    private const double RuledOut = -15;

    private const double RivalLikeness = 0.6;

    private const double OddsToFit = 10;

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

    /// <summary>Gives every link its chances, and returns the valves that seem sure, surest first.</summary>
    public List<Finding> Search(Comparison comparison, Posterior posterior, bool proposes)
    {
        var scorer = new ValveScorer(comparison, posterior);
        var candidates = Screen(comparison, scorer);
        _chances = candidates.ToDictionary(one => one.Link, one => one.ChancesAmong([one]));

        var confirmation = new Confirmation(town, comparison, posterior, scorer);
        var found = new List<Finding>();
        foreach (var rivals in GroupRivals(candidates))
        {
            rivals.ForEach(rival => _chances[rival.Link] = rival.ChancesAmong(rivals));
            var isLikely = Candidate.LogOfSum(rivals.Select(rival => rival.LogOdds)) > Math.Log(OddsToFit);
            if (proposes && isLikely && confirmation.Choose(rivals) is { } valve)
            {
                found.Add(new Finding(town.Adjuster.Origins[valve.Link], valve, rivals));
            }
        }

        LearnRate(candidates);
        return [.. found.OrderByDescending(finding => finding.Valve.LogOdds)];
    }

    /// <summary>Notes that the last search's findings went into the model.</summary>
    public void Accept(List<Finding> found)
    {
        _fitted += found.Count;
        foreach (var rival in found.SelectMany(finding => finding.Rivals))
        {
            _passedOver[rival.Link] = _chances[rival.Link];
        }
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
        var candidate = new Candidate(link);
        var support = 0.0;
        for (var step = 0; step < ValvePrior.Steps.Length && support > RuledOut; step++)
        {
            var chance = _rate * town.Valves.Chance(link, step);
            if (chance > 0)
            {
                var effect = scorer.EffectOf(
                    exposed.Select(pair => (pair.Gauging, town.Valves.LossM(pair.Exposure, step)))
                );
                support = scorer.Support(effect, ValveScorer.EstimatedSlack);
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

    /// <summary>What was found, against what is usual, in the links where a shut valve would have shown.</summary>
    private void LearnRate(List<Candidate> candidates)
    {
        const double UsualWeight = 3;

        var seen = candidates.Where(candidate => candidate.WouldShow).Select(candidate => candidate.Link).ToList();
        var found = _fitted + seen.Sum(link => _chances[link][ValvePrior.Shut]);
        var usual = seen.Sum(link => town.Valves.Chance(link, ValvePrior.Shut));
        _rate = Math.Clamp((found + UsualWeight) / (usual + UsualWeight), 0.5, 10);
    }
}
