using HydrantDispatch.Worker.Platform.Database;
using Microsoft.Extensions.Caching.Memory;
using Npgsql;

namespace HydrantDispatch.Worker.Host.Web;

/// <summary>The map as Mapbox Vector Tiles, cut by PostGIS and kept until their data changes.</summary>
internal static class Tiles
{
    public const string ContentType = "application/vnd.mapbox-vector-tile";
    private const int CacheBytes = 32 << 20;
    private const int BytesPerEntry = 512;

    /// <summary>
    /// How far past its edge a tile reaches, as a share of its width, so that no symbol or line is cut short.
    /// </summary>
    private const double Margin = 1.0 / 32;

    public static void Map(RouteGroupBuilder v1)
    {
        var cache = new MemoryCache(new MemoryCacheOptions { SizeLimit = CacheBytes });
        async Task<IResult> SendAsync(
            string name,
            int z,
            int x,
            int y,
            NpgsqlDataSource database,
            HttpContext context,
            CancellationToken cancellation
        )
        {
            if (!TileSet.ByName.TryGetValue(name, out var set) || !Exists(z, x, y))
            {
                return NoSuchTile();
            }

            var edition = await database.FindAsync<string>(set.EditionSql, null, cancellation);
            var key = (name, z, x, y, edition);
            if (!cache.TryGetValue(key, out Gzipped? tile))
            {
                tile = await CutAsync(database, set, z, x, y, cancellation);
                cache.Set(key, tile, new MemoryCacheEntryOptions { Size = BytesPerEntry + (tile?.Length ?? 0) });
            }

            return tile?.Send(context, "private, no-cache") ?? Results.NoContent();
        }

        v1.MapGet("/tiles/{name}/{z:int}/{x:int}/{y:int}", SendAsync)
            .WithSummary(
                "A vector tile of the console's map: base, streets, outages, ratings, pairs, cells, findings or trust."
            )
            .Produces<byte[]>(StatusCodes.Status200OK, ContentType)
            .Produces(StatusCodes.Status204NoContent);
    }

    private static bool Exists(int z, int x, int y) =>
        z is >= 0 and <= TileSet.DetailZoom && Math.Min(x, y) >= 0 && Math.Max(x, y) < 1 << z;

    private static IResult NoSuchTile()
    {
        var sets = string.Join(", ", TileSet.ByName.Keys);
        var detail = $"There is no such tile. The sets are {sets}, at zooms 0 to {TileSet.DetailZoom}.";
        return Results.Problem(detail, statusCode: StatusCodes.Status404NotFound);
    }

    /// <summary>Null where the tile is empty.</summary>
    private static async Task<Gzipped?> CutAsync(
        NpgsqlDataSource database,
        TileSet set,
        int z,
        int x,
        int y,
        CancellationToken cancellation
    )
    {
        double Lon(double column) => (360 * column / (1 << z)) - 180;
        double Lat(double row) => double.RadiansToDegrees(Math.Atan(Math.Sinh(Math.PI * (1 - (2 * row / (1 << z))))));

        var place = new
        {
            z,
            x,
            y,
            west = Lon(x - Margin),
            south = Lat(y + 1 + Margin),
            east = Lon(x + 1 + Margin),
            north = Lat(y - Margin),
        };
        var bytes = await database.FindAsync<byte[]>(set.SqlAt(z), place, cancellation);
        return bytes is { Length: > 0 } ? Gzipped.Compress(bytes, ContentType) : null;
    }
}
