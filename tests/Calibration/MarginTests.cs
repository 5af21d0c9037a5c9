using HydrantDispatch.Solver.Calibration;
using HydrantDispatch.Solver.Calibration.Fitting;
using HydrantDispatch.Solver.Calibration.Margins;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Tests.Solver;
using HydrantDispatch.Tests.Support;
using static HydrantDispatch.Tests.Calibration.GridTown;

namespace HydrantDispatch.Tests.Calibration;

public sealed class MarginTests
{
    private static readonly Network Street = Models.Read(
        "[RESERVOIRS]|R 50|[JUNCTIONS]|A 0|B 0|[PIPES]|RA R A 100 150 130|AB A B 100 150 130"
    );

    [Fact]
    public void Margins_are_narrow_near_tests_and_wide_away_from_them()
    {
        var margins = Given.Fit(new HiddenTown(Given.Scaled(0.8)).Tests(Hydrants.Take(30))).Margins;

        var (near, far) = (Given.Node("J1.3"), Given.Node("J8.3"));
        Assert.InRange(MarginM(margins, near), 0.5, MarginM(margins, far) * 0.7);
        Assert.InRange(margins.Trust(near), margins.Trust(far) + 0.05, 1);
    }

    [Theory]
    [MemberData(nameof(Models.Seeds), 3, MemberType = typeof(Models))]
    public void The_low_pressure_holds_19_times_in_20(int seed)
    {
        var random = new Random(seed);
        Pipe Worn(Pipe pipe) => pipe with { Roughness = random.Next(70, 130) };
        var town = new HiddenTown(HiddenTown.WithPipes(Given, Worn).Shut($"S{seed + 3}.{2 * seed}"), seed);

        var result = Given.Fit(town.Tests(Hydrants.Where(_ => random.NextDouble() < 0.2)));
        var fitted = new HiddenTown(result.Fitted);
        double LowM(string id) =>
            result.Margins.LowPressureM(
                Given.Node(id),
                fitted.PressureM(id, id, 0)!.Value,
                fitted.PressureM(id, id, 1000)!.Value
            );

        Assert.InRange(Hydrants.Count(id => town.PressureM(id, id, 1000) >= LowM(id)), 94, 100);
    }

    [Fact]
    public void A_hydrant_is_not_promised_more_than_its_own_test_showed_even_if_that_is_distrusted()
    {
        var tests = new HiddenTown(Given).Tests(Tested);
        var weak = tests[20] = tests[20] with { FlowLpm = tests[20].FlowLpm / 4 };

        var result = Given.Fit(tests);

        var outcome = result.Tests[20];
        var node = Given.Node(weak.GaugeHydrant);
        var lowM = result.Margins.LowPressureM(node, outcome.Static!.AfterM!.Value, outcome.Residual.AfterM!.Value);
        Assert.Equal(EvidenceVerdict.Distrusted, outcome.Verdict);
        Assert.InRange(lowM, 0, weak.ResidualM + 1e-9);
    }

    [Fact]
    public void Distrusted_tests_that_agree_widen_the_margins_around_them()
    {
        var town = new Town(Given.Tapped(), new FieldEvidence([], []), default);

        double ShareAt(string id, params string[] weak)
        {
            TestOutcome Outcome(string tested)
            {
                var (residualM, verdict) = weak.Contains(tested) ? (20, EvidenceVerdict.Distrusted) : (45, default);
                var test = new FlowTest(tested, tested, tested, 50, residualM, 1000, 0, default);
                return new TestOutcome(test, new(50, 50, 50), new(residualM, 45, 45), verdict);
            }

            var shortfalls = Shortfalls.Of(town, Tested.Select(Outcome));
            return shortfalls.Where(one => one.Node == Given.Node(id)).Max(one => one.Margin.ShareOfDrop);
        }

        Assert.Equal(5, ShareAt("J4.3", "J4.2", "J4.5"), 1e-9);
        Assert.Equal(0, ShareAt("J4.3", "J4.2"));
        Assert.Equal(0, ShareAt("J8.8", "J4.2", "J4.5"));
    }

