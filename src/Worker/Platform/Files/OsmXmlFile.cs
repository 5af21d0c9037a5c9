using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>
/// OpenStreetMap XML, from the web site, Overpass or an editor. Most of such a map is of no use to us.
/// </summary>
internal static class OsmXmlFile
{
    public static Table Read(TextFile file, string place, TagFilter isWanted, Limits limits)
    {
        var elements = new OsmElements(limits);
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
                elements.Add(element, element.Tags.Any(tag => isWanted(tag.Key, tag.Value)));
            }
        }

        var features = new PropertyTable(limits);
        elements.AddTo(features);
        return features.RowCount > 0
            ? features.ToTable($"OpenStreetMap XML, {file.Encoding.WebName}").WithDoubt(remark)
            : throw new UserException($"{place}: nothing in this OpenStreetMap file has the tags that are looked for");
    }

    private static OsmElement ElementOf(XmlPart record)
    {
        var tags = record
            .Children.Where(child => child.Name == "tag")
            .Select(tag => (tag.Attribute("k") ?? "", tag.Attribute("v") ?? ""));
        var nodes = record.Children.FindAll(child => child.Name == "nd");
        return new OsmElement(record.Line, record.Name, record.Attribute("id") ?? "", [.. tags])
        {
            Position = PositionOf(record.Child("center") ?? record),
            NodeIds = [.. nodes.Select(node => node.Attribute("ref") ?? "")],
            Outline = [.. nodes.Select(PositionOf).OfType<MapPoint>()],
        };
    }

    private static MapPoint? PositionOf(XmlPart part) =>
        OsmElement.PositionOf(part.Attribute("lon"), part.Attribute("lat"));
}
