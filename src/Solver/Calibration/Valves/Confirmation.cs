using HydrantDispatch.Solver.Calibration.Algebra;
using HydrantDispatch.Solver.Calibration.Fitting;
using HydrantDispatch.Solver.Calibration.Unknowns;

namespace HydrantDispatch.Solver.Calibration.Valves;

/// <param name="Shift">What it does to the observations, in their standard errors.</param>
internal sealed record SolvedValve(int Link, int Step, double LogOdds, SparseVector Shift);

/// <summary>Decides by real solves which of some rival valves goes into the model, if any does.</summary>
internal sealed class Confirmation(Town town, Comparison comparison, Posterior posterior, ValveScorer scorer)
{
    /// <summary>Rivals whose odds are within this logarithm of one another are as good as each other.</summary>
    private const double Tie = 2;

    /// <summary>A shut valve has no size to misjudge, but the mains round it have a roughness.</summary>
    private const double ShutSlack = 0.15;

    /// <summary>
    /// Solves the likeliest rival and the most modest of its equals, and takes that one if it holds up as well.
    /// The margins see to the places that another rival would have starved.
    /// </summary>
    /// <param name="rivals">Likeliest first.</param>
    public SolvedValve? Choose(List<Candidate> rivals)
    {
        var witnessed = rivals.FindAll(rival => scorer.HasTwoWitnesses(rival.Effect));
        if (witnessed.Count == 0)
        {
            return null;
        }

        var tied = witnessed.FindAll(rival => rival.LogOdds >= witnessed[0].LogOdds - Tie);
        Candidate[] shortlist = [ByModesty(tied).First(), witnessed[0]];
        var solved = shortlist.Distinct().Select(Size).ToList();
        var enough = Math.Max(solved.Max(valve => valve.LogOdds) - Tie, 0);
        return solved.Find(valve => valve.LogOdds > enough);
    }

    /// <summary>
    /// A valve near the gauge that feels it most changes least of the town that no gauge saw. A model can only
    /// shut a whole pipe, which leaves its hydrants dry, so pipes with hydrants along them come last.
    /// </summary>
    private IEnumerable<Candidate> ByModesty(List<Candidate> rivals)
    {
        var shift = rivals[0].Effect.Shift;
        var loudest = shift.Values.Index().MaxBy(entry => Math.Abs(entry.Item)).Index;
        var observation = comparison.Observations.All[shift.Indices[loudest]];
        var gauge = comparison.Observations.Gaugings[observation.Terms[0].Gauging].Node;
        var reached = town.Graph.Around([gauge], double.PositiveInfinity);
        var distancesM = reached.ToDictionary(place => place.Node, place => place.DistanceM);

        var links = town.Given.Network.Links;
        bool IsTapped(Candidate rival) => town.Adjuster.ShareOfOrigin(links[rival.Link], rival.Link) < 1;
        return rivals.OrderBy(IsTapped).ThenBy(rival => distancesM.GetValueOrDefault(links[rival.Link].From));
    }

    /// <summary>An estimate can make a valve too tight, so looser steps are tried while they do better.</summary>
    private SolvedValve Size(Candidate candidate)
    {
        // The other causes have been standing in for the valve, and the two together would overshoot.
        var relieved = comparison.Estimate.MovedBy(posterior.Relief(candidate.Effect.Shift));
        var best = new SolvedValve(candidate.Link, candidate.Step, double.NegativeInfinity, SparseVector.Empty);
        var supportBefore = double.NegativeInfinity;
        for (var step = candidate.Step; step >= 0; step--)
        {
            var effect = Solve(candidate, step, relieved);
            var support = scorer.Support(effect, step == ValvePrior.Shut ? ShutSlack : ValveScorer.EstimatedSlack);
            var logOdds = candidate.LogChance(step) + support;
            if (logOdds > best.LogOdds && scorer.HasTwoWitnesses(effect))
            {
                best = new SolvedValve(candidate.Link, step, logOdds, effect.Shift);
            }

            if (support <= supportBefore || support > candidate.Support - 1)
            {
                break;
            }

            supportBefore = support;
        }

        return best;
    }

    /// <summary>The valve's effect is what the gradients of the other causes do not account for.</summary>
    private ValveEffect Solve(Candidate candidate, int step, Estimate relieved)
    {
        var restricted = relieved.WithRestriction(town.Adjuster.Origins[candidate.Link], ValvePrior.Steps[step]);
        var observations = comparison.Observations;
        var terms = candidate.Effect.Shift.Indices.SelectMany(row => observations.All[row].Terms);
        var felt = terms.Select(term => term.Gauging).Distinct().ToList();
        var solvedM = new Trial(town, restricted).Pressures(felt.ConvertAll(number => observations.Gaugings[number]));

        (int, double) Loss(int gauging, int index) =>
            (gauging, comparison.Predictions[gauging].Under(relieved) - (solvedM[index] ?? 0));

        return scorer.EffectOf(felt.Select(Loss));
    }
}
