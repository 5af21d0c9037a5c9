using HydrantDispatch.Solver.Calibration;
using HydrantDispatch.Tests.Solver;
using HydrantDispatch.Tests.Support;
using static HydrantDispatch.Tests.Calibration.GridTown;

namespace HydrantDispatch.Tests.Calibration;

public sealed class CalibratorTests
{
    private static readonly List<FlowTest> Tests = new HiddenTown(Given.Scaled(0.8).Shut("S3.2")).Tests(Tested);

    [Fact]
    public void Every_run_gives_the_same_result()
    {
        var (one, other) = (Given.Fit(Tests), Given.Fit(Tests));

        Assert.Equal(one.Rewrite(Text()), other.Rewrite(Text()));
        Assert.Equal(one.Margins.ToJson(), other.Margins.ToJson());
        Assert.Equal(one.HeldOut, other.HeldOut);
        Assert.Equal(one.Suspects, other.Suspects);
        Assert.Equal(one.SuggestedTests, other.SuggestedTests);
    }

    [Fact]
    public void Evidence_that_the_model_cannot_place_changes_nothing()
    {
        var given = Given.Shut("S1.1").Shut("S1.2");
        FlowTest[] unusable =
        [
            Tests[0] with
            {
                GaugeHydrant = "nowhere",
            },
            Tests[0] with
            {
                FlowHydrant = "J1.1",
            },
            Tests[0] with
            {
                FlowLpm = 0,
            },
            Tests[0] with
            {
                ResidualM = double.NaN,
            },
        ];
        LoggedPressure[] logged = [new(new LoggerSite("nowhere", IsHydrant: false), 0, 40)];

        var result = Calibrator.Fit(given.Tapped(), new FieldEvidence(unusable, logged));

        Assert.All(result.Tests, test => Assert.Equal(EvidenceVerdict.Unusable, test.Verdict));
        Assert.Equal(EvidenceVerdict.Unusable, Assert.Single(result.Pressures).Verdict);
        Assert.Null(result.HeldOut);
        Assert.Equal(Text(), Given.Fit([]).Rewrite(Text()));
        Assert.Equal(0, result.Fitted.Solve().Pressure("J5.5")!.Value - given.Solve().Pressure("J5.5")!.Value);
    }

    [Fact]
    public void A_fit_to_places_that_contradict_each_other_predicts_worse()
    {
        var rough = new HiddenTown(Given.Scaled(0.8)).Test("J5.7")!;
        var smooth = new HiddenTown(Given.Scaled(1.15)).Test("J5.8")!;

        Assert.True(Given.Fit([rough, smooth]).PredictsWorse);
    }

    [Fact]
    public void Progress_rises_to_the_end_and_a_fit_can_be_cancelled()
    {
        var evidence = new FieldEvidence(Tests, []);
        var done = new List<double>();
        Calibrator.Fit(Given.Tapped(), evidence, progress => done.Add(progress.Done));

        Assert.Equal(done.Order(), done);
        Assert.Equal((0, 1), (done[0], done[^1]));
        foreach (var share in new[] { 0.3, 0.8 })
        {
            using var stop = new CancellationTokenSource();
            void StopPartWay(CalibrationProgress progress)
            {
                if (progress.Done > share)
                {
                    stop.Cancel();
                }
            }

            Assert.ThrowsAny<OperationCanceledException>(() =>
                Calibrator.Fit(Given.Tapped(), evidence, StopPartWay, stop.Token)
            );
        }
    }
}
