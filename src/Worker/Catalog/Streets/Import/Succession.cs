using Dapper;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Catalog.Streets.Joining;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Streets.Import;

/// <summary>
/// What a new map is called, and which stored ones it replaces: that of its name, and any that it draws anew. The next
/// town's stays, and so does a file of rivers beside one of roads.
/// </summary>
internal sealed record Succession(string Name, List<StoredMap> Replaced, List<StoredMap> Kept)
{
    /// <summary>Two surveys of one street lie no farther apart.</summary>
    private const double SameStreetM = 20;

    private const double ShareOfNewEdition = 0.7;

    private const string Sample = """
        SELECT kind, ST_X(point), ST_Y(point)
        FROM (SELECT kind, path FROM way WHERE map = @Id AND kind IS NOT NULL ORDER BY md5(ctid::text) LIMIT 300) way,
          ST_LineInterpolatePoint(path, 0.5) point
        """;

    /// <summary>Within about 500 m.</summary>
    private const string Reaches = """
        SELECT EXISTS (SELECT FROM way WHERE map = @Id AND path && ST_Expand(ST_Point(@X, @Y, 4326), 0.005))
        """;

    /// <param name="givenName">The user's, which always replaces the map of that name.</param>
    /// <param name="fileName">Downloads are all called map.osm, so this replaces only a map of the same place.</param>
    public static async Task<Succession> FindAsync(
        NpgsqlConnection connection,
        DrawnMap map,
        string? givenName,
        string fileName,
        CancellationToken cancellation
    )
    {
        var box = Shapes.BoxOf(map.Lines.SelectMany(line => line.Points));
        var middle = map.Middle();
        var segments = new Lazy<Segments>(() => new Segments([.. map.Lines]));

        async Task<bool> IsReplacedAsync(StoredMap old)
        {
            var isNamesake = givenName is null && old.Name == fileName;
            var place = new
            {
                old.Id,
                middle.X,
                middle.Y,
            };
            if (old.Name == givenName || (isNamesake && await connection.FindAsync<bool>(Reaches, place, cancellation)))
            {
                return true;
            }

            if (!old.Box.EnvelopeInternal.Intersects(box))
            {
                return false;
            }

            var query = new CommandDefinition(
                Sample,
                new { old.Id },
                commandTimeout: 0,
                cancellationToken: cancellation
            );
            var sample = (await connection.QueryAsync<(short Kind, double X, double Y)>(query)).AsList();
            var redrawn = sample.Count(way =>
                IsDrawn((WayKind)way.Kind, new MapPoint(way.X, way.Y), map, segments.Value)
            );
            return redrawn > ShareOfNewEdition * sample.Count;
        }

        List<StoredMap> replaced = [];
        List<StoredMap> kept = [];
        foreach (var old in await StoredMap.ListAsync(connection, cancellation))
        {
            (await IsReplacedAsync(old) ? replaced : kept).Add(old);
        }

        var names = Enumerable.Range(2, kept.Count).Select(number => $"{fileName}-{number}").Prepend(fileName);
        var freeName = names.First(name => !kept.Exists(old => old.Name == name));
        return new Succession(givenName ?? freeName, replaced, kept);
    }

    /// <summary>Surveys differ on what is a road and what a path, but not on what is a railway.</summary>
    private static bool IsDrawn(WayKind kind, MapPoint point, DrawnMap map, Segments segments)
    {
        bool IsAlike(WayTraits traits) => traits.Kind == kind || (traits.IsTravelled && WayTraits.Of(kind).IsTravelled);

        return segments
            .In(Segments.Around(point, SameStreetM))
            .Where(segment => IsAlike(map.Lines[segment.Line].Traits))
            .Any(segment => point.MetresTo(segments.Nearest(segment, point)) <= SameStreetM);
    }
}
