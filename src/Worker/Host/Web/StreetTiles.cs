using HydrantDispatch.Worker.Catalog.Streets;
using static HydrantDispatch.Worker.Host.Web.TileSet;

namespace HydrantDispatch.Worker.Host.Web;

/// <summary>The tiles of the imported streets, railways and water, for web/src/map/streetLayers.ts.</summary>
internal static class StreetTiles
{
    /// <summary>Farther out, tiles are cut from the sketch that the import has made.</summary>
    private const string FirstZoomOfWays = "13";

    private const string Level =
        "CASE WHEN tunnel THEN 'tunnel' WHEN off_ground THEN 'bridge' ELSE 'ground' END AS level";

    // Joined end to end, so that a name has room along its street and a railway's dashes run on.
    private static string Ways =>
        $"""
            SELECT {Shape("ST_LineMerge(ST_Collect(path))")}, class, name, {Level}
            FROM way WHERE path && {Box} AND class <> 'bank' GROUP BY class, name, tunnel, off_ground
            """;

    private static string LargerWays =>
        $"""
            SELECT {Shape("ST_Simplify(ST_LineMerge(ST_Collect(path)), 2e-5)")}, class, name, {Level}
            FROM way WHERE @z = {FirstZoomOfWays} AND path && {Box} AND class NOT IN ('bank', 'path', 'service')
            GROUP BY class, name, tunnel, off_ground
            UNION ALL
            SELECT {Shape("shape")}, class, NULL, 'ground' FROM street_sketch
            WHERE zooms @> @z AND shape && {Box} AND class <> 'water'
            """;

    private static string Waters =>
        $"""
            SELECT {Shape("area")} FROM water_area WHERE @z >= {FirstZoomOfWays} AND area && {Box}
            UNION ALL
            SELECT {Shape("shape")} FROM street_sketch WHERE zooms @> @z AND shape && {Box} AND class = 'water'
            """;

    // Each credit covers its map, so that a console or a sheet shows those of the maps that it has in view.
    private static string Credits =>
        $"""
            SELECT {Shape($"ST_ClipByBox2D(ST_Expand(box, 1e-4), {Box})")}, credit FROM street_map
            WHERE credit IS NOT NULL AND box && {Box}
            """;

    public static TileSet Create()
    {
        string[] atEveryZoom = [Layer("water", Waters), Layer("credits", Credits)];
        return new TileSet(
            $"SELECT ({StreetStore.StampQuery})::text",
            [Layer("ways", Ways), .. atEveryZoom],
            [Layer("ways", LargerWays), .. atEveryZoom]
        );
    }
}
