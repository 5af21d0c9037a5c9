using System.Diagnostics;
using System.Net.Http.Headers;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Cli;
using OsmSharp;
using OsmSharp.Tags;

namespace HydrantDispatch.Bench;

/// <summary>
/// <c>import streets</c> as a user runs it, on a grid of a million blocks' sides, and then the first cut of a tile in
/// its middle at each zoom. Every segment is a feature of its own, which is the most that a file can make of them.
/// </summary>
internal static class StreetImportBench
{
    private const int Side = 708;
    private const int Segments = 2 * Side * (Side - 1);

    /// <summary>About 55 m.</summary>
    private const double BlockDegrees = 0.0005;

    /// <summary>About 0.5 m.</summary>
    private const double MissDegrees = 5e-6;

    /// <param name="parts">pbf, geojson or both.</param>
    public static async Task<bool> RunAsync(string[] parts)
    {
        using var folder = new TempFolder();
        List<string[]> imports = [];
        List<string[]> tiles = [];
        var right = true;
        foreach (var format in parts.Length > 0 ? parts : ["pbf", "geojson"])
        {
            var path = format == "pbf" ? folder.Write("grid.osm.pbf", OsmPbf.Of(Elements())) : WriteLines(folder);
            await using var servers = await PrivateServers.StartAsync();
            await using var service = Deployment.On(servers);
            var (seconds, peakBytes) = await Measure.ProgramAsync(["import", "streets", path], servers.Postgres);
            imports.Add([format, $"{new FileInfo(path).Length / 1e6:0}", $"{seconds:0.0}", $"{peakBytes / 1e6:0}"]);

            var counts = await service.QueryAsync<(long Ways, long Corners)>(
                """
                SELECT count(*) / 2, count(DISTINCT (ST_X(corner), ST_Y(corner)))
                FROM way, unnest(ARRAY[ST_StartPoint(path), ST_EndPoint(path)]) corner
                """
            );
            right &= counts[0] == (Segments, Side * Side);
            tiles = tiles.Count > 0 ? tiles : await TimeTilesAsync(service);
        }

        Output.Table([$"{Segments:N0} segments", ">file MB", ">seconds", ">peak MB"], imports);
        Output.Table([">zoom", ">ms", ">kB"], tiles);
        return right;
    }

    private static (double Lon, double Lat) Corner(int number) =>
        (137 + (number % Side * BlockDegrees), 35 + (number / Side * BlockDegrees));

    /// <summary>Every twentieth street is a main road, and each has another name after 25 blocks.</summary>
    private static IEnumerable<(int From, int To, bool IsMain, string Name)> Blocks()
    {
        for (var street = 0; street < Side; street++)
        {
            for (var block = 0; block < Side - 1; block++)
            {
                var isMain = street % 20 == 0;
                var alongRow = (street * Side) + block;
                var alongColumn = (block * Side) + street;
                yield return (alongRow, alongRow + 1, isMain, $"{street}-{block / 25} Street");
                yield return (alongColumn, alongColumn + Side, isMain, $"{street}-{block / 25} Avenue");
            }
        }
    }

    private static IEnumerable<OsmGeo> Elements()
    {
        for (var number = 0; number < Side * Side; number++)
        {
            var (lon, lat) = Corner(number);
            yield return new Node
            {
                Id = number + 1,
                Longitude = lon,
                Latitude = lat,
            };
        }

        foreach (var (index, (from, to, isMain, name)) in Blocks().Index())
        {
            var tags = new TagsCollection(
                new Tag("highway", isMain ? "primary" : "residential"),
                new Tag("name", name)
            );
            yield return new Way
            {
                Id = index + 1,
                Nodes = [from + 1, to + 1],
                Tags = tags,
            };
        }
    }

    /// <summary>As a department's file, in which no end quite meets another.</summary>
    private static string WriteLines(TempFolder folder)
    {
        var random = new Random(1);
        double Missed(double degrees) => degrees + (MissDegrees * ((2 * random.NextDouble()) - 1));
        string End(int corner) => $"[{Missed(Corner(corner).Lon):0.0000000},{Missed(Corner(corner).Lat):0.0000000}]";
        string Feature((int From, int To, bool IsMain, string Name) block) =>
            $$$"""{"type":"Feature","properties":{"NAME":"{{{block.Name}}}","CLASS":"{{{(block.IsMain ? "Arterial" : "Local")}}}"},"""
            + $$$"""
                "geometry":{"type":"LineString","coordinates":[{{{End(block.From)}}},{{{End(block.To)}}}]}},
                """;

        var path = folder.PathOf("grid.geojson");
        File.WriteAllLines(path, Blocks().Select(Feature).Prepend("""{"features":[""").Append("]}"));
        return path;
    }

    private static async Task<List<string[]>> TimeTilesAsync(Deployment service)
    {
        var key = (await service.RunAsync("keys", "create", "bench")).Trim();
        await service.StartWorkersAsync();
        var (lon, lat) = Corner((Side * Side / 2) + (Side / 2));
        var x = (lon + 180) / 360;
        var y = (1 - (Math.Asinh(Math.Tan(double.DegreesToRadians(lat))) / Math.PI)) / 2;

        List<string[]> rows = [];
        foreach (var zoom in new[] { 0, 8, 10, 11, 12, 13, 14 })
        {
            var address = $"/v1/tiles/streets/{zoom}/{(int)(x * (1 << zoom))}/{(int)(y * (1 << zoom))}";
            using var request = new HttpRequestMessage(HttpMethod.Get, address);
            request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", key);
            var clock = Stopwatch.StartNew();
            using var response = await service.Workers[0].Http.SendAsync(request);
            var bytes = await response.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync();
            rows.Add([$"{zoom}", $"{clock.ElapsedMilliseconds}", $"{bytes.Length / 1e3:0}"]);
        }

        return rows;
    }
}
