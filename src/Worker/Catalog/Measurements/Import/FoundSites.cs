using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>Pairs a file's readings with the sites that it names. The others are reported and left out.</summary>
internal static class FoundSites
{
    public static List<SitedTest> Of(FlowTestFile file, IReadOnlyList<Site> sites)
    {
        HashSet<string> names = [.. file.Tests.Select(test => test.Site)];
        var directory = SiteDirectory.For(names, file.NamesNodes, sites, file.Remarks);
        var found = new List<SitedTest>();
        foreach (var test in file.Tests)
        {
            if (
                directory.Find(test.Site, test.Line, file.Remarks) is { } gauge
                && directory.Find(test.FlowSite, test.Line, file.Remarks) is { } flowing
            )
            {
                found.Add(new SitedTest(test, gauge, flowing));
            }
        }

        return found.Count > 0 ? found : throw NoneFound(file.Remarks);
    }

    public static List<SitedLogger> Of(PressureFile file, IReadOnlyList<Site> sites)
    {
        HashSet<string> names = [.. file.Loggers.Select(logger => logger.Site)];
        var directory = SiteDirectory.For(names, file.NamesNodes, sites, file.Remarks);
        var found = new List<SitedLogger>();
        foreach (var logger in file.Loggers)
        {
            if (directory.Find(logger.Site, logger.Line, file.Remarks) is { } site)
            {
                found.Add(new SitedLogger(site, logger.Quarters));
            }
        }

        return found.Count > 0 ? found : throw NoneFound(file.Remarks);
    }

    private static UserException NoneFound(Remarks remarks) =>
        new($"{remarks.Path}: it names no known hydrant or junction ({remarks.Problems[^1]})");
}
