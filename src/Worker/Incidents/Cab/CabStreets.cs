using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Catalog.Streets;
using NetTopologySuite.Geometries;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Cab;

internal sealed record SketchedWay(WayKind Kind, string? Name, IReadOnlyList<GeoPoint> Points);

/// <summary>The streets behind a crew's sketch of its order.</summary>
/// <param name="Credit">What must be shown with them.</param>
internal sealed record CabStreets(IReadOnlyList<SketchedWay> Ways, string? Credit)
{
    /// <summary>The sketch is this much wider than it is high.</summary>
    private const double Aspect = 1.6;

    /// <summary>What the closest sketch shows beyond its marks, and the share that a wider one does.</summary>
    private const double MarginM = 70;
    private const double MarginShare = 0.45;

    /// <summary>A phone can neither store nor show more.</summary>
    private const double MostHalfHeightM = 1200;

    public static async Task<CabStreets> AroundAsync(
        CabOrder order,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        var source = order.Assignment ?? order.Relay?.Of;
        var box = BoxAround([order.Fire, source?.Location ?? order.Fire, .. source?.Route ?? []]);

        await using var connection = await database.OpenConnectionAsync(cancellation);
        var ways = await StreetStore.ReadAsync(connection, box, cancellation);
        var credits = await StreetStore.CreditsAsync(connection, box, cancellation);
        var sketched = ways.ConvertAll(way => new SketchedWay(way.Kind, way.Name, way.Points));
        return new CabStreets(sketched, ways.Count > 0 && credits.Count > 0 ? string.Join(", ", credits) : null);
    }

    private static Envelope BoxAround(GeoPoint[] places)
    {
        var tight = new Envelope(places.Select(place => new Coordinate(place.Lon, place.Lat)));
        var (eastM, northM) = Geodesy.DegreeAt(tight.Centre.Y);
        var heightM = Math.Max(tight.Height * northM, tight.Width * eastM / Aspect);
        var halfHeightM = Math.Min((heightM / 2 * (1 + MarginShare)) + MarginM, MostHalfHeightM);

        var box = new Envelope(tight.Centre);
        box.ExpandBy(Aspect * halfHeightM / eastM, halfHeightM / northM);
        return box;
    }
}
