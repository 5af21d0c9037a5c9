using System.Diagnostics;
using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Streets;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Bench;

/// <summary>
/// What streets cost: in ranking real towns, in a worker's memory, in an answer, and in the nightly run.
/// </summary>
internal static class LayBench
{
    private const double BlockM = 50;
    private const int WarmUpTurns = 4;
    private const int Turns = 6;
    private const int FiresInTurn = 100;

    private static readonly string[] Extracts = ["de_lauf.osm.pbf", "de_neuss.osm.pbf", "jp_sapporo.osm"];

    /// <param name="parts">Any of ranking, memory and service; all where there are none.</param>
    public static async Task<bool> RunAsync(string[] parts)
    {
        bool Wanted(string part) => parts.Length == 0 || parts.Contains(part);

        if (Wanted("ranking"))
        {
            Array.ForEach(Extracts, Rank);
        }

        if (Wanted("memory"))
        {
            HoldAMillionSegments();
        }

        return !Wanted("service") || await CompareServicesAsync();
    }

    /// <summary>Two services on ky17 take turns, so that whatever else the machine does falls on both.</summary>
    private static async Task<bool> CompareServicesAsync()
    {
        await using var plainServers = await PrivateServers.StartAsync();
        await using var mappedServers = await PrivateServers.StartAsync();
        await using var plain = Deployment.On(plainServers);
        await using var mapped = Deployment.On(mappedServers);
        var (plainFires, mappedFires) = (await Fires.OnKy17Async(plain), await Fires.OnKy17Async(mapped));
        await ImportStreetsAsync(mapped);
        await Task.WhenAll(plain.StartWorkersAsync(), mapped.StartWorkersAsync());
        await Deployment.UntilAsync(() => HasRoutesAsync(mapped, mappedFires), "the streets are loaded");
        var areRoutesRight = !await HasRoutesAsync(plain, plainFires);

        List<double> without = [];
        List<double> with = [];
        for (var turn = 0; turn < WarmUpTurns + Turns; turn++)
        {
            without.AddRange(await plainFires.TimeManyAsync(count => count < FiresInTurn));
            with.AddRange(await mappedFires.TimeManyAsync(count => count < FiresInTurn));
        }

        Output.Line($"answers without streets: {Describe(without)}; with streets: {Describe(with)}");
        Output.Line($"nightly run without streets: {await TimeNightAsync(plain)}");
        Output.Line($"nightly run with streets: {await TimeNightAsync(mapped)}");
        return areRoutesRight;
    }

    private static async Task<string> TimeNightAsync(Deployment service)
    {
        using var worker = Process.GetProcessById(service.Workers[0].ProcessId);
        var before = worker.TotalProcessorTime;
        var night = await NightlyBench.TimeRunAsync(service);
        worker.Refresh();
        return $"{night}; {(worker.TotalProcessorTime - before).TotalSeconds:0.0} core-seconds in the worker";
    }

    private static string Describe(List<double> times)
    {
        var warm = times[(WarmUpTurns * FiresInTurn)..];
        return $"p50 {warm.Quantile(0.5):0.0} ms, p99 {warm.Quantile(0.99):0.0} ms";
    }

    /// <summary>Every source within the search radius, for a fire beside each of 2,000 points of the streets.</summary>
    private static void Rank(string extract)
    {
        var ways = StreetFile.Read(Paths.PublicData($"streets/{extract}")).ToMap().ToWays();
        var streets = new StreetNetwork(ways);
        var random = new Random(1);
        GeoPoint[] points = [.. ways.Where(way => way.Kind == WayKind.Road).SelectMany(way => way.Points)];
        random.Shuffle(points);

        // One source to each square of about 100 m that has a road.
        var places = points.DistinctBy(point => (Math.Round(point.Lat, 3), Math.Round(point.Lon, 3)));
        var sources = places.Select((place, index) => new WaterSource($"{index}", SourceKind.Hydrant, place)).ToList();
        double MillisecondsFor(GeoPoint point)
        {
            var fire = point with { Lat = point.Lat + 0.0001 };
            var all = sources.Select(source => new Candidate(source, fire.MetresTo(source.Location)));
            var around = new Surroundings(null, new Policy()).WithSources([.. all.OrderBy(one => one.DistanceM)], 0);
            return 1000 * Measure.Seconds(() => _ = new SourceRanking(fire, around, streets).Near);
        }

        List<double> times = [.. random.GetItems(points, 3000).Select(MillisecondsFor).ToList().Skip(1000)];
        Output.Line($"{extract}: ranking takes p50 {times.Quantile(0.5):0.00} ms, p99 {times.Quantile(0.99):0.00} ms");
    }

