using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>A source in or around a piece, with the draw that a truck would make there.</summary>
internal sealed record DrawnSource(MappedSource Mapped, FireDraw Draw)
{
    public string Id => Mapped.Id;

    /// <summary>As the planner sees it, for which every store of water is the same but for its volume.</summary>
    public WaterSource Source { get; } =
        new(Mapped.Id, Mapped.IsHydrant ? SourceKind.Hydrant : SourceKind.Cistern, Mapped.Location)
        {
            VolumeM3 = Mapped.VolumeM3,
        };
}

/// <summary>Ranks a piece's sources in memory, as PostGIS does for a live fire.</summary>
/// <param name="sources">In order of id, in which ties then stay.</param>
internal sealed class SourceFinder(IReadOnlyList<DrawnSource> sources)
{
    /// <summary>Nearest first.</summary>
    public List<(DrawnSource Source, double DistanceM)> Around(GeoPoint place, double radiusM)
    {
        var (eastM, northM) = Geodesy.DegreeAt(place.Lat);
        bool IsInBox(DrawnSource source) =>
            Math.Abs(source.Mapped.Lat - place.Lat) * northM <= radiusM + 1
            && Math.Abs(source.Mapped.Lon - place.Lon) * eastM <= 1.01 * radiusM;

        var measured = sources
            .Where(IsInBox)
            .Select(source => (Source: source, DistanceM: place.MetresTo(source.Mapped.Location)));
        return [.. measured.Where(near => near.DistanceM <= radiusM).OrderBy(near => near.DistanceM)];
    }
}
