using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Worker.Catalog.Streets;

/// <summary>A file's streets, railways and water in WGS 84 degrees, with the streets joined where they meet.</summary>
internal sealed record DrawnMap(IReadOnlyList<StreetLine> Lines, IReadOnlyList<Geometry> Waters)
{
    /// <summary>What must stand beside a drawing of it.</summary>
    public string? Credit { get; init; }

    /// <summary>How the file was understood.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<Problem> Problems { get; init; } = [];

    /// <summary>A point on one of its lines, amid the others.</summary>
    public MapPoint Middle()
    {
        MapPoint[] starts = [.. Lines.Select(line => line.Points[0])];
        return starts.MinBy(starts.Middle().DistanceTo);
    }

    public List<Way> ToWays() => [.. Lines.Select(line => line.ToWay()).OfType<Way>()];
}
