using HydrantDispatch.Solver.Calibration.Unknowns;
using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Calibration.Fitting;

/// <param name="Number">Its place among the tests that were given.</param>
/// <param name="GivenStaticM">By the model as given. It stands in for a static pressure that was not read.</param>
internal sealed record SitedTest(int Number, FlowTest Test, Gauging Still, Gauging Flowing, double GivenStaticM = 0);

/// <param name="Number">Its place among the logged pressures that were given.</param>
internal sealed record SitedPressure(int Number, LoggedPressure Reading, Gauging Gauging);

/// <summary>The evidence that the model can be held against, with the nodes at which it was taken.</summary>
internal sealed record SitedEvidence(IReadOnlyList<SitedTest> Tests, IReadOnlyList<SitedPressure> Pressures)
{
    /// <summary>Every pressure that was read.</summary>
    public IEnumerable<(Gauging Gauging, double MeasuredM)> Readings
    {
        get
        {
            var withStatic = Tests.Where(sited => sited.Test.StaticM is not null);
            var statics = withStatic.Select(sited => (sited.Still, sited.Test.StaticM!.Value));
            var residuals = Tests.Select(sited => (sited.Flowing, sited.Test.ResidualM));
            var logged = Pressures.Select(sited => (sited.Gauging, sited.Reading.PressureM));
            return statics.Concat(residuals).Concat(logged);
        }
    }

    /// <summary>Of the newest evidence at each place.</summary>
    public TimeSpan MedianAge
    {
        get
        {
            var ofTests = Tests.Select(sited => (sited.Still.Node, sited.Test.Age));
            var ofLoggers = Pressures.Select(sited => (sited.Gauging.Node, sited.Reading.Age));
            var newest = ofTests.Concat(ofLoggers).OrderBy(one => one.Age).DistinctBy(one => one.Node).ToList();
            return newest.Count == 0 ? TimeSpan.Zero : newest[newest.Count / 2].Age;
        }
    }

    public static SitedEvidence Of(FieldEvidence evidence, Town town)
    {
        var given = new Trial(town, Estimate.AsGiven(town.Causes));
        var tests = SiteTests(evidence.Tests, town.Given.NodeOfHydrant).ToList();
        var staticsM = given.Pressures(tests.ConvertAll(test => test.Still));
        var sourcesM = given.Pressures(
            tests.ConvertAll(test => test.Still with { Node = test.Flowing.Draw!.Value.Node })
        );
        var suppliedTests = tests
            .Index()
            .Where(test => staticsM[test.Index] is not null && sourcesM[test.Index] is not null);

        var pressures = SitePressures(evidence.Pressures, town).ToList();
        var loggedM = given.Pressures(pressures.ConvertAll(pressure => pressure.Gauging));
        return new SitedEvidence(
            [.. suppliedTests.Select(test => test.Item with { GivenStaticM = staticsM[test.Index]!.Value })],
            [.. pressures.Where((_, index) => loggedM[index] is not null)]
        );
    }

    /// <summary>The part whose gauges stood at some of the nodes.</summary>
    public SitedEvidence At(Func<int, bool> isWanted) =>
        new(
            [.. Tests.Where(test => isWanted(test.Still.Node))],
            [.. Pressures.Where(pressure => isWanted(pressure.Gauging.Node))]
        );

    private static IEnumerable<SitedTest> SiteTests(
        IReadOnlyList<FlowTest> tests,
        IReadOnlyDictionary<string, int> hydrants
    )
    {
        foreach (var (number, test) in tests.Index())
        {
            var isSound = test.FlowLpm > 0 && double.IsFinite(test.FlowLpm + test.ResidualM + (test.StaticM ?? 0));
            if (
                isSound
                && hydrants.TryGetValue(test.GaugeHydrant, out var gauge)
                && hydrants.TryGetValue(test.FlowHydrant, out var outlet)
            )
            {
                var throughBarrel = test.GaugeHydrant == test.FlowHydrant;
                var flowing = new Gauging(gauge, test.TimeS, new Draw(outlet, test.FlowLpm), throughBarrel);
                yield return new SitedTest(number, test, new Gauging(gauge, test.TimeS), flowing);
            }
        }
    }

    private static IEnumerable<SitedPressure> SitePressures(IReadOnlyList<LoggedPressure> readings, Town town)
    {
        var nodes = town.Given.Untapped.Nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        foreach (var (number, reading) in readings.Index())
        {
            var sites = reading.Site.IsHydrant ? town.Given.NodeOfHydrant : nodes;
            if (double.IsFinite(reading.PressureM) && sites.TryGetValue(reading.Site.Id, out var node))
            {
                yield return new SitedPressure(number, reading, new Gauging(node, reading.TimeS) { IsLogged = true });
            }
        }
    }
}
