using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>A node, a way or a relation.</summary>
internal sealed record OsmElement(int Line, string Type, long? Id, IReadOnlyList<(string Key, string Value)> Tags)
{
    /// <summary>As a text file has it. One made by hand may have ids that are no numbers.</summary>
    public string? WrittenId { get; init; }

    /// <summary>A node's own, or the centre that Overpass gives for the others.</summary>
    public MapPoint? Position { get; init; }

    public IReadOnlyList<long?> NodeIds { get; init; } = [];

    /// <summary>The positions of a way's nodes, where the file gives them in the way itself.</summary>
    public IReadOnlyList<MapPoint?> Outline { get; init; } = [];

    /// <summary>A relation's ways, each with its id and perhaps its outline.</summary>
    public IReadOnlyList<OsmElement> Members { get; init; } = [];

    public bool IsMultipolygon => Type == "relation" && Tags.Contains(("type", "multipolygon"));

    public static long? IdOf(string? text) => long.TryParse(text, out var id) ? id : null;

    public static MapPoint? PositionOf(string? lon, string? lat) =>
        (Numbers.Parse(lon ?? ""), Numbers.Parse(lat ?? "")) is ({ } x, { } y) ? new MapPoint(x, y) : null;
}
