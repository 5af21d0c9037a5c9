using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>Reads the text of an EPANET input file, versions 1 to 2.3, into a <see cref="Network"/>.</summary>
public static class InpReader
{
    /// <exception cref="InpException">The model has errors; all of them are listed.</exception>
    public static InpModel Read(string text)
    {
        var file = new InpFile(text);
        var options = new InpOptions(file);
        var tables = new InpTables(file, options);
        var nodes = new NodeSections(file, options, tables).Read();
        var links = new LinkSections(file, options, tables, nodes).Read();
        ReadMap(file, nodes, links);
        file.Read("TAGS", line => ReadTag(line, links));

        var network = new Network
        {
            Nodes = [.. nodes.Items],
            Links = [.. links.Items],
            Physics = options.Physics,
            Timing = InpTimes.Read(file),
            Controls = ControlSection.Read(file, options.Units, nodes, links),
            Rules = new RuleSection(file, options.Units, nodes, links).Read(),
        };

        if (!file.HasErrors && WhatIsMissing(network) is { } cause)
        {
            file.Fail(new InpProblem(0, "", cause));
        }

        file.ThrowIfFailed();
        return new InpModel(network, file.Warnings);
    }

    private static string? WhatIsMissing(Network network)
    {
        if (network.Nodes.IsEmpty)
        {
            return "there are no [JUNCTIONS], [RESERVOIRS] or [TANKS]: this is not an EPANET model";
        }

        if (network.Nodes.All(node => node is Junction))
        {
            return "the model has no reservoir or tank; the file may have been cut short";
        }

        return network.Links.IsEmpty ? "the model has no pipes; the file may have been cut short" : null;
    }

    /// <summary>Only calibration reads tags, and only those of links, so any other line is passed over.</summary>
    private static void ReadTag(InpLine line, Register<Link> links)
    {
        if (line.Count > 2 && line.Has(0, "LINK") && links.TryFind(line.Word(1, "link")) is { } link)
        {
            links[link] = links[link] with { Tag = line.Word(2, "tag") };
        }
    }

    /// <summary>The map plays no part in the hydraulics, so a bad line there is only a warning.</summary>
    private static void ReadMap(InpFile file, Register<Node> nodes, Register<Link> links)
    {
        void ReadPoints<T>(string section, Register<T> elements, Action<int, MapPoint> place)
            where T : class => file.Read(section, line =>
            {
                if (elements.TryFind(line.Id) is { } index && line.IsNumber(1) && line.IsNumber(2))
                {
                    place(index, new MapPoint(line.Number(1, "X"), line.Number(2, "Y")));
                }
                else
                {
                    file.Warn(line, "this point was passed over: it needs a known id, an X and a Y");
                }
            });

        ReadPoints("COORDINATES", nodes, (node, point) => nodes[node] = nodes[node] with { Position = point });

        var bends = new List<(int Link, MapPoint Point)>();
        ReadPoints("VERTICES", links, (link, point) => bends.Add((link, point)));
        foreach (var ofLink in bends.GroupBy(bend => bend.Link, bend => bend.Point))
        {
            links[ofLink.Key] = links[ofLink.Key] with { Vertices = [.. ofLink] };
        }
    }
}
