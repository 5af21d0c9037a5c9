using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>
/// OpenStreetMap XML, from the web site, Overpass or an editor. Most of such a map is of no use to us.
/// </summary>
internal static class OsmXmlFile
{
    public static Table Read(TextFile file, string place, OsmInterest interest, Limits limits)
    {
        var elements = new OsmElements(limits, interest);
        string? remark = null;
        foreach (var record in XmlFile.Records(file.Text, place, "node", "way", "relation", "remark"))
        {
            // An editor keeps what was deleted until it is uploaded.
            var isDeleted = record.Attribute("action") == "delete" || record.Attribute("visible") == "false";
            if (record.Name == "remark")
            {
                remark = $"the server may have cut the map short: it says {Words.Quote(record.Text.Trim())}";
            }
            else if (!isDeleted)
            {
                var element = ElementOf(record);
                elements.Add(element, interest.Wants(element));
            }
        }

        return elements.ToTable($"OpenStreetMap XML, {file.Encoding.WebName}", place).WithDoubt(remark);
    }

    private static OsmElement ElementOf(XmlPart record)
    {
        var tags = record
            .Children.Where(child => child.Name == "tag")
            .Select(tag => (tag.Attribute("k") ?? "", tag.Attribute("v") ?? ""));
        var nodes = record.Children.FindAll(child => child.Name == "nd");
        var ways = record.Children.Where(child => child.Name == "member" && child.Attribute("type") == "way");
        var id = OsmElement.IdOf(record.Attribute("id") ?? record.Attribute("ref"));
        return new OsmElement(record.Line, record.Attribute("type") ?? record.Name, id, [.. tags])
        {
            WrittenId = record.Attribute("id"),
            Position = PositionOf(record.Child("center") ?? record),
            NodeIds = nodes.Select(node => OsmElement.IdOf(node.Attribute("ref"))).ToArray(),
            Outline = nodes.Exists(node => node.Attribute("lat") is not null) ? [.. nodes.Select(PositionOf)] : [],
            Members = ways.Select(ElementOf).ToArray(),
        };
    }

    private static MapPoint? PositionOf(XmlPart part) =>
        OsmElement.PositionOf(part.Attribute("lon"), part.Attribute("lat"));
}
