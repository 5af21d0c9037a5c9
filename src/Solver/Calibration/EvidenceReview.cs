using HydrantDispatch.Solver.Calibration.Fitting;
using HydrantDispatch.Solver.Calibration.Unknowns;

namespace HydrantDispatch.Solver.Calibration;

/// <summary>Sets each piece of evidence beside what the given and the fitted model say of it.</summary>
internal sealed class EvidenceReview
{
    /// <summary>
    /// For evidence that was thinned out of the fit: the standard errors beyond which it is distrusted.
    /// </summary>
    private const double WorstSoundMisfit = 5;

    private readonly SitedEvidence _sited;
    private readonly Spreads _spreads;
    private readonly Dictionary<Gauging, (double? BeforeM, double? AfterM)> _predicted;

    /// <summary>By test or logger that was fitted: whether any level or drop of it was set aside.</summary>
    private readonly Dictionary<object, bool> _isDistrusted = [];

    private readonly HashSet<Gauging> _spikes = [];

    public EvidenceReview(Town town, SitedEvidence sited, ModelFit fit)
    {
        (_sited, _spreads) = (sited, fit.Spreads);
        var read = sited.Readings.Select(reading => reading.Gauging);
        var gaugings = read.Concat(sited.Tests.Select(test => test.Still)).Distinct().ToList();
        var beforeM = new Trial(town, Estimate.AsGiven(town.Causes)).Pressures(gaugings);
        var afterM = new Trial(town, fit.Estimate).Pressures(gaugings);
        _predicted = gaugings.Index().ToDictionary(one => one.Item, one => (beforeM[one.Index], afterM[one.Index]));

        var observations = fit.Comparison.Observations;
        foreach (var (row, observation) in observations.All.Index())
        {
            var isDistrusted = fit.Posterior.IsDistrusted(row);
            if (observation.Kind != ObservationKind.LoggerSwing)
            {
                _isDistrusted[observation.Witness] =
                    isDistrusted || _isDistrusted.GetValueOrDefault(observation.Witness);
            }
            else if (isDistrusted)
            {
                _spikes.Add(observations.Gaugings[observation.Terms[0].Gauging]);
            }
        }
    }

    public TestOutcome[] OfTests(IReadOnlyList<FlowTest> tests)
    {
        TestOutcome[] outcomes = [.. tests.Select(Unusable)];
        foreach (var sited in _sited.Tests)
        {
            var test = sited.Test;
            var still = test.StaticM is { } staticM ? Compare(sited.Still, staticM) : null;
            var isDistrusted = _isDistrusted.TryGetValue(sited, out var judged) ? judged : IsFarOut(sited);
            outcomes[sited.Number] = new TestOutcome(
                test,
                still,
                Compare(sited.Flowing, test.ResidualM),
                Verdict(isDistrusted)
            );
        }

        return outcomes;
    }

    public LoggedOutcome[] OfPressures(IReadOnlyList<LoggedPressure> readings)
    {
        LoggedOutcome[] outcomes = [.. readings.Select(Unusable)];
        foreach (var (number, reading, gauging) in _sited.Pressures)
        {
            var isDistrusted = _isDistrusted.GetValueOrDefault(reading.Site) || _spikes.Contains(gauging);
            outcomes[number] = new LoggedOutcome(reading, Compare(gauging, reading.PressureM), Verdict(isDistrusted));
        }

        return outcomes;
    }

    private bool IsFarOut(SitedTest sited)
    {
        var drop = Observations.DropOf(sited, still: 0, flowing: 1);
        var predictedM = drop.ValueM([_predicted[sited.Still].AfterM ?? 0, _predicted[sited.Flowing].AfterM ?? 0]);
        return Math.Abs(drop.Misfit(predictedM)) > WorstSoundMisfit * _spreads[ObservationKind.Drop];
    }

    private PressureComparison Compare(Gauging gauging, double measuredM) =>
        new(measuredM, _predicted[gauging].BeforeM, _predicted[gauging].AfterM);

    private static EvidenceVerdict Verdict(bool isDistrusted) =>
        isDistrusted ? EvidenceVerdict.Distrusted : EvidenceVerdict.Trusted;

    private static TestOutcome Unusable(FlowTest test)
    {
        var still = test.StaticM is { } staticM ? new PressureComparison(staticM, null, null) : null;
        return new TestOutcome(
            test,
            still,
            new PressureComparison(test.ResidualM, null, null),
            EvidenceVerdict.Unusable
        );
    }

    private static LoggedOutcome Unusable(LoggedPressure reading) =>
        new(reading, new PressureComparison(reading.PressureM, null, null), EvidenceVerdict.Unusable);
}
