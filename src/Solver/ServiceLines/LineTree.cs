namespace HydrantDispatch.Solver.ServiceLines;

/// <summary>A section that points away from the main, with those that it feeds.</summary>
/// <param name="Index">Its place among the sections as they were given.</param>
internal sealed record Limb(int Index, LineSection Section, IReadOnlyList<Limb> Beyond);

/// <summary>Finds the main among a line's points, and how the sections branch from it.</summary>
internal static class LineTree
{
    private const string NameTheMain = "Call the point at the main 'main'";

    /// <param name="main">Null where it is to be found from the sections.</param>
    /// <returns>The sections that leave the main.</returns>
    /// <exception cref="ServiceLineException">The sections are no tree, or leave the main in doubt.</exception>
    public static IReadOnlyList<Limb> Grow(IReadOnlyList<LineSection> sections, string? main)
    {
        CheckIsOneTree(sections);
        var sectionsAt = sections
            .Index()
            .SelectMany(one => new[] { (Point: one.Item.From, one.Index), (Point: one.Item.To, one.Index) })
            .ToLookup(end => end.Point, end => end.Index);

        Limb[] LimbsFrom(string point, int? arrivedBy) =>
            [.. sectionsAt[point].Where(index => index != arrivedBy).Select(index => LimbOf(index, point))];

        Limb LimbOf(int index, string start)
        {
            var section = sections[index];
            var end = section.From == start ? section.To : section.From;
            return new Limb(index, section with { From = start, To = end }, LimbsFrom(end, index));
        }

        return LimbsFrom(main ?? FindMain(sections), arrivedBy: null);
    }

    private static void CheckIsOneTree(IReadOnlyList<LineSection> sections)
    {
        var joinedTo = new Dictionary<string, string>();
        string PartOf(string point) => joinedTo.TryGetValue(point, out var next) ? PartOf(next) : point;

        foreach (var (index, (from, to, _, _)) in sections.Index())
        {
            if (PartOf(from) == PartOf(to))
            {
                var fault = from == to ? $"starts and ends at '{from}'" : $"joins '{from}' and '{to}' a second time";
                throw new ServiceLineException(index, $"the section {fault}, and a service line has no loops");
            }

            joinedTo[PartOf(to)] = PartOf(from);
        }

        var largest = sections.CountBy(section => PartOf(section.From)).MaxBy(part => part.Value).Key;
        foreach (var (index, (from, to, _, _)) in sections.Index().Where(one => PartOf(one.Item.From) != largest))
        {
            throw new ServiceLineException(
                index,
                $"nothing joins '{from}' or '{to}' to the rest of the line; a point's name may be mistyped"
            );
        }
    }

    /// <summary>
    /// Sections are written from the main outwards or from the taps inwards. They are taken to run inwards where they
    /// all lead to one section, and that is larger than those with which they start.
    /// </summary>
    private static string FindMain(IReadOnlyList<LineSection> sections)
    {
        var starts = sections.Select(section => section.From).ToHashSet();
        var ends = sections.Select(section => section.To).ToHashSet();
        var first = sections.Index().Where(one => !ends.Contains(one.Item.From)).ToList();
        var last = sections.Where(section => !starts.Contains(section.To)).ToList();
        if (last is [var trunk] && IsTrunk(trunk, first, sections))
        {
            return trunk.To;
        }

        var main = first[0].Item.From;
        foreach (var (index, other) in first.Where(one => one.Item.From != main))
        {
            throw new ServiceLineException(
                index,
                $"the line starts at both '{main}' and '{other.From}', and only one can be the main. {NameTheMain}, or turn the section round"
            );
        }

        return main;
    }

    private static bool IsTrunk(
        LineSection trunk,
        List<(int Index, LineSection Section)> first,
        IReadOnlyList<LineSection> sections
    )
    {
        var isPumped = sections.Any(section => section.EndsAt is not null);
        var comparisons = first.ConvertAll(twig =>
            isPumped ? ComparePumped(trunk, twig.Section, twig.Index) : Compare(trunk, twig.Section)
        );
        return comparisons.Min() >= 0 && comparisons.Max() > 0;
    }

    /// <summary>Above zero where the one is likelier to be at the main: by its flow, its end, and its size.</summary>
    private static int Compare(LineSection one, LineSection other)
    {
        static (double, double, double) Rank(LineSection section) =>
            (StatedLpm(section), -section.EndHeadM, section.DiameterMm);

        return Rank(one).CompareTo(Rank(other));
    }

    /// <summary>
    /// From the wrong end, a booster or a tank would cut the line short, and a pump may well move more water than the
    /// main gives. So nothing is guessed.
    /// </summary>
    private static int ComparePumped(LineSection trunk, LineSection twig, int index)
    {
        var byFlow = StatedLpm(trunk).CompareTo(StatedLpm(twig));
        var bySize = trunk.DiameterMm.CompareTo(twig.DiameterMm);
        var areBothStated = double.IsFinite(StatedLpm(trunk) + StatedLpm(twig));
        var isInDoubt = byFlow == 0 ? trunk.EndsAt is null : areBothStated && byFlow * bySize < 0;
        return isInDoubt
            ? throw new ServiceLineException(
                index,
                $"the main may be at '{twig.From}' or at '{trunk.To}'. {NameTheMain}"
            )
            : byFlow;
    }

    /// <summary>A section that states no flow has others beyond it, and so counts as the greater.</summary>
    private static double StatedLpm(LineSection section) =>
        section.Use?.FlowLpm ?? section.MeanLpm ?? double.PositiveInfinity;
}
