using HydrantDispatch.Solver.Calibration.Fitting;
using HydrantDispatch.Solver.Calibration.Margins;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Calibration;

/// <summary>
/// Fits a model to flow tests and logged pressures, as docs/calibration-method.md describes. The same input
/// always gives the same result.
/// </summary>
public static class Calibrator
{
    // The shares of the progress that the fits and the margins take.
    private const double FittingShare = 0.7;
    private const double ProbingShare = 0.28;

    /// <summary>A fit takes about this many steps.</summary>
    private const double UsualSteps = 6;

    /// <param name="network">The utility's own model, tapped by its hydrants.</param>
    /// <param name="progress">Called by one thread at a time.</param>
    public static CalibrationResult Fit(
        TappedNetwork network,
        FieldEvidence evidence,
        Action<CalibrationProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var reporter = new Reporter(progress);
        void Fitting(double done) => reporter.Report("Fitting and checking", FittingShare * done);
        void Probing(double done) => reporter.Report("Working out the margins", FittingShare + (ProbingShare * done));

        reporter.Report("Placing the evidence", 0);
        var town = new Town(network, evidence, cancellation);
        var sited = SitedEvidence.Of(evidence, town);

        var (fit, heldOut) = FitAndValidate(town, sited, Fitting);
        var review = new EvidenceReview(town, sited, fit);
        var tests = review.OfTests(evidence.Tests);

        var probes = FireProbes.Everywhere(town, fit, Probing);
        var margins = MarginMap.Of(town, fit, probes, tests);
        var fitted = town.Adjuster.Untapped(fit.Estimate);
        var result = new CalibrationResult
        {
            Fitted = fitted,
            Values = FitSummary.Values(network.Untapped, fitted, fit.Estimate),
            Margins = margins.Aged(sited.MedianAge),
            HeldOut = heldOut,
            Tests = tests,
            Pressures = review.OfPressures(evidence.Pressures),
            Suspects = FitSummary.Suspects(town, fit),
            SuggestedTests = TestAdvice.Of(town, fit.Posterior, probes),
        };
        reporter.Report("Done", 1);
        return result;
    }

    private static (ModelFit Fit, HeldOutError? HeldOut) FitAndValidate(
        Town town,
        SitedEvidence sited,
        Action<double> report
    )
    {
        var validation = new CrossValidation(town, sited);
        var steps = 0;

        // How many steps there will be is not known, so the progress slows as it nears its end.
        void Stepped() => report(Math.Tanh(Interlocked.Increment(ref steps) / (UsualSteps * (validation.Folds + 1))));

        var fit = new ModelFit(town, sited, Stepped);
        var withoutValves = fit.Comparison;
        Action Fold(int fold) => () => validation.Run(fold, withoutValves, Stepped);

        var options = new ParallelOptions
        {
            CancellationToken = town.Cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        Parallel.Invoke(options, [() => fit.Finish(), .. Enumerable.Range(0, validation.Folds).Select(Fold)]);
        return (fit, validation.Result());
    }

    /// <summary>Passes progress on from any thread, a hundredth at a time and never backwards.</summary>
    private sealed class Reporter(Action<CalibrationProgress>? progress)
    {
        private readonly Lock _gate = new();
        private double _hundredths = -1;

        public void Report(string stage, double done)
        {
            lock (_gate)
            {
                if (Math.Floor(100 * done) > _hundredths)
                {
                    _hundredths = Math.Floor(100 * done);
                    progress?.Invoke(new CalibrationProgress(stage, done));
                }
            }
        }
    }
}