    [Fact]
    public void Tests_at_the_suggested_hydrants_narrow_the_margins_more_than_as_many_at_random()
    {
        var town = new HiddenTown(Given.Scaled(0.8));
        var first = town.Tests(Hydrants.Take(12));
        var suggested = Given.Fit(first).SuggestedTests.Select(test => test.HydrantId).ToList();

        double MeanMarginM(IEnumerable<string> next)
        {
            var result = Given.Fit([.. first, .. town.Tests(next)]);
            var fitted = new HiddenTown(result.Fitted);
            double DropM(string id) => (fitted.PressureM(id, id, 0) - fitted.PressureM(id, id, 1500))!.Value;
            return Hydrants.Average(id => MarginM(result.Margins, Given.Node(id), DropM(id)));
        }

        var random = new Random(1);
        var atRandomM = Enumerable.Range(0, 4).Select(_ => MeanMarginM(Hydrants.OrderBy(_ => random.Next()).Take(20)));
        Assert.Equal(20, suggested.Distinct().Count());
        Assert.InRange(MeanMarginM(suggested), 0, atRandomM.Min());
    }

    [Fact]
    public void The_low_pressure_is_under_the_estimate_by_a_share_of_the_drop_and_some_metres()
    {
        var margins = new PressureMargins(Street.Nodes, [new(0.2, 1), new(0.5, 2), new(3, 1)]);

        Assert.Equal(37, margins.LowPressureM(0, staticM: 50, flowingM: 40), 1e-9);
        Assert.Equal(51, margins.LowPressureM(0, staticM: 50, flowingM: 52), 1e-9);
        Assert.Equal(25, PressureMargins.Uncalibrated.LowPressureM(7, staticM: 50, flowingM: 40), 1e-9);
        Assert.Equal(0.8, margins.Trust(0), 1e-9);
        Assert.Equal((0, 0), (margins.Trust(2), PressureMargins.Uncalibrated.Trust(0)));
    }

    [Fact]
    public void Margins_widen_with_age_and_never_narrow()
    {
        var margins = new PressureMargins(Street.Nodes, [new(0.2, 1), new(0.5, 2), new(3, 4)]);

        var aged = margins.Aged(TimeSpan.FromDays(5 * 365.25));

        Assert.Equal((3 + 15) / 2.0, MarginM(aged, 0), 1e-9);
        Assert.Equal(34, MarginM(aged, 2), 1e-9);
        Assert.Equal(3, MarginM(margins.Aged(TimeSpan.FromDays(-9)), 0), 1e-9);
    }

    [Fact]
    public void Stored_margins_fit_the_same_model_with_other_hydrants()
    {
        var before = new TappedNetwork(Street, [new("H1", null, "RA", 0.3), new("H2", null, "RA", 0.6)]).Network;
        Margin[] margins = [new(0.2, 1), new(0.5, 0.5), new(0.1, 0.1), new(0.7, 1), new(0.3, 3)];
        var after = new TappedNetwork(Street, [new("H3", null, "AB", 0.5), new("H4", null, "RA", 0.9)]);

        var restored = PressureMargins.FromJson(new PressureMargins(before.Nodes, margins).ToJson(), after.Network);

        Assert.Equal(2 + 1, MarginM(restored, Street.Node("A")), 1e-9);
        Assert.Equal(5 + 1, MarginM(restored, after.NodeOfHydrant["H3"]), 1e-9);
        Assert.Equal(7 + 3, MarginM(restored, after.NodeOfHydrant["H4"]), 1e-9);
    }

    private static double MarginM(PressureMargins margins, int node, double dropM = 10) =>
        -margins.LowPressureM(node, dropM, 0);
}
