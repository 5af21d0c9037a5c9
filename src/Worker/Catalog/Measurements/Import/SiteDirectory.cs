using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>Finds the sites in a file, even if a spreadsheet changed their case or lost their zeros.</summary>
internal sealed partial class SiteDirectory
{
    private readonly string _noun;
    private readonly ILookup<string, Site> _exact;
    private readonly ILookup<string, Site> _loose;

    private SiteDirectory(IReadOnlyList<Site> sites, string noun)
    {
        _noun = noun;
        var names = sites
            .Select(site => (Name: site.Id, Site: site))
            .Concat(sites.Where(site => site.ListedId is not null).Select(site => (Name: site.ListedId!, Site: site)))
            .ToList();
        _exact = names.ToLookup(named => named.Name, named => named.Site);
        _loose = names.ToLookup(named => Loosely(named.Name), named => named.Site);
    }

    /// <summary>Hydrants and junctions are often numbered alike, so one file names only one kind.</summary>
    /// <param name="namesNodes">Otherwise they are hydrants, unless more of them are found among the junctions.</param>
    public static SiteDirectory For(
        IReadOnlyCollection<string> names,
        bool namesNodes,
        IReadOnlyList<Site> sites,
        Remarks remarks
    )
    {
        var junctions = new SiteDirectory([.. sites.Where(site => site.IsJunction)], "junction");
        if (namesNodes)
        {
            return junctions;
        }

        var hydrants = new SiteDirectory([.. sites.Where(site => !site.IsJunction)], "hydrant");
        var asHydrants = names.Count(name => hydrants.Matches(name).Length > 0);
        var asJunctions = names.Count(name => junctions.Matches(name).Length > 0);
        if (asJunctions > 2 * asHydrants)
        {
            remarks.Note("the names were found among the model's junctions");
            return junctions;
        }

        if (asJunctions * 2 > names.Count)
        {
            remarks.Note("the names were taken as hydrants, though junctions have them too; --nodes says otherwise");
        }

        return hydrants;
    }

    /// <summary>Null, with a problem noted, unless just one site has the name.</summary>
    public Site? Find(string name, int line, Remarks remarks)
    {
        var matches = Matches(name);
        if (matches.Length == 1)
        {
            return matches[0];
        }

        var choices = matches.Select(site => site.Network is null ? site.Id : $"{site.Id} of {site.Network}");
        remarks.Problem(
            line,
            matches.Length == 0
                ? $"there is no {_noun} {Words.Quote(name)}"
                : $"{Words.Quote(name)} may be {Words.Some(choices)}; write its id in full, or add --network"
        );
        return null;
    }

    private static string Loosely(string name) => Padding().Replace(Words.Fold(name), "");

    private Site[] Matches(string name) =>
        [.. (_exact.Contains(name) ? _exact[name] : _loose[Loosely(name)]).Distinct()];

    [GeneratedRegex("(?<![0-9])0+(?=[0-9])|(?<![0-9]) | (?![0-9])")]
    private static partial Regex Padding();
}
