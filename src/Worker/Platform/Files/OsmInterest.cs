namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Whether an OpenStreetMap element with this tag is of use to the reader.</summary>
internal delegate bool TagFilter(string key, string value);

/// <summary>What a reader takes from OpenStreetMap, most of which is of no use to it.</summary>
/// <param name="LineKeys">
/// Given by a reader of lines. It gets no nodes and, since lines come in millions, only the tags with these keys.
/// </param>
internal sealed record OsmInterest(TagFilter Filter, IReadOnlySet<string>? LineKeys = null)
{
    public bool IsInLines => LineKeys is not null;

    public bool Wants(OsmElement element)
    {
        var hasRightType = !IsInLines || element.Type == "way" || element.IsMultipolygon;
        return hasRightType && element.Tags.Any(tag => Filter(tag.Key, tag.Value));
    }
}