    private static void HoldAMillionSegments()
    {
        const int Side = 543;
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var corners = Enumerable.Range(0, Side * Side).Select(index => (index / Side, index % Side));
        var ways = Blocks(new GeoPoint(35, 137), [.. corners]);
        StreetNetwork? streets = null;
        var seconds = Measure.Seconds(() => streets = new StreetNetwork(ways));
        var megabytes = (GC.GetTotalMemory(forceFullCollection: true) - before) / 1e6;
        GC.KeepAlive(streets);
        Output.Line($"{2 * ways.Count:N0} segments: made ready in {seconds:0.0} s, and held in {megabytes:0} MB");
    }

    /// <summary>Blocks wherever a hydrant is within about 200 m.</summary>
    private static async Task ImportStreetsAsync(Deployment service)
    {
        var places = await service.FirePlacesAsync(seed: 1);
        var origin = places[0];
        var (eastM, northM) = Geodesy.DegreeAt(origin.Lat);
        var corners =
            from place in places
            from north in Enumerable.Range(-4, 9)
            from east in Enumerable.Range(-4, 9)
            let row = (int)((place.Lat - origin.Lat) * northM / BlockM)
            let column = (int)((place.Lon - origin.Lon) * eastM / BlockM)
            select (row + north, column + east);

        var ways = Blocks(origin, [.. corners.Distinct()]);
        using var folder = new TempFolder();
        var collection = new { type = "FeatureCollection", features = ways.Select(FeatureOf) };
        await service.RunAsync(
            "import",
            "streets",
            folder.Write("blocks.geojson", JsonSerializer.Serialize(collection))
        );
        Output.Line($"{2 * ways.Count:N0} segments of street");
    }

    private static async Task<bool> HasRoutesAsync(Deployment service, Fires fires)
    {
        var plan = await service.Client.ReportAsync(fires.Next());
        await service.Client.CloseAsync(plan.IncidentId);
        return plan.Assignments.Any(order => order.Route is not null);
    }

    /// <summary>
    /// From each corner a street north and one east, each with a bend. Some are missing, and some one-way.
    /// </summary>
    private static List<Way> Blocks(GeoPoint origin, List<(int Row, int Column)> corners)
    {
        var (eastM, northM) = Geodesy.DegreeAt(origin.Lat);
        GeoPoint At(double row, double column) =>
            new(origin.Lat + (row * BlockM / northM), origin.Lon + (column * BlockM / eastM));

        var random = new Random(1);
        List<Way> ways = [];
        foreach (var (row, column) in corners)
        {
            ways.Add(new Way(WayKind.Road, [At(row, column), At(row + 0.5, column + 0.1), At(row + 1, column)]));
            ways.Add(new Way(WayKind.Road, [At(row, column), At(row + 0.1, column + 0.5), At(row, column + 1)]));
        }

        return
        [
            .. ways.Where(_ => random.NextDouble() < 0.85).Select(way => way with { OneWay = random.Next(10) == 0 }),
        ];
    }

    private static object FeatureOf(Way way) =>
        new
        {
            type = "Feature",
            properties = new { highway = "residential", oneway = way.OneWay ? "yes" : "no" },
            geometry = new
            {
                type = "LineString",
                coordinates = way.Points.Select(point => new[] { point.Lon, point.Lat }),
            },
        };
}
