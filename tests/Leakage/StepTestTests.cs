using HydrantDispatch.Solver.Leakage;

namespace HydrantDispatch.Tests.Leakage;

public sealed class StepTestTests
{
    public static TheoryData<string> Kinds => [.. NightTest.Kinds.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_law_is_recovered_whatever_the_noise(string kind)
    {
        foreach (var (exponent, seeds) in new[] { (2.7, 40), (0.5, 8), (1.15, 8), (1.8, 8) })
        {
            Assert.All(Enumerable.Range((int)(1000 * exponent), seeds), seed =>
            {
                var fit = StepTest.Fit(NightTest.Kinds[kind].Readings(exponent, seed));

                Assert.Equal(exponent, fit.Exponent, 0.1);
                Assert.Equal(1, fit.Coefficient * Math.Pow(0.3, fit.Exponent) / NightTest.LeakageLpm, 0.03);
            });
        }
    }

    [Fact]
    public void The_papers_own_curve_comes_back_from_one_reading_of_each_step()
    {
        var fit = StepTest.Fit([.. new NightTest().StepsMpa.Select(mpa => At(mpa, 70.16 * Math.Pow(mpa, 2.748)))]);

        Assert.Equal(70.16, fit.Coefficient, 6);
        Assert.Equal(2.748, fit.Exponent, 6);
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData(0.1, 0.002, 0.6, 120)]
    [InlineData(0.02, 0.01, 0.25, 120)]
    [InlineData(0.05, 0.002, 0.25, 5)]
    public void The_margin_holds_for_a_test_too_poor_to_reach_a_tenth(double flow, double gauge, double use, int count)
    {
        var test = new NightTest
        {
            FlowNoise = flow,
            GaugeNoiseMpa = gauge,
            UseShare = use,
            ReadingsPerStep = count,
        };
        var fits = Enumerable.Range(0, 100).Select(seed => StepTest.Fit(test.Readings(2.7, seed))).ToList();

        Assert.InRange(fits.Count(fit => Math.Abs(fit.Exponent - 2.7) <= fit.ExponentMargin), 90, 100);
        Assert.InRange(fits.Average(fit => fit.ExponentMargin), 0.05, 0.25);
    }

    [Fact]
    public void A_step_that_was_never_quiet_is_named()
    {
        var fit = StepTest.Fit(new NightTest { BusyStep = 1 }.Readings(2.7, seed: 1));

        Assert.Equal(
            [StepVerdict.Fitted, StepVerdict.InUse, StepVerdict.Fitted, StepVerdict.Fitted],
            fit.Steps.Select(step => step.Verdict)
        );
    }

    [Fact]
    public void A_step_below_the_meters_range_is_left_out_with_a_warning()
    {
        var readings = new NightTest().Readings(2.7, seed: 1);

        var fit = StepTest.Fit([.. readings.Select(one => one.FlowLpm < 1 ? one with { FlowLpm = 0 } : one)]);

        Assert.Equal(2.7, fit.Exponent, 0.1);
        Assert.Equal((null, StepVerdict.NoFlow), (fit.Steps[0].FlowLpm, fit.Steps[0].Verdict));
        Assert.Contains("read zero", Assert.Single(fit.Warnings));
    }

    [Theory]
    [InlineData("two steps", 0.2, 0.35)]
    [InlineData("only 1.20 times the lowest", 0.3, 0.32, 0.34, 0.36)]
    public void A_thin_test_is_warned_of(string warning, params double[] stepsMpa)
    {
        var fit = StepTest.Fit(new NightTest { StepsMpa = stepsMpa }.Readings(2.7, seed: 1));

        Assert.Contains(fit.Warnings, one => one.Contains(warning, StringComparison.Ordinal));
    }

    [Fact]
    public void A_test_that_cannot_tell_is_refused_with_the_cause()
    {
        static string Refusal(IEnumerable<StepReading> readings) =>
            Assert.Throws<StepTestException>(() => StepTest.Fit([.. readings])).Message;

        var sound = new NightTest().Readings(2.7, seed: 1);

        Assert.Contains("hardly changes", Refusal([At(0.3, 2)]));
        Assert.Contains("hardly changes", Refusal(new NightTest { StepsMpa = [0.3] }.Readings(2.7, seed: 1)));
        Assert.Contains("hardly changes", Refusal(new NightTest { StepsMpa = [0.3, 0.31] }.Readings(2.7, seed: 1)));
        Assert.Contains("often zero", Refusal(sound.Select(one => one with { FlowLpm = one.FlowLpm > 5 ? 5 : 0 })));
        Assert.Contains("does not rise", Refusal(sound.Select(one => one with { FlowLpm = 3 })));
        Assert.Contains("does not rise", Refusal(new NightTest().Readings(-1, seed: 1)));
    }

    private static StepReading At(double mpa, double lpm) => new(mpa * NightTest.MetresPerMegapascal, lpm);
}
