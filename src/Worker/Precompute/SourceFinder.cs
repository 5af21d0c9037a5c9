using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>A source in or around a piece, with the draw that a truck would make there.</summary>
internal sealed record DrawnSource(MappedSource Mapped, FireDraw Draw)
{
    public string Id => Mapped.Id;

    /// <summary>As the planner sees it, for which a well is the same as a cistern.</summary>
    public WaterSource Source { get; } = new(Mapped.Id, KindOf(Mapped), Mapped.Location) { VolumeM3 = Mapped.VolumeM3 };

    private static SourceKind KindOf(MappedSource source) =>
        source switch
        {
            { IsHydrant: true } => SourceKind.Hydrant,
            { IsOpenWater: true } => SourceKind.OpenWater,
            _ => SourceKind.Cistern,
        };
}

/// <summary>Ranks a piece's sources in memory, as PostGIS does for a live fire.</summary>
/// <param name="sources">In order of id, in which ties then stay.</param>
internal sealed class SourceFinder(IReadOnlyList<DrawnSource> sources)
{
    /// <summary>Of the sources around a fire, those that are no long lay, ranked as in a live plan.</summary>
    public static IEnumerable<Offer> Offers(
        GeoPoint fire,
        List<(DrawnSource Source, double DistanceM)> nearestFirst,
        StreetNetwork? streets,
        Policy policy
    )
    {
        var inRange = nearestFirst.FindAll(near => near.DistanceM <= policy.SearchRadiusM);
        var drawOf = inRange.ToDictionary(near => near.Source.Id, near => near.Source.Draw);
        var candidates = inRange.ConvertAll(near => new Candidate(near.Source.Source, near.DistanceM));
        var ranking = new SourceRanking(fire, new Surroundings(null, policy) { Candidates = candidates }, streets);
        return ranking.Near.Select(candidate => Offer.Of(candidate, drawOf[candidate.Id], policy));
    }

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
