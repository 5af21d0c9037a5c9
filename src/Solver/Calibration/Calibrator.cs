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
    /// <summary>The share of the progress that the fits take. The margins take the rest.</summary>
    private const double FittingShare = 0.75;

    /// <summary>A fit takes about this many steps.</summary>
    private const double UsualSteps = 12;

    /// <param name="network">The utility's own model, tapped by its hydrants.</param>
    /// <param name="progress">Called by one thread at a time.</param>
    public static CalibrationResult Fit(
        TappedNetwork network,
        FieldEvidence evidence,
        Action<CalibrationProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        void Report(string stage, double done) => progress?.Invoke(new CalibrationProgress(stage, done));

        Report("Placing the evidence", 0);
        var timesS = evidence.Tests.Select(test => test.TimeS).Concat(evidence.Pressures.Select(read => read.TimeS));
        var town = new Town(network, movesLevels: timesS.All(timeS => timeS == 0), cancellation);
        var sited = SitedEvidence.Of(evidence, town);

        var (fit, heldOut) = FitAndValidate(town, sited, done => Report("Fitting and checking", FittingShare * done));
        var review = new EvidenceReview(town, sited, fit);
        var tests = review.OfTests(evidence.Tests);

        var fires = new FireProbes(town, fit);
        var probes = fires.Everywhere(done => Report("Working out the margins", double.Lerp(FittingShare, 1, done)));
        var margins = MarginMap.Of(town, fit, probes, fires.Graph, tests);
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
        Report("Done", 1);
        return result;
    }

    /// <summary>The fit of all the evidence runs beside those of the folds. None depends on another.</summary>
    private static (ModelFit Fit, HeldOutError? HeldOut) FitAndValidate(
        Town town,
        SitedEvidence sited,
        Action<double> report
    )
    {
        var validation = new CrossValidation(town, sited);
        var gate = new Lock();
        var steps = 0;

        // How many steps there will be is not known, so the progress slows as it nears its end.
        void Stepped()
        {
            lock (gate)
            {
                report(Math.Tanh(++steps / (UsualSteps * (validation.Folds + 1))));
            }
        }

        ModelFit? fit = null;
        var folds = Enumerable.Range(0, validation.Folds).Select(fold => (Action)(() => validation.Run(fold, Stepped)));
        var options = new ParallelOptions
        {
            CancellationToken = town.Cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        Parallel.Invoke(options, [() => fit = new ModelFit(town, sited, Stepped), .. folds]);
        return (fit!, validation.Result());
    }
}
