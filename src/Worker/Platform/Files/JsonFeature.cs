using System.Text.Json;
using HydrantDispatch.Solver.Networks;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>One feature of a JSON file, in any of the shapes that programs give it.</summary>
internal static class JsonFeature
{
    private static readonly string[] Holders = ["properties", "attributes", "tags", "fields"];

    public static IEnumerable<(string Name, string Value)> PropertiesOf(JsonElement feature)
    {
        var holder = Holders
            .Select(name => feature.Member(name))
            .FirstOrDefault(member => member?.ValueKind == JsonValueKind.Object);
        if (holder is not { } properties)
        {
            return PlainMembers(feature).Where(IsData);
        }

        // The feature's own members fill only gaps, and its id is kept apart: it is often just a count.
        var own = PlainMembers(feature)
            .Where(member => !IsNamed(member.Name, "type"))
            .Select(member => IsNamed(member.Name, "id") ? ("@id", member.Value) : member);
        return PlainMembers(properties).Concat(PlainMembers(properties.Member("tags"))).Where(IsData).Concat(own);
    }

    public static Geometry? ShapeOf(JsonElement feature) =>
        GeoJsonShape.Read(feature.Member("geometry") ?? feature.Member("center") ?? feature);

    /// <summary>The members that are arrays of objects, unless the value is a feature itself.</summary>
    public static List<JsonProperty> ListsIn(JsonElement value)
    {
        static bool IsList(JsonProperty member) =>
            member.Value.ValueKind == JsonValueKind.Array
            && member.Value.EnumerateArray().FirstOrDefault().ValueKind == JsonValueKind.Object;

        var isFeature = value.Member("geometry") is not null || value.Member("lat") is not null;
        return value.ValueKind != JsonValueKind.Object || isFeature ? [] : [.. value.EnumerateObject().Where(IsList)];
    }

    /// <summary>Null unless it is a node, a way or a relation as Overpass writes them.</summary>
    public static OsmElement? AsOsmElement(JsonElement feature, int line)
    {
        var type = feature.Member("type")?.ToString();
        if (type is not ("node" or "way" or "relation"))
        {
            return null;
        }

        var id = OsmElement.IdOf((feature.Member("id") ?? feature.Member("ref"))?.ToString());
        var members = Items(feature.Member("members")).Select(member => AsOsmElement(member, line));
        return new OsmElement(line, type, id, [.. PlainMembers(feature.Member("tags"))])
        {
            WrittenId = feature.Member("id")?.ToString(),
            Position = PositionOf(feature.Member("center") ?? feature),
            NodeIds = [.. Items(feature.Member("nodes")).Select(node => OsmElement.IdOf(node.ToString()))],
            Outline = [.. Items(feature.Member("geometry")).Select(PositionOf)],
            Members = [.. members.OfType<OsmElement>().Where(member => member.Type == "way")],
        };
    }

    private static MapPoint? PositionOf(JsonElement holder) =>
        OsmElement.PositionOf(holder.Member("lon")?.ToString(), holder.Member("lat")?.ToString());

    private static List<JsonElement> Items(JsonElement? array) =>
        array is { ValueKind: JsonValueKind.Array } items ? [.. items.EnumerateArray()] : [];

    private static IEnumerable<(string Name, string Value)> PlainMembers(JsonElement? holder)
    {
        if (holder is not { ValueKind: JsonValueKind.Object } members)
        {
            return [];
        }

        return members
            .EnumerateObject()
            .Where(member => member.Value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array))
            .Select(member => (member.Name, member.Value.ToString()));
    }

    /// <summary>False for the word by which the format says what the feature is.</summary>
    private static bool IsData((string Name, string Value) member) =>
        !(IsNamed(member.Name, "type") && member.Value is "Feature" or "node");

    private static bool IsNamed(string name, string wanted) => name.Equals(wanted, StringComparison.OrdinalIgnoreCase);
}
